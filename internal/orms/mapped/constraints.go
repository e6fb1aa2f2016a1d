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
func (r *reader) addConstraints(m *model) {
	for _, c := range m.columns {
		if !c.options.empty() {
			r.addColumnConstraints(m, c)
		}
	}
	for _, a := range m.fields {
		if a.is != directiveDecl || a.marker == "From" || a.marker == "TypeMap" {
			continue
		}
		switch {
		case m.Inheritance == schema.SingleTable:
			if !m.options.garbled() {
				r.reportSharedConstraint(m, a)
			}
		case m.from != nil, m.Role == schema.RoleSelectable:
			if a.depth == 0 {
				r.reportTablelessConstraint(m, a)
			}
		case m.table != nil:
			r.addTableConstraint(m, a)
		}
	}
}

func (r *reader) addColumnConstraints(m *model, c *column) {
	t, o, own := m.table, c.options, c.itself[:]
	if c.PrimaryKey && !r.rejectSingleTableKey(m, c) {
		key := schema.Key{Span: c.field.optionSpan("primary_key")}
		if t.PrimaryKey != nil {
			key = *t.PrimaryKey
		}
		key.Columns = append(slices.Clip(key.Columns), &c.Column)
		t.PrimaryKey = &key
	}
	if o.flag("index") {
		t.Indexes = append(t.Indexes, &schema.Index{
			Name: cmp.Or(m.nameOf("ix", "", own), t.indexName(c.Name)), Parts: []schema.IndexPart{{Column: &c.Column}},
			Unique: o.flag("unique"), Span: c.field.optionSpan("index"),
		})
	} else if o.flag("unique") {
		t.Uniques = append(t.Uniques, &schema.Key{Name: m.nameOf("uq", "", own), Columns: own, Span: c.field.optionSpan("unique")})
	}
	if sql := o.value("check").S; sql != "" {
		check := &schema.Check{Name: m.nameOf("ck", "", own), SQL: sql, Span: o.span("check")}
		if check.Name == "" { // MariaDB takes no name in a column's definition
			check.Column = &c.Column
		}
		t.Checks = append(t.Checks, check)
		r.checkSQL(o, "check", t.sources())
	}
	if c.Computed != nil {
		r.checkSQL(o, "computed", t.sources())
	}
	if target := o.value("foreign_key"); target.S != "" {
		c.key = r.addForeignKey(m, o, "foreign_key", own, []tag.Text{target})
	}
}

func (t *table) indexName(column string) string {
	return "ix_" + strings.ReplaceAll(strings.TrimSuffix(t.QualifiedName(), t.Name), ".", "_") + t.Name + "_" + column
}

func (r *reader) addTableConstraint(m *model, a *field) {
	t, o := m.table, a.options
	name, span := o.text("name"), a.Tag.Span("name").Or(a.Syntax.Type)
	switch a.marker {
	case "Check":
		if r.requireOption(a, "sql", "a < b") {
			name = m.nameOf("ck", name, r.checkSQL(o, "sql", t.sources()))
			t.Checks = append(t.Checks, &schema.Check{Name: name, SQL: o.value("sql").S, Span: span})
		}
	case "Index":
		r.addIndex(m, a, span)
	case "PrimaryKey":
		r.addPrimaryKey(m, a, span)
	case "Unique":
		if columns := r.constraintColumns(m, a); columns != nil {
			t.Uniques = append(t.Uniques, &schema.Key{Name: m.nameOf("uq", name, columns), Columns: columns, Span: span})
		}
	case "ForeignKey":
		if columns := r.constraintColumns(m, a); columns == nil || !r.requireOption(a, "references", "table.column") {
			t.lacksKey = true
		} else if key := r.addForeignKey(m, o, "references", columns, List(o.value("references"))); key != nil {
			key.Name = name
		}
	}
}

// constraintColumns returns the columns of a constraint's fields, or nil unless all are known.
func (r *reader) constraintColumns(m *model, a *field) []*schema.Column {
	var columns []*schema.Column
	for _, part := range r.constraintParts(m, a) {
		columns = append(columns, part.Column)
	}
	return columns
}

func (r *reader) constraintParts(m *model, a *field) []schema.IndexPart {
	var parts []schema.IndexPart
	complete := r.requireOption(a, "fields", "A,B")
	for _, item := range listOf(a.options, "fields") {
		descending := false
		if a.marker == "Index" {
			item, descending = cutDirection(item)
		}
		columns := r.columnsInTable(m, a.options, item)
		complete = complete && columns != nil
		for _, c := range columns {
			if slices.ContainsFunc(parts, func(part schema.IndexPart) bool { return part.Column == c }) {
				r.reportListedTwice(item)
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
func (r *reader) columnsInTable(m *model, o options, name tag.Text) []*schema.Column {
	a := r.findField(m, o, "fields", name, finding.UnknownField)
	if a == nil {
		return nil
	}
	var columns []*schema.Column
	for _, c := range r.storedIn(a) {
		if m.table.holds(c) {
			columns = append(columns, c)
		}
	}
	if columns == nil && !a.owner.Incomplete && (a.Kind == schema.ColumnField || a.Kind == schema.RelationshipField || a.Kind == schema.ExpressionField) {
		r.reportNotInTable(m, a, name)
	}
	return columns
}

func (t *table) holds(c *schema.Column) bool { return c != nil && t.byName[c.Name] == stateOf(c) }

func (r *reader) addPrimaryKey(m *model, a *field, span source.Span) {
	t, name := m.table, a.options.text("name")
	if !a.options.has("fields") && t.PrimaryKey != nil {
		t.PrimaryKey = &schema.Key{Name: name, Columns: t.PrimaryKey.Columns, Span: span}
		return
	}
	columns := r.constraintColumns(m, a)
	if columns == nil {
		m.Incomplete = true
		return
	}
	if earlier := t.PrimaryKey; earlier != nil {
		if len(earlier.Columns) != len(columns) || !containsAll(columns, earlier.Columns) {
			r.reportSecondKey(t, a, earlier)
		}
		if t.original != nil {
			return
		}
		for _, c := range earlier.Columns {
			c.PrimaryKey = false
		}
	}
	t.PrimaryKey, t.keyOrdered = &schema.Key{Name: name, Columns: columns, Span: span}, true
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

func (r *reader) addIndex(m *model, a *field, span source.Span) {
	t, o := m.table, a.options
	index := &schema.Index{Unique: o.flag("unique"), Using: o.text("using"), Where: o.value("where").S, Span: span}
	var columns []*schema.Column
	if o.has("expr") {
		r.rejectOptions(o, []string{"fields"}, "expr lists all the keys of the index")
		for _, item := range listOf(o, "expr") {
			item, descending := cutDirection(item)
			index.Parts = append(index.Parts, schema.IndexPart{Expression: item.S, Descending: descending})
		}
		columns = r.checkSQL(o, "expr", t.sources())
	} else {
		index.Parts = r.constraintParts(m, a)
		for _, part := range index.Parts {
			columns = append(columns, part.Column)
		}
	}
	first := "expr"
	if len(columns) > 0 {
		first = columns[0].Name
	}
	r.checkSQL(o, "where", t.sources())
	if index.Parts != nil {
		index.Name = cmp.Or(m.nameOf("ix", o.text("name"), columns), t.indexName(first))
		t.Indexes = append(t.Indexes, index)
	}
}
