package mapped

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// addConstraints gives a table the keys, indexes and checks that a struct declares.
func (r *reader) addConstraints(n *node) {
	for _, c := range n.columns {
		if !c.options.empty() {
			r.addColumnConstraints(n, c)
		}
	}
	for _, a := range n.attributes {
		if a.form != directiveForm || a.marker == "From" || a.marker == "TypeMap" {
			continue
		}
		switch {
		case n.Inheritance == schema.SingleTable:
			if !n.options.garbled() {
				r.report(finding.Errorf(finding.SingleTableOption, a.blame(a.Syntax.Type),
					"%s shares the table of %s, so it cannot add a table constraint; declare it there, or use the column options unique, index, check and foreign_key",
					n.Name(), n.parent.Name()))
			}
		case n.from != nil, n.Role == schema.RoleSelectable, n.AbstractConcrete:
			if a.depth == 0 {
				r.report(finding.Warningf(finding.IneffectiveOption, a.Syntax.Type, "%s creates no table, so this constraint has no effect; declare it with the table",
					n.Name()))
			}
		case n.table != nil:
			r.addTableConstraint(n, a)
		}
	}
}

func (r *reader) addColumnConstraints(n *node, c *column) {
	t, o, own := n.table, c.options, c.itself[:]
	if c.PrimaryKey && !r.rejectSingleTableKey(n, c) {
		key := schema.Key{Span: c.attribute.optionSpan("primary_key")}
		if t.PrimaryKey != nil {
			key = *t.PrimaryKey
		}
		key.Columns = append(slices.Clip(key.Columns), &c.Column)
		t.PrimaryKey = &key
	}
	if o.flag("index") {
		t.Indexes = append(t.Indexes, &schema.Index{
			Name: t.indexName(c.Name), Parts: []schema.IndexPart{{Column: &c.Column}}, Unique: o.flag("unique"), Span: c.attribute.optionSpan("index"),
		})
	} else if o.flag("unique") {
		t.Uniques = append(t.Uniques, &schema.Key{Columns: own, Span: c.attribute.optionSpan("unique")})
	}
	if sql := o.value("check").S; sql != "" {
		t.Checks = append(t.Checks, &schema.Check{SQL: sql, Column: &c.Column, Span: o.span("check")})
		r.checkSQL(o, "check", t.sources())
	}
	if c.Computed != nil {
		r.checkSQL(o, "computed", t.sources())
	}
	if target := o.value("foreign_key"); target.S != "" {
		c.key = r.addForeignKey(n, o, "foreign_key", own, []tag.Text{target})
	}
}

// rejectSingleTableKey reports a primary key column that a single-table child adds, and whether it is one.
func (r *reader) rejectSingleTableKey(n *node, c *column) bool {
	if !n.sharesTable() {
		return false
	}
	c.PrimaryKey = false
	f := finding.Errorf(finding.SingleTableOption, c.attribute.blame(c.attribute.optionSpan("primary_key")),
		"%s shares the table %q, so it cannot add a primary key; remove primary_key, or give the model a table of its own", n.Name(), n.table.Name)
	if n.extends == nil && c.options.has("foreign_key") {
		option := "table:" + Quote(SnakeCase(n.Name()))
		f = f.WithFix("Add "+option, n.Tag.Add(option))
		n.Incomplete = true // it was meant to be joined, so the rest would be right
	}
	if c.attribute.Via != nil {
		r.report(f.See(c.attribute.Span(), "the key"))
	} else {
		r.report(f.WithFix("Remove primary_key", c.options[:1].remove("primary_key")))
	}
	return true
}

func (t *table) indexName(column string) string {
	return "ix_" + strings.ReplaceAll(strings.TrimSuffix(t.QualifiedName(), t.Name), ".", "_") + t.Name + "_" + column
}

func (r *reader) addTableConstraint(n *node, a *attribute) {
	t, o := n.table, a.options
	name, span := o.text("name"), a.Tag.Span("name").Or(a.Syntax.Type)
	switch a.marker {
	case "Check":
		if r.requireOption(a, "sql", "a < b") {
			t.Checks = append(t.Checks, &schema.Check{Name: name, SQL: o.value("sql").S, Span: span})
			r.checkSQL(o, "sql", t.sources())
		}
	case "Index":
		r.addIndex(n, a, span)
	case "PrimaryKey":
		r.addPrimaryKey(n, a, span)
	case "Unique":
		if columns := r.constraintColumns(n, a); columns != nil {
			t.Uniques = append(t.Uniques, &schema.Key{Name: name, Columns: columns, Span: span})
		}
	case "ForeignKey":
		if columns := r.constraintColumns(n, a); columns == nil || !r.requireOption(a, "references", "table.column") {
			t.lacksKey = true
		} else if key := r.addForeignKey(n, o, "references", columns, List(o.value("references"))); key != nil {
			key.Name = name
		}
	}
}

