package query

import (
	"cmp"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// loadRelationship returns the query that loads a relationship of a model, which may have inherited it.
func loadRelationship(model *schema.Model, field *schema.Field, d dialect.Dialect) (Statement, bool) {
	r := field.Relationship
	if !resolved(r) {
		return Statement{}, false
	}
	q := newSelection(Relationship, model, d)
	q.Field = field
	l := q.link(field, ownNames)
	// The owner is only joined for selectin; otherwise its scope just tells whose a name is.
	owner := newBuilder(Select, model, d).model(model, ownNames)
	if l == nil || owner == nil {
		return Statement{}, false
	}
	q.from, q.orderBy = l.from, l.order()
	var where string
	held := selectors(model)
	if model.AbstractConcrete {
		for _, o := range owner.outputs {
			held[o.column] = o.selector
		}
	}
	switch {
	case r.Lazy != "selectin":
		l.bound = true
		where = l.on(func(column *schema.Column) string { return q.parameter(cmp.Or(held[column], column.Name)) }, owner.scope)
	case r.Join.SQL == "":
		keys := make([]output, len(r.Join.Pairs))
		for i, pair := range r.Join.Pairs {
			keys[i] = output{attribute{selector: cmp.Or(held[pair.Left], pair.Left.Name)}, l.remote(pair.Right), pair.Right.Name}
		}
		where = and(q.among(keys), l.filter)
	default:
		where = q.joinOwner(l, held)
	}
	switch r.Lazy {
	case "joined":
		q.note("lazy:joined loads it with the SELECT; this loads it alone")
	case "noload":
		q.note("lazy:noload never loads it by itself")
	}
	q.load(l.target, "", nil)
	q.addKeys(q.keys)
	return q.finish(where), true
}

// joinOwner lets a custom join load many owners at once, and returns the condition that picks them.
func (q *selection) joinOwner(l *link, held map[*schema.Column]string) string {
	owner := q.model(q.Model, aliased)
	on := l.on(func(column *schema.Column) string { return owner.reference(column, q.d) }, owner.scope)
	q.from = append(q.from, joinClause(false, owner.operand(), on))
	var keys []output
	for _, column := range q.Model.PrimaryKey {
		keys = append(keys, output{attribute{selector: cmp.Or(held[column], column.Name)}, owner.reference(column, q.d), column.Name})
	}
	return q.among(keys)
}

// among returns the condition of a selectin load, with the placeholders of one owner.
func (q *selection) among(keys []output) string {
	q.keys = keys
	var columns, placeholders, equalities []string
	for _, key := range keys {
		placeholder := q.parameter(key.selector)
		columns, placeholders = append(columns, key.sql), append(placeholders, placeholder)
		equalities = append(equalities, key.sql+" = "+placeholder)
	}
	switch {
	case len(keys) == 0:
		return never
	case len(keys) > 1 && q.d == dialect.MSSQL:
		q.note("lazy:selectin loads many owners at once: repeat the condition for each, with OR")
		return "(" + and(equalities...) + ")"
	}
	q.note("lazy:selectin loads many owners at once: repeat the item of IN for each")
	if len(keys) == 1 {
		return columns[0] + " IN (" + placeholders[0] + ")"
	}
	return "(" + strings.Join(columns, ", ") + ") IN ((" + strings.Join(placeholders, ", ") + "))"
}

// addKeys selects what tells the owner of a row, where the target's own values do not.
func (q *selection) addKeys(keys []output) {
	for _, key := range keys {
		if !q.selected[key.sql] {
			q.add(key.sql, key.label, Owner+key.selector)
		}
	}
}
