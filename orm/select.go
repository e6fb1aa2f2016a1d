package orm

import (
	"math"
	"slices"
	"strconv"

	"github.com/ormls/ormls/orm/mapping"
)

// maxTables is the most that MySQL joins in one SELECT. Past it, relationships are loaded by further statements.
const maxTables = 61

// A node is one model of a SELECT: the one that is queried, or the target of a relationship that is joined to it.
type node struct {
	*occurrence
	rowReader
	choice    choice
	plan      *loadPlan // that leads to it; nil for the model of a query
	secondary occurrence
	joins     []*node
	later     []*loadPlan // loaded by statements of their own
	locked    bool        // the statement locks its rows
	repeats   bool        // one of its objects may be in several rows

	found []*instance // its objects, each once
	index map[*instance]int
	// Of a joined node: the members of each of the objects that the node above has found.
	members [][]*instance
	pairs   map[[2]*instance]bool
}

// all yields a node, and those that are joined below it.
func (n *node) all(yield func(*node) bool) { n.visit(yield) }

func (n *node) visit(yield func(*node) bool) bool {
	return yield(n) && !slices.ContainsFunc(n.joins, func(joined *node) bool { return !joined.visit(yield) })
}

// A selectList is the items of a SELECT.
type selectList []selectItem

// A selectItem is a column of an occurrence, or what a function writes.
type selectItem struct {
	occurrence *occurrence
	column     *column
	write      func(*statement)
}

func (items *selectList) add(write func(*statement)) int {
	*items = append(*items, selectItem{write: write})
	return len(*items) - 1
}

func (items *selectList) addColumn(o *occurrence, c *column) int {
	*items = append(*items, selectItem{occurrence: o, column: c})
	return len(*items) - 1
}

func (st *statement) item(item selectItem) *statement {
	if item.write == nil {
		return st.column(item.occurrence, item.column)
	}
	item.write(st)
	return st
}

func (st *statement) items(items selectList) *statement {
	for i, item := range items {
		st.comma(i).item(item)
	}
	return st
}

// labelled writes items with the labels k0, k1 and so on.
func (st *statement) labelled(items selectList) *statement {
	for i, item := range items {
		st.comma(i).item(item).write(" AS " + keyLabel(i))
	}
	return st
}

func keyLabel(i int) string { return "k" + strconv.Itoa(i) }

// A selectTree is a SELECT of objects, with the relationships that it joins.
type selectTree struct {
	root        *node
	items       selectList
	labels      *labels // of SQL that the program wrote, in place of items
	tables      int
	collections int  // that it joins
	streaming   bool // each row must have all of its object
	flat        bool // it may join no relationship
	locks       bool
}

// newNode plans the loading of a model's objects, and of all that is joined to them.
func (t *selectTree) newNode(m *mapper, options []LoadOption, plan *loadPlan) (*node, error) {
	c, err := newChoice(m, options, plan)
	if err != nil {
		return nil, err
	}
	o := c.occurrence(t.streaming && t.labels == nil)
	if plan != nil {
		o.alias = plan.option.path.as
	}
	return t.nodeOf(o, c, options, plan)
}

func (t *selectTree) nodeOf(o *occurrence, c choice, options []LoadOption, plan *loadPlan) (*node, error) {
	m, n := o.mapper, &node{occurrence: o, choice: c, plan: plan}
	if t.root == nil {
		t.root, n.secondary.own, n.locked = n, true, t.locks
	}
	plans, err := plansOf(m, o.union != nil, options, plan)
	if err != nil {
		return nil, err
	}
	for _, p := range plans {
		if p.option.joined && p.asked && !t.flat && n.union == nil && p.owner.base == m.base && p.owner.isA(m) {
			n.join(p.owner)
		}
	}
	t.tables += len(m.lineage()) + len(n.joined) + 1
	if n.rowReader, err = t.reader(n); err != nil {
		return nil, err
	}
	for i := 0; i < len(plans); i++ {
		p := plans[i]
		switch several := p.kind != holdsOne || p.Secondary != ""; {
		case t.canJoin(n, p) && (!several || !t.streaming):
			if p.partial = t.labels != nil; n.union != nil {
				plans = append(plans[:i+1], slices.DeleteFunc(plans[i+1:], p.standsFor)...)
			}
			joined, err := t.newNode(p.target, p.option.loads, p)
			if err != nil {
				return nil, err
			}
			if n.joins = append(n.joins, joined); several || p.Direction != mapping.ManyToOne || !p.isPlain() {
				t.collections++
			}
			joined.repeats = true
		case t.streaming && p.asked:
			return nil, p.errorf("Iter can load only a Joined relationship that holds one object; use All, with Limit and Offset")
		case !t.streaming:
			n.later = append(n.later, p)
		}
	}
	return n, nil
}

