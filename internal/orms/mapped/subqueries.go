package mapped

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

func (r *reader) resolveSubquery(n *node) {
	from, in := r.selectable(n.home, n.home.argument(), 0)
	if in.size() >= maxSources {
		from, _ = r.tooLarge(n.home)
	}
	if from == nil {
		n.Incomplete = true
		return
	}
	if first := in.list[0].declaration(); first.registry != nil {
		n.setRegistry(first.registry)
	}
	subquery := &schema.Subquery{Name: SnakeCase(n.Name()), From: from, Where: n.options.value("where").S, GroupBy: n.options.value("group_by").S}
	var aliases []string
	for _, a := range n.attributes {
		if a.Kind != schema.ColumnField && a.Kind != schema.ExpressionField {
			continue
		}
		c := r.output(a, in)
		output := schema.Output{Column: &c.Column, Expression: a.Expression}
		if c.selects != nil {
			output.Source = &c.selects.Column
		} else if a.Expression == "" {
			n.Incomplete = true
			continue
		}
		a.Columns, n.outputs, aliases = []*schema.Column{&c.Column}, append(n.outputs, c), append(aliases, c.Name)
		subquery.Outputs = append(subquery.Outputs, output)
	}
	if len(aliases) == 0 && !n.Incomplete {
		n.Incomplete = true
		r.report(finding.Errorf(finding.TypeArgument, n.Decl.Name, "the subquery %s selects nothing; give it a field of type orm.Column", n.Name()))
	}
	r.checkSQL(n.options, "where", in, aliases...)
	r.checkSQL(n.options, "group_by", in, aliases...)
	n.From, n.sources = &schema.Selectable{Subquery: subquery}, sources{list: []rowSource{{subquery: n}}, incomplete: n.Incomplete, nested: in.size()}
}

// output returns the column of a subquery that a field declares.
func (r *reader) output(a *attribute, in sources) *column {
	c := newColumn(a, a.member, a.snakeName)
	c.readOptions()
	if a.Kind == schema.ExpressionField {
		a.Expression = a.options.value("expr").S
		r.checkSQL(a.options, "expr", in)
		c.Name = r.columnName(a.member, c.Name)
	} else if bound := r.bind(a, a.member, a.snakeName, in); len(bound) > 0 {
		c.selects = stateOf(bound[0])
		c.Type, c.TypeReason = bound[0].Type, schema.Reason{Text: "it selects " + c.selects.title(), Span: c.selects.attribute.Span()}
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
