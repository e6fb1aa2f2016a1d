package orm

import (
	"math"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// maxTables is the most that MySQL joins in one SELECT. Past it, relationships are loaded by further statements.
const maxTables = 61

// A node is one model of a SELECT: the one that is queried, or the target of a relationship that is joined to it.
type node struct {
	*occurrence
	rowReader
	plan      *loadPlan // that leads to it; nil for the model of a query
	secondary *occurrence
	joins     []*node
	later     []*loadPlan // loaded by statements of their own

	found   []*instance // its objects, each once
	seen    map[*instance]bool
	members map[*instance][]*instance // of a joined node, by owner
	pairs   map[[2]*instance]bool
}

// A selectList is the items of a SELECT.
type selectList []func(*statement)

func (items *selectList) add(write func(*statement)) int {
	*items = append(*items, write)
	return len(*items) - 1
}

// A selectTree is a SELECT of objects, with the relationships that it joins.
type selectTree struct {
	root       *node
	items      selectList
	tables     int
	multiplies bool // an object may come in several rows
	streaming  bool
	paged      bool
}

// newNode plans the loading of a model's objects, and of all that is joined to them.
func (t *selectTree) newNode(m *mapper, options []LoadOption, plan *loadPlan) (*node, error) {
	n := &node{occurrence: newOccurrence(m, t.streaming), plan: plan, secondary: &occurrence{}}
	if t.root == nil {
		t.root, n.own, n.secondary.own = n, true, true
	}
	plans, err := plansOf(m, options, plan)
	if err != nil {
		return nil, err
	}
	for _, p := range plans {
		if p.option.joined && p.asked && n.union == nil && p.owner.base == m.base && p.owner.isA(m) {
			n.join(p.owner)
		}
	}
	t.tables += len(m.lineage()) + len(n.joined) + 1
	n.rowReader = newRowReader(n.occurrence, &t.items, func(c *column) bool { return !c.deferred() })
	for _, p := range plans {
		several := p.kind != holdsOne || p.Secondary != ""
		joinable := p.option.joined && n.reads(p.owner) && t.tables+len(p.target.lineage())+len(p.target.descendants(false)) < maxTables &&
			(n.union == nil || m.has(p.relationship) && m.AbstractConcrete) && (!several || !t.streaming && (!t.paged || t.root.union == nil))
		switch {
		case joinable:
			joined, err := t.newNode(p.target, p.option.loads, p)
			if err != nil {
				return nil, err
			}
			n.joins, t.multiplies = append(n.joins, joined), t.multiplies || several || p.Direction != mapping.ManyToOne
		case t.streaming && p.asked:
			return nil, p.errorf("Iter can load only a Joined relationship that holds one object; use All, with Limit and Offset")
		case !t.streaming:
			n.later = append(n.later, p)
		}
	}
	return n, nil
}

// selectOf begins a statement in which handles mean an occurrence.
func (db *DB) selectOf(o *occurrence) *statement {
	st := db.statement().about(o.mapper, "select", "")
	st.scope, o.own = []*occurrence{o}, true
	return st
}

func (st *statement) selectItems(items selectList) *statement {
	st.write("SELECT ")
	for i, write := range items {
		write(st.comma(i))
	}
	return st.write(" FROM ")
}

// joins writes the outer joins below a node, and returns the orders of their members.
func (st *statement) joins(n *node) (orders []Order) {
	for _, joined := range n.joins {
		p := joined.plan
		on := st.write(" LEFT OUTER JOIN ").related(p.relationship, sides{n.occurrence, joined.occurrence, joined.secondary}, true)
		st.within(joined.occurrence, func() { st.conditions(" ON ", append(on, p.option.where...)) })
		orders = slices.Concat(orders, p.orders(joined.occurrence), st.joins(joined))
	}
	return orders
}

func (st *statement) page(c criteria) *statement {
	if c.limited {
		st.write(" LIMIT ").parameter(int64(c.limit))
	} else if c.offset > 0 {
		st.write(" LIMIT ").parameter(int64(math.MaxInt64)) // only PostgreSQL takes an offset alone
	}
	if c.offset > 0 {
		st.write(" OFFSET ").parameter(int64(c.offset))
	}
	return st
}

// statement writes the SELECT of a query.
func (t *selectTree) statement(db *DB, c criteria) *statement {
	root := t.root.occurrence
	st := db.selectOf(root).selectItems(t.items).from(root, false)
	orderOf := func(o *occurrence) []Order {
		if c.order == nil {
			return declaredOrder(o, o.mapper.OrderBy)
		}
		return c.order
	}
	if !t.multiplies || !t.paged || root.union != nil {
		members := st.joins(t.root)
		return st.conditions(" WHERE ", append(root.ownRows(), c.where...)).orderBy(slices.Concat(orderOf(root), members)).page(c)
	}
	// The limit counts objects, so it picks their keys before the collections multiply the rows.
	inner, key := &occurrence{mapper: root.mapper, joined: root.joined, own: true}, root.mapper.base.key
	inner.aliases = slices.Clone(root.aliases) // the same names, so that SQL text means the same inside
	page := st.aliasOf(&occurrence{own: true}, "page")
	st.write(" JOIN (SELECT ")
	for i, column := range key {
		st.comma(i).column(inner, column).write(" AS ").name(column.name)
	}
	st.write(" FROM ").from(inner, false).within(inner, func() {
		st.conditions(" WHERE ", append(inner.ownRows(), c.where...)).orderBy(orderOf(inner)).page(c)
	})
	st.write(") AS ").name(page).write(" ON ")
	for i, column := range key {
		st.separator(i, " AND ").column(root, column).write(" = ").name(page).write(".").name(column.name)
	}
	members := st.joins(t.root)
	return st.orderBy(slices.Concat(orderOf(root), members))
}