func (t *selectTree) reader(n *node) (rowReader, error) {
	if t.labels != nil {
		return t.labels.reader(n.occurrence, n == t.root)
	}
	wanted := n.choice.wants
	if t.locks && !t.streaming && n.joined != nil {
		// After waiting for a lock, PostgreSQL reads again only the tables that it locks.
		own := occurrence{mapper: n.mapper}
		wanted = func(c *column) bool { return n.choice.wants(c) && own.reads(c.declarer) }
	}
	return newRowReader(n.occurrence, &t.items, wanted), nil
}

func (t *selectTree) canJoin(n *node, p *loadPlan) bool {
	switch {
	case !p.option.joined || t.flat:
		return false
	case t.labels != nil:
		return p.asked
	case n.union != nil && (!n.mapper.AbstractConcrete || !n.mapper.has(p.relationship)):
		return false
	}
	return (n.mapper == p.owner || n.reads(p.owner)) && t.tables+len(p.target.lineage())+len(p.target.descendants(false)) < maxTables
}

// joins writes the outer joins below a node, and returns the orders of their members.
func (st *statement) joins(n *node) (orders []Order) {
	for _, joined := range n.joins {
		p := joined.plan
		on := st.write(" LEFT OUTER JOIN ").related(p.relationship, sides{n.occurrence, joined.occurrence, &joined.secondary}, true)
		st.within(joined.occurrence, func() { st.conditions(" ON ", append(on, p.option.where...)) })
		orders = slices.Concat(orders, p.orders(joined.occurrence), st.joins(joined))
	}
	return orders
}

func (st *statement) page(c *criteria) *statement {
	if c.limited {
		st.write(" LIMIT ").parameter(int64(c.limit))
	} else if c.offset > 0 {
		st.write(" LIMIT " + strconv.FormatInt(math.MaxInt64, 10)) // only PostgreSQL takes an offset alone
	}
	if c.offset > 0 {
		st.write(" OFFSET ").parameter(int64(c.offset))
	}
	return st
}

// statement writes the SELECT of a query.
func (t *selectTree) statement(db *DB, c *criteria) *statement {
	st, from := db.selectFrom(t.root.occurrence, c)
	t.root.repeats = t.collections > 0
	st.write("SELECT ").items(t.items)
	if !from.repeats && (t.collections == 0 || !c.limited && c.offset == 0) {
		members := st.tables(from).joins(t.root)
		return st.filter(from).orderBy(slices.Concat(from.orders(), members)).page(c).lockSource(from)
	}
	// A subquery picks the objects' keys, each once, before the collections multiply the rows.
	key, orders := from.root.identity(), from.orders()
	page := st.aliasOf(&occurrence{own: true}, "page")
	if from.repeats {
		st.write(" FROM ").from(from.root, false).write(" JOIN (").rankedKeys(from, key)
		orders = []Order{{func(st *statement) { st.name(page).write(".n") }}}
	} else {
		st.tables(from).write(" JOIN (SELECT ").labelled(key).tables(from).filter(from).orderBy(orders)
	}
	st.page(c).write(") AS ").name(page).write(" ON ")
	for i, item := range key {
		st.separator(i, " AND ").write("(").item(item).write(" = ").name(page).write("." + keyLabel(i))
		if item.column != nil && (from.root.union != nil || item.column.is(mapping.Nullable) || from.root.mapper.base.Joins) {
			st.write(" OR ").item(item).write(" IS NULL AND ").name(page).write("." + keyLabel(i) + " IS NULL")
		}
		st.write(")")
	}
	members := st.joins(t.root)
	return st.orderBy(slices.Concat(orders, members)).lockSource(from)
}

// rankedKeys writes the SELECT of the keys of a source's objects, each with the number n of its first row.
func (st *statement) rankedKeys(from source, key selectList) *statement {
	labels := keyLabel(0)
	for i := 1; i < len(key); i++ {
		labels += ", " + keyLabel(i)
	}
	st.write("SELECT " + labels + ", MIN(n) AS n FROM (SELECT ").labelled(key).write(", ROW_NUMBER() OVER (").orderBy(from.orders()).write(") AS n")
	return st.tables(from).filter(from).write(") AS ranked GROUP BY " + labels + " ORDER BY MIN(n)")
}