// requireOption reports a constraint that lacks an option, and returns whether it has a value.
func (r *reader) requireOption(a *attribute, name, example string) bool {
	if !a.options.has(name) && !a.options.garbled() {
		r.report(finding.Errorf(finding.MalformedTag, a.Syntax.Type, "orm.%s needs the option %s; write %[2]s:%s", a.marker, name, example))
	}
	return a.options.value(name).S != ""
}

// constraintColumns returns the columns of a constraint's fields, or nil unless all are known.
func (r *reader) constraintColumns(n *node, a *attribute) []*schema.Column {
	var columns []*schema.Column
	for _, part := range r.constraintParts(n, a) {
		columns = append(columns, part.Column)
	}
	return columns
}

func (r *reader) constraintParts(n *node, a *attribute) []schema.IndexPart {
	var parts []schema.IndexPart
	complete := r.requireOption(a, "fields", "A,B")
	for _, item := range listOf(a.options, "fields") {
		descending := false
		if a.marker == "Index" {
			item, descending = cutDirection(item)
		}
		columns := r.columnsInTable(n, a.options, item)
		complete = complete && columns != nil
		for _, c := range columns {
			if slices.ContainsFunc(parts, func(part schema.IndexPart) bool { return part.Column == c }) {
				r.report(finding.Errorf(finding.MalformedTag, item.Span(), "%s is listed twice, which the database rejects; remove one", item.S))
				continue
			}
			parts = append(parts, schema.IndexPart{Column: c, Descending: descending})
		}
	}
	if !complete {
		return nil
	}
	return parts
}

// columnsInTable returns the columns that a field has in the struct's own table, or nil.
func (r *reader) columnsInTable(n *node, o options, name tag.Text) []*schema.Column {
	a := r.findField(n, o, "fields", name, finding.UnknownField)
	if a == nil {
		return nil
	}
	var columns []*schema.Column
	for _, c := range r.storedIn(a) {
		if n.table.holds(c) {
			columns = append(columns, c)
		}
	}
	if columns == nil && !a.owner.Incomplete && (a.Kind == schema.ColumnField || a.Kind == schema.RelationshipField || a.Kind == schema.ExpressionField) {
		r.report(finding.Errorf(finding.UnknownField, name.Span(),
			"%s has no column in the table %q, so no constraint of that table can cover it; name a field that is stored there",
			a.title(), n.table.Name).See(a.span(), "the field"))
	}
	return columns
}

func (t *table) holds(c *schema.Column) bool { return c != nil && t.byName[c.Name] == stateOf(c) }

func (r *reader) addPrimaryKey(n *node, a *attribute, span source.Span) {
	t, name := n.table, a.options.text("name")
	if !a.options.has("fields") && t.PrimaryKey != nil {
		t.PrimaryKey = &schema.Key{Name: name, Columns: t.PrimaryKey.Columns, Span: span}
		return
	}
	columns := r.constraintColumns(n, a)
	if columns == nil {
		n.Incomplete = true
		return
	}
	if earlier := t.PrimaryKey; earlier != nil {
		if len(earlier.Columns) != len(columns) || !containsAll(columns, earlier.Columns) {
			r.report(finding.Warningf(finding.IneffectiveOption, a.optionSpan("fields"),
				"the table %q already has the primary key %s, which this one would replace; declare the key once", t.Name, listColumns(earlier.Columns)).
				See(earlier.Span, "the other key"))
		}
		if t.original != nil {
			return
		}
		for _, c := range earlier.Columns {
			c.PrimaryKey = false
		}
	}
	t.PrimaryKey = &schema.Key{Name: name, Columns: columns, Span: span}
	for _, c := range columns {
		if c.Table == &t.Table {
			c.PrimaryKey = true
			stateOf(c).decideNullability(a.Syntax.Type)
		}
	}
}

func containsAll(all, some []*schema.Column) bool {
	return !slices.ContainsFunc(some, func(c *schema.Column) bool { return !slices.Contains(all, c) })
}

func (r *reader) addIndex(n *node, a *attribute, span source.Span) {
	t, o := n.table, a.options
	index := &schema.Index{Unique: o.flag("unique"), Using: o.text("using"), Where: o.value("where").S, Span: span}
	first := "expr"
	if o.has("expr") {
		r.rejectOptions(o, []string{"fields"}, "expr lists all the keys of the index")
		for _, item := range listOf(o, "expr") {
			item, descending := cutDirection(item)
			index.Parts = append(index.Parts, schema.IndexPart{Expression: item.S, Descending: descending})
		}
		if named := r.checkSQL(o, "expr", t.sources()); len(named) > 0 {
			first = named[0].Name
		}
	} else if index.Parts = r.constraintParts(n, a); index.Parts != nil {
		first = index.Parts[0].Column.Name
	}
	r.checkSQL(o, "where", t.sources())
	if index.Parts != nil {
		index.Name = cmp.Or(o.text("name"), t.indexName(first))
		t.Indexes = append(t.Indexes, index)
	}
}
