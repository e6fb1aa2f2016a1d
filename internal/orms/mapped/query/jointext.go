package query

import (
	"cmp"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// JoinText returns the join from a relationship's model to its target as a FROM clause without the
// keyword, for a model of any ORM. It is empty when the join is not known.
func JoinText(field *schema.Field, d dialect.Dialect) string {
	r := field.Relationship
	if !resolved(r) {
		return ""
	}
	b := newBuilder(Relationship, ownerOf(field), d)
	owner := b.side(ownerOf(field), r.Join.Pairs, func(p schema.Pair) *schema.Column { return p.Left }, ownNames)
	if owner == nil {
		return ""
	}
	targetPairs, targetEnd := r.Join.Pairs, func(p schema.Pair) *schema.Column { return p.Right }
	if r.Secondary != nil {
		targetPairs, targetEnd = r.SecondaryJoin.Pairs, func(p schema.Pair) *schema.Column { return p.Left }
	}
	target := b.side(r.Target, targetPairs, targetEnd, ownNames)
	if target != nil && overlap(owner.scope, target.scope) {
		target = b.side(r.Target, targetPairs, targetEnd, aliased)
	}
	if target == nil {
		return ""
	}
	local := func(column *schema.Column) string { return owner.reference(column, d) }
	l := &link{b: b, field: field, target: target, near: target.scope}
	if r.Secondary == nil {
		l.filter = and(target.filter, b.typeCondition(r, slices.Concat(owner.scope, target.scope)))
		return lines(lines(owner.from...), joinClause(false, target.operand(), l.on(local, owner.scope)))
	}
	secondary := b.table(r.Secondary, ownNames)
	l.near = secondary.scope
	onward := b.condition(r.SecondaryJoin, slices.Concat(target.scope, secondary.scope))
	if target.filter != "" {
		onward = and(operand(onward), target.filter)
	}
	return lines(lines(owner.from...), joinClause(false, secondary.operand(), l.on(local, owner.scope)), joinClause(false, target.operand(), onward))
}

// side returns the tables of one end of a join. Several GORM or Bun structs may describe one table,
// so there the join's own columns say which.
func (b *builder) side(model *schema.Model, pairs []schema.Pair, end func(schema.Pair) *schema.Column, naming naming) *source {
	if model.ORM == schema.Mapped {
		if isUnion(model) {
			return b.union(model, naming)
		}
		return b.hierarchy(model, false, naming)
	}
	table := model.Table
	if len(pairs) > 0 && end(pairs[0]) != nil {
		table = cmp.Or(end(pairs[0]).Table, table)
	}
	return b.table(table, naming)
}

func overlap(a, b scope) bool {
	return slices.ContainsFunc(a, func(r *relation) bool {
		return slices.ContainsFunc(b, func(other *relation) bool { return other.qualifier == r.qualifier })
	})
}

// typeCondition returns what a polymorphic association of GORM or Bun adds to its join.
func (b *builder) typeCondition(r *schema.Relationship, in scope) string {
	if r.TypeColumn == nil {
		return ""
	}
	slices.Reverse(in) // the target's, when both sides are one table
	return cmp.Or(in.reference(r.TypeColumn, b.d), b.d.Quote(r.TypeColumn.Name)) + " = " + b.d.Literal(r.TypeValue)
}
