package orm

import (
	"errors"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// Join keeps the objects that have a related object which meets the conditions, and lets the query use that model's
// handles. It loads nothing, and an object still comes once however many rows it joins.
func (q Selection[M]) Join(r Relationship, on ...Condition) Selection[M] {
	q.joins = append(slices.Clip(q.joins), join{r, slices.Clone(on), false})
	return q
}

// OuterJoin is Join, but also keeps the objects that have no such related object. Its fields are NULL for them.
func (q Selection[M]) OuterJoin(r Relationship, on ...Condition) Selection[M] {
	q.joins = append(slices.Clip(q.joins), join{r, slices.Clone(on), true})
	return q
}

// A join is one that the program asked for.
type join struct {
	Relationship
	on    []Condition
	outer bool
}

// A source is the rows that a query's model, joins and conditions give.
type source struct {
	*criteria
	root    *occurrence
	steps   []step // one for each join
	repeats bool   // an object may be in several rows
}

// selectOf begins a statement in which handles mean an occurrence.
func (db *DB) selectOf(o *occurrence) *statement {
	st := db.statement().about(o.mapper, "select", "")
	st.sources, o.own = []*occurrence{o}, true
	return st
}

// selectFrom begins the statement of a query, in which handles also mean the models that it joins.
func (db *DB) selectFrom(root *occurrence, c *criteria) (*statement, source) {
	st, from := db.selectOf(root), source{criteria: c, root: root}
	if c.joins != nil {
		st.tablesOf(root) // they get their own names first
	}
	for _, j := range c.joins {
		if j.Relationship == nil {
			st.fail(errors.New("orm: Join needs the handle of a relationship, and got nil"))
			break
		}
		s := st.follow(j.path())
		if s.relationship == nil {
			break
		}
		target := s.sides.target
		if slices.ContainsFunc(st.sources, func(o *occurrence) bool {
			return o.alias == target.alias && (o.alias != "" || o.mapper == target.mapper)
		}) {
			st.fail(s.errorf("the query has %s already, so its handles would be ambiguous; give the join a name of its own with As", target.mapper.name))
		}
		target.own, s.secondary.own = true, true
		st.sources, from.steps = append(st.sources, target), append(from.steps, s)
		from.repeats = from.repeats || s.Direction != mapping.ManyToOne || !s.isPlain() || s.Secondary != "" || target.union != nil
	}
	return st, from
}

// tables writes a source's FROM clause.
func (st *statement) tables(from source) *statement {
	st.write(" FROM ").from(from.root, false)
	for i, s := range from.steps {
		on := st.when(from.joins[i].outer, " LEFT OUTER").write(" JOIN ").stepFrom(s, true)
		st.within(s.sides.target, func() { st.conditions(" ON ", append(on, from.joins[i].on...)) })
	}
	return st
}

// filter writes a source's WHERE clause.
func (st *statement) filter(from source) *statement {
	if own := from.root.ownRows(); own != nil {
		return st.conditions(" WHERE ", append(own, from.where...))
	}
	return st.conditions(" WHERE ", from.where)
}

// orders returns how a source's objects are sorted.
func (from source) orders() []Order {
	if from.order == nil {
		return declaredOrder(from.root, from.root.mapper.defaultOrder())
	}
	return from.order
}

// distinctObjects writes the SELECT of one row for each of a source's objects.
func (st *statement) distinctObjects(from source) *statement {
	if st.write("SELECT "); from.repeats {
		st.write("DISTINCT ").labelled(from.root.identity())
	} else {
		st.write("1")
	}
	return st.tables(from).filter(from)
}
