package query

import (
	"cmp"

	"github.com/ormls/ormls/internal/schema"
)

// selectable returns what orm.From names, or nil when a part of it is missing. It has no outputs.
func (b *builder) selectable(from *schema.Selectable, naming naming) *source {
	switch {
	case from == nil:
		return nil
	case from.Join != nil:
		return b.join(from.Join, naming)
	case from.Subquery != nil:
		return b.subquery(from.Subquery, naming)
	case from.Model == nil:
		return b.table(from.Table, naming)
	}
	s := b.hierarchy(from.Model, false, naming)
	if s != nil {
		s.outputs, s.eager = nil, nil
	}
	return s
}

func (b *builder) join(j *schema.Join, naming naming) *source {
	left, right := b.selectable(j.Left, naming), b.selectable(j.Right, naming)
	if left == nil || right == nil {
		return nil
	}
	left.scope = append(left.scope, right.scope...)
	on := b.condition(j.On, left.scope)
	if right.filter != "" {
		on = and(operand(on), right.filter)
	}
	left.from = append(left.from, joinClause(j.Outer, right.operand(), on))
	return left
}

func (b *builder) subquery(q *schema.Subquery, naming naming) *source {
	inner := b.selectable(q.From, ownNames)
	if inner == nil {
		return nil
	}
	r := &relation{name: q.Name, qualifier: b.alias(q.Name, naming)}
	label := b.d.Quote
	if t := b.template; t != nil {
		r.qualifier, r.spell = t.name("="+Escape(q.Name)), t.columns()
		label = func(name string) string { return t.name(":" + Escape(name)) }
	}
	var items []string
	for _, o := range q.Outputs {
		sql := inner.qualify(o.Expression, b.d)
		if o.Source != nil {
			sql = inner.reference(o.Source, b.d)
		}
		r.columns = append(r.columns, o.Column)
		items = append(items, cmp.Or(sql, "NULL")+" AS "+label(o.Column.Name))
	}
	where := inner.qualify(q.Where, b.d)
	if inner.filter != "" {
		where = and(operand(where), inner.filter)
	}
	sql := lines(selectList(items), "FROM "+lines(inner.from...), clause("WHERE", where), clause("GROUP BY", inner.qualify(q.GroupBy, b.d)))
	return &source{scope: scope{r}, from: []string{nest(sql) + " AS " + r.qualifier}}
}

func selectList(items []string) string { return cmp.Or(list("SELECT ", items), "SELECT 1") }
