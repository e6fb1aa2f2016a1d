package mapped

import "github.com/ormls/ormls/internal/schema"

func (r *reader) resolveSubquery(m *model) {
	from, in := r.selectable(m.home, m.home.argument(), 0)
	if in.size() >= maxSources {
		from, _ = r.tooLarge(m.home)
	}
	if from == nil {
		m.Incomplete = true
		return
	}
	if first := in.list[0].declaration(); first.registry != nil {
		m.setRegistry(first.registry)
	}
	subquery := &schema.Subquery{Name: SnakeCase(m.Name()), From: from, Where: m.options.value("where").S, GroupBy: m.options.value("group_by").S}
	var aliases []string
	for _, a := range m.fields {
		if a.Kind != schema.ColumnField && a.Kind != schema.ExpressionField {
			continue
		}
		c := r.output(a, in)
		output := schema.Output{Column: &c.Column, Expression: a.Expression}
		if c.selects != nil {
			output.Source = &c.selects.Column
		} else if a.Expression == "" {
			m.Incomplete = true
			continue
		}
		a.Columns, m.outputs, aliases = []*schema.Column{&c.Column}, append(m.outputs, c), append(aliases, c.Name)
		subquery.Outputs = append(subquery.Outputs, output)
	}
	if len(aliases) == 0 && !m.Incomplete {
		m.Incomplete = true
		r.reportEmptySubquery(m)
	}
	r.checkSQL(m.options, "where", in, aliases...)
	r.checkSQL(m.options, "group_by", in, aliases...)
	m.From, m.sources = &schema.Selectable{Subquery: subquery}, sources{list: []rowSource{{subquery: m}}, incomplete: m.Incomplete, nested: in.size()}
}

// output returns the column of a subquery that a field declares.
func (r *reader) output(a *field, in sources) *column {
	c := newColumn(a, a.fieldDecl, a.snakeName)
	c.readOptions()
	if a.Kind == schema.ExpressionField {
		a.Expression = a.options.value("expr").S
		r.checkSQL(a.options, "expr", in)
		c.Name = r.columnName(a.fieldDecl, c.Name)
	} else if bound := r.bind(a, a.fieldDecl, a.snakeName, in); len(bound) > 0 {
		c.selects = stateOf(bound[0])
		c.Type, c.TypeReason = bound[0].Type, schema.Reason{Text: "it selects " + c.selects.title(), Span: c.selects.field.Span()}
		c.PrimaryKey = c.PrimaryKey || bound[0].PrimaryKey
		if !a.options.has("nullable") {
			c.Nullable, c.NullReason = bound[0].Nullable || in.isOuter(bound[0]), c.TypeReason
		}
	}
	if c.declared.base != nil {
		r.typeColumn(c)
	}
	return c
}
