package query

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// A link is the far side of a relationship: its target, behind the secondary table if it has one.
type link struct {
	source
	b      *builder
	field  *schema.Field
	target *source
	near   scope // what the relationship's join reaches first
	bound  bool  // the owner's side is parameters, which read better on the right
}

func resolved(r *schema.Relationship) bool {
	return r != nil && r.Target != nil && (r.Join.SQL != "" || len(r.Join.Pairs) > 0)
}

func (b *builder) link(field *schema.Field, naming naming) *link {
	r := field.Relationship
	secondary := b.table(r.Secondary, naming)
	target := b.model(r.Target, naming)
	if target == nil {
		return nil
	}
	l := &link{source: *target, b: b, field: field, target: target, near: target.scope}
	if secondary != nil {
		on := b.condition(r.SecondaryJoin, slices.Concat(target.scope, secondary.scope))
		l.from, l.near = append(secondary.from, joinClause(false, target.operand(), on)), secondary.scope
	}
	return l
}

// remote returns a column of the far side as SQL.
func (l *link) remote(column *schema.Column) string {
	if sql := l.near.reference(column, l.b.d); sql != "" {
		return sql
	}
	return l.target.reference(column, l.b.d)
}

// on returns the condition between the owner, whose columns local spells, and the far side.
func (l *link) on(local func(*schema.Column) string, owner scope) string {
	join := l.field.Relationship.Join
	if join.SQL == "" && l.bound {
		turned := make([]schema.Pair, len(join.Pairs))
		for i, pair := range join.Pairs {
			turned[i] = schema.Pair{Left: pair.Right, Right: pair.Left}
		}
		return and(l.b.equate(turned, l.remote, local), l.filter)
	}
	if join.SQL == "" {
		return and(l.b.equate(join.Pairs, local, l.remote), l.filter)
	}
	far := slices.Concat(l.target.scope, l.near)
	condition := rewrite(join.SQL, func(name sqlnames.Column) string {
		own, other := owner.find(name), far.find(name)
		isRemote, decided := join.Remote[name.Start()]
		if !decided {
			isRemote = own == nil || other != nil && l.belongsToTarget(other)
		}
		switch {
		case !isRemote && own != nil:
			return local(own)
		case other != nil:
			return l.remote(other)
		}
		return ""
	})
	if l.filter == "" {
		return condition
	}
	return and(operand(condition), l.filter)
}

// belongsToTarget decides for a column that both sides of a secondary table have: it is the owner's
// unless only the target maps it.
func (l *link) belongsToTarget(column *schema.Column) bool {
	_, mapped := selectors(ownerOf(l.field))[column]
	return !mapped
}

// order returns the items of the relationship's ORDER BY.
func (l *link) order() []string { return l.b.order(l.target, l.field.Relationship.OrderBy) }

func (b *builder) order(s *source, orders []schema.Order) []string {
	var items []string
	for _, order := range orders {
		for _, sql := range b.values(s, order.Field) {
			if order.Descending {
				sql += " DESC"
			}
			items = append(items, sql)
		}
	}
	return items
}

func (b *builder) values(s *source, field *schema.Field) []string {
	if field == nil {
		return nil
	}
	values := []string{b.value(field, s.scope)}
	if field.Kind == schema.CompositeField {
		values = nil
		for _, column := range field.Columns {
			values = append(values, s.reference(column, b.d))
		}
	} else if i := slices.IndexFunc(s.outputs, func(o output) bool { return o.field != nil && o.selector == field.Name }); i >= 0 {
		values[0] = s.outputs[i].sql // a union has evaluated it already
	}
	return slices.DeleteFunc(values, func(sql string) bool { return sql == "" })
}
