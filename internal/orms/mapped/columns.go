package mapped

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// A column is a schema.Column under construction.
type column struct {
	schema.Column
	field      *field
	*fieldDecl                    // that gives its type and options: the attribute's, or a member of a composite
	key        *schema.ForeignKey // that gives it its type
	refers     bool               // it is a part of a foreign key
	selects    *column            // the column that it stands for, in a subquery or through use_existing_column

	inheritedType *sqltype.Column // what the keys that refer to it get, where that is not its own type

	itself [1]*schema.Column // saves an allocation for each list of this column alone
	typing progress
}

// stateOf returns the reader's side of a column, which may be nil.
func stateOf(c *schema.Column) *column {
	if c == nil {
		return nil
	}
	state, _ := c.Detail.(*column)
	return state
}

func newColumn(a *field, d *fieldDecl, name string) *column {
	c := &column{field: a, fieldDecl: d}
	c.Name, c.Field, c.Detail, c.itself[0] = name, &a.Field, c, &c.Column
	return c
}

// title returns table.column.
func (c *column) title() string { return c.sourceName() + "." + c.Name }

// sourceName returns the name of the column's table or subquery.
func (c *column) sourceName() string {
	if c.Table == nil {
		return SnakeCase(c.field.owner.Name())
	}
	return c.Table.Name
}

// addColumns appends the columns of a struct's fields to its table.
func (r *reader) addColumns(m *model) {
	m.columns = make([]*column, 0, len(m.fields))
	for _, a := range m.fields {
		switch {
		case a.Kind == schema.ColumnField && a.looksRelated():
			a.Kind, m.Incomplete = schema.IgnoredField, true
		case a.Kind == schema.ColumnField:
			r.addColumn(m, newColumn(a, a.fieldDecl, r.columnName(a.fieldDecl, a.snakeName)))
		case a.Kind == schema.CompositeField && a.ownsColumns():
			r.addCompositeColumns(m, a)
		}
	}
}

// looksRelated reports whether a field of an unknown type is more likely a relationship than a column.
func (a *field) looksRelated() bool {
	if a.value == nil || !undecided(a.value) {
		return false
	}
	_, collection := elementOf(a.value)
	return collection && len(a.Tag.Options) == 0 || slices.ContainsFunc(relationshipOptions, a.options.has)
}

// columnName returns the name in a new column's column option, or else the default.
func (r *reader) columnName(d *fieldDecl, otherwise string) string {
	value := d.options.value("column")
	if value.S == "" {
		return otherwise
	}
	if items := List(value); len(items) > 1 {
		r.reportColumnList(d)
		value = items[0]
	}
	return cmp.Or(Unquote(value.S), otherwise)
}

func (r *reader) addColumn(m *model, c *column) {
	t, a := m.table, c.field
	c.Table = &t.Table
	c.readOptions()
	if existing := t.byName[c.Name]; existing != nil {
		a.Columns = append(a.Columns, &existing.Column)
		r.claimAgain(m, existing, c)
		return
	}
	t.byName[c.Name], t.Columns, m.columns = c, append(t.Columns, &c.Column), append(m.columns, c)
	if a.Columns == nil {
		a.Columns = c.itself[:]
	} else {
		a.Columns = append(a.Columns, &c.Column)
	}
}

// claimAgain handles a second field for a column: it shares it, or is in conflict.
func (r *reader) claimAgain(m *model, existing, again *column) {
	a, first := again.field, existing.field
	mayShare := first.owner != m && m.table.owner != m || m.table.original != nil && first.owner != m
	if mayShare && again.options.flag("use_existing_column") {
		again.selects, m.shared = existing, append(m.shared, again)
		return
	}
	if again.options.garbled() || again.options.flag("primary_key") && m.Inheritance == schema.SingleTable && r.rejectSingleTableKey(m, again) {
		return
	}
	m.table.lacksKey = m.table.lacksKey || again.options.has("foreign_key")
	existing.Rivals = append(existing.Rivals, &a.Field)
}

// setFlag returns the edit that turns a flag on in a field's own tag.
func setFlag(d *fieldDecl, name string) finding.Edit { return setOption(d, name, name) }

// setOption returns the edit that adds an option to a field's own tag, or replaces the one of that name.
func setOption(d *fieldDecl, name, text string) finding.Edit {
	if span := d.tag.Span(name); span.Valid() {
		return d.tag.Replace(span, text)
	}
	return d.tag.Add(text)
}

// readOptions sets all that a column's own options decide, but for its type.
func (c *column) readOptions() {
	o := c.options
	if o.empty() {
		c.decideNullability(source.Span{})
		return
	}
	c.PrimaryKey, c.System, c.Comment = o.flag("primary_key"), o.flag("system"), o.text("comment")
	c.Default, c.DefaultSpan = o.value("server_default").S, o.span("server_default")
	if o.has("fetched") {
		when := strings.ToLower(o.value("fetched").S)
		c.FetchedOnInsert, c.FetchedOnUpdate = when == "" || strings.Contains(when, "insert"), when == "" || strings.Contains(when, "update")
	}
	if sql := o.value("computed").S; sql != "" {
		c.Computed = &schema.Computed{SQL: sql, Span: o.span("computed")}
		if persisted, given := o.truth("persisted"); given {
			c.Computed.Persisted = &persisted
		}
	}
	identity, given := o.truth("identity")
	if identity || !given && (o.flag("identity_always") || o.has("identity_start") || o.has("identity_increment")) {
		c.Identity = &schema.Identity{
			Always: o.flag("identity_always"), Start: o.number("identity_start"), Increment: o.number("identity_increment"),
			Span: o.span("identity").Or(o.span("identity_always")).Or(o.span("identity_start")).Or(o.span("identity_increment")),
		}
	}
	c.decideNullability(o.span("primary_key"))
}

// decideNullability sets Nullable and its reason. key is what made the column a primary key, if it is one.
func (c *column) decideNullability(key source.Span) {
	nullable, given := c.options.truth("nullable")
	text, span := "", source.Span{}
	switch {
	case given:
		text, span = c.describeOption("nullable"), c.options.span("nullable")
	case c.PrimaryKey:
		text, span = "it is a part of the primary key", key
	case c.Identity != nil:
		text, span = "it is an identity column", c.Identity.Span
	case c.value == nil:
		nullable, text = true, "an orm.Column is NULL unless an option says otherwise"
	case c.optional || c.field.Optional:
		nullable, text = true, "its Go type is optional"
	default:
		text = "its Go type is not optional"
	}
	c.Nullable, c.NullReason = nullable, schema.Reason{Text: text, Span: span}
}

// describeOption says who gives an option, as words that follow "because".
func (d *fieldDecl) describeOption(name string) string {
	option, t := d.options.find(name)
	written := option.Key.S
	if option.HasValue {
		written += ":" + option.Value.S
	}
	if template, _ := structOf(d.variable.Type()); t != d.tag && template != nil {
		return "the template " + template.Obj().Name() + " says " + written
	}
	return "its tag says " + written
}

// required reports whether every INSERT has to give the column a value.
func (c *column) required() bool {
	return !c.Nullable && c.Default == "" && c.Computed == nil && c.Identity == nil && !c.System && !c.AutoIncrement && !c.FetchedOnInsert
}
