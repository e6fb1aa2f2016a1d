package orm

import (
	"context"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A loader turns the rows of one query, and of the statements that complete it, into objects. It never flushes.
type loader struct {
	*Session
	ctx     context.Context
	fresh   []*instance // that the statement at hand has brought into the session
	partial []partialObject
	lock    lock // of the query, until its objects are complete

	fields         []any
	spareInstances []instance
	spareValues    []any
}

func (s *Session) newLoader(ctx context.Context) *loader { return &loader{Session: s, ctx: ctx} }

// A partialObject is one of which a statement did not have all that the query wants.
type partialObject struct {
	*instance
	choice *choice
	stale  bool // the values that it has are to be read again too
}

// plan returns the statement of a query, whose objects the tree's root is to collect.
func (l *loader) plan(t *selectTree, m *mapper, c *criteria) *statement {
	if c.text != nil {
		return l.db.handwritten(m, c, func(labels *labels) error {
			t.labels = labels
			root, err := t.newNode(m, c.loads, nil)
			if err == nil {
				root.repeats = true
			}
			return err
		})
	}
	l.lock, t.locks, t.flat = c.lock, c.lock.wanted, c.lock.wanted && !t.streaming
	if _, err := t.newNode(m, c.loads, nil); err != nil {
		return &statement{err: err}
	}
	return t.statement(l.db, c)
}

// load runs a query.
func (l *loader) load(m *mapper, c *criteria) ([]*instance, error) {
	t := &selectTree{}
	err := l.query(l.ctx, l.plan(t, m, c), func(row []any) error {
		_, _, err := l.collect(t.root, row)
		return err
	})
	if err := l.complete(err); err != nil {
		return nil, err
	}
	return t.root.found, l.loadRelated(t.root)
}

// complete reads the rest of the objects that a statement has brought. If that or the statement failed, they leave
// the session again, which must hold no half of an object.
func (l *loader) complete(err error) error {
	if l.instances = append(l.instances, l.fresh...); err == nil && l.partial != nil {
		err = l.fetchRest(l.partial)
	}
	if err == nil {
		err = l.afterLoad(l.ctx, l.fresh)
	}
	if err != nil {
		for _, in := range slices.Backward(l.fresh) {
			l.expunge(in)
		}
	}
	l.fresh, l.partial = nil, nil
	return err
}

// loadRelated gives the objects of a node the members that were joined, and loads the other relationships of its plan.
func (l *loader) loadRelated(n *node) error {
	if !l.reading {
		l.lock = lock{}
	}
	for _, joined := range n.joins {
		for i, owner := range n.found {
			if err := l.setRelated(owner, joined.plan, joined.members[i]); err != nil {
				return err
			}
		}
		if err := l.loadRelated(joined); err != nil {
			return err
		}
	}
	for _, p := range n.later {
		if err := l.selectIn(n.found, p); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) setRelated(owner *instance, p *loadPlan, members []*instance) error {
	if p = p.of(owner.mapper); p == nil || !p.overwrites(owner) {
		return nil
	}
	r := p.relationship
	if r.kind == holdsOne && len(members) > 1 {
		members = members[:1]
	}
	l.fields = owner.fields(l.fields)
	if err := owner.setLoaded(l.fields, r, slices.Clip(members), p.status()); err != nil {
		return err
	}
	if back := r.back; back != nil && r.Direction == mapping.OneToMany && back.isPlain() && owner.mapper.isA(back.target) {
		return l.setOwner(members, back, owner)
	}
	return nil
}

// setOwner loads the way back from some members, since their owner is at hand.
func (l *loader) setOwner(members []*instance, back *relationship, owner *instance) error {
	var states []relatedState
	owners := []*instance{owner} // no edit changes such a list in place
	for i, member := range members {
		if !member.mapper.has(back) || member.status(back) != unloaded {
			continue
		}
		if width := len(member.mapper.relationships); member.related == nil {
			if len(states) < width {
				states = make([]relatedState, width*min(len(members)-i, maxBlock))
			}
			member.related, states = states[:width:width], states[width:]
		}
		l.fields = member.fields(l.fields)
		if err := member.setLoaded(l.fields, back, owners, loaded); err != nil {
			return err
		}
	}
	return nil
}

// selectIn loads a relationship for those of some objects that have it.
func (l *loader) selectIn(objects []*instance, p *loadPlan) error {
	var owners, atHand []*instance
	for _, in := range objects {
		switch {
		case !in.mapper.has(p.relationship) || in.isNew():
		case p.overwrites(in):
			owners = append(owners, in)
		default:
			atHand = append(atHand, in.state(p.relationship).members...)
		}
	}
	members, err := l.fetchRelated(owners, p)
	if err != nil {
		return err
	}
	for i, owner := range owners {
		if err := l.setRelated(owner, p, members[i]); err != nil {
			return err
		}
	}
	for _, found := range members {
		if p.option.loads != nil {
			atHand = append(atHand, found...)
		}
	}
	return l.loadBelow(atHand, p)
}

// loadBelow loads what the program asked for of members that no statement had to select.
func (l *loader) loadBelow(members []*instance, p *loadPlan) error {
	if p.option.loads == nil || len(members) == 0 {
		return nil
	}
	return l.loadInto(p.target, distinct(members, p.selected), p.option.loads, p)
}

// distinct removes the repeats from a list, and the objects that are left out.
func distinct(instances []*instance, leftOut map[*instance]bool) []*instance {
	seen := make(map[*instance]bool, len(instances))
	return slices.DeleteFunc(instances, func(in *instance) bool {
		known := seen[in] || leftOut[in]
		seen[in] = true
		return known
	})
}

// loadInto loads what some options ask for into objects of a model that are at hand.
func (l *loader) loadInto(m *mapper, instances []*instance, options []LoadOption, above *loadPlan) error {
	c, err := newChoice(m, options, above)
	if err != nil {
		return err
	}
	plans, err := plansOf(m, true, options, above)
	if err != nil {
		return err
	}
	var partial []partialObject
	for _, in := range instances {
		if !in.gone && !l.flushing && slices.ContainsFunc(in.values, isAbsent) {
			partial = append(partial, partialObject{instance: in, choice: &c})
		}
	}
	err = l.fetchRest(partial)
	for i := 0; err == nil && i < len(plans) && len(instances) > 0; i++ {
		err = l.selectIn(instances, plans[i])
	}
	return err
}

// fetchRelated returns the members that the database has for each of some stored owners.
func (l *loader) fetchRelated(owners []*instance, p *loadPlan) ([][]*instance, error) {
	r, members := p.relationship, make([][]*instance, len(owners))
	if len(owners) == 0 {
		return members, nil
	}
	// Plain joins compare the owners' values with the far side. A custom one joins the owner's tables, and compares their key.
	columnsOf := func(m *mapper) []*column {
		if r.Join != "" {
			return m.base.key
		}
		return m.columnsOf(r.Pairs, 0)
	}
	var keys [][]any
	columns, waiting := columnsOf(owners[0].mapper), map[rowKey][]int{}
	for i, owner := range owners {
		own := columns
		if owner.mapper.base != owners[0].mapper.base {
			own = columnsOf(owner.mapper)
		}
		key, complete := keyOf(own, owner.values)
		if !complete {
			continue
		}
		if r.Direction == mapping.ManyToOne && r.isPlain() && p.option.where == nil && !r.target.isUnion() {
			if known := l.lookUp(r.target, r.target.columnsOf(r.Pairs, 1), func(i int) any { return owner.values[own[i].index] }); known != nil {
				members[i] = []*instance{known}
				continue
			}
		}
		if waiting[key] == nil {
			keys = append(keys, valuesOf(own, owner.values))
		}
		waiting[key] = append(waiting[key], i)
	}
	if keys == nil {
		return members, nil
	}

	t := &selectTree{}
	root, err := t.newNode(r.target, p.option.loads, p)
	if err != nil {
		return nil, err
	}
	root.repeats = t.collections > 0 || r.Direction == mapping.ManyToMany || !r.isPlain()
	s := sides{newBranch(r.owner, false), root.occurrence, &root.secondary}
	writeKey := func(st *statement, i int) {
		switch {
		case r.Join != "":
			st.column(s.owner, columns[i])
		case r.Secondary != "":
			st.reference(s.secondary, r.Pairs[i][1])
		default:
			st.reference(s.target, r.Pairs[i][1])
		}
	}
	positions := make([]int, len(columns))
	for i := range columns {
		position, selected := 0, false
		if r.Join == "" && r.Secondary == "" && root.union == nil {
			position, selected = root.at[r.target.column(r.Pairs[i][1])]
		}
		if positions[i] = position; !selected {
			positions[i] = t.items.add(func(st *statement) { writeKey(st, i) })
		}
	}
	for keys := range slices.Chunk(keys, keysPerStatement(columns)) {
		st := l.db.selectOf(root.occurrence)
		t.forgetAliases(s)
		where := st.write("SELECT ").items(t.items).write(" FROM ").related(r, s, false)
		if r.Join != "" {
			st.write(" JOIN ").from(s.owner, true).conditions(" ON ", where[:1])
		}
		where[0] = Condition{write: func(st *statement) { st.amongRows(columns, func(i int) { writeKey(st, i) }, keys) }}
		orders := slices.Concat(p.orders(root.occurrence), st.joins(root))
		err = l.query(l.ctx, st.conditions(" WHERE ", append(where, p.option.where...)).orderBy(orders), func(row []any) error {
			member, first, err := l.collect(root, row)
			key, _ := keyBy(columns, func(i int) any { return row[positions[i]] })
			for _, i := range waiting[key] {
				if member != nil && (!root.repeats || root.isNewPair(owners[i], member, first)) {
					members[i] = append(members[i], member)
				}
			}
			return err
		})
		if err != nil {
			break
		}
	}
	if err := l.complete(err); err != nil {
		return nil, err
	}
	if p.option.loads != nil {
		p.selected = make(map[*instance]bool, len(root.found))
		for _, in := range root.found {
			p.selected[in] = true
		}
	}
	return members, l.loadRelated(root)
}

// forgetAliases readies a tree for another statement.
func (t *selectTree) forgetAliases(s sides) {
	s.owner.aliases = nil
	for nodes := []*node{t.root}; len(nodes) > 0; nodes = append(nodes[1:], nodes[0].joins...) {
		nodes[0].aliases, nodes[0].secondary.aliases = nil, nil
		for i := 0; nodes[0].union != nil && i < len(nodes[0].union.branches); i++ {
			nodes[0].union.branches[i].aliases = nil
		}
	}
}

func valuesOf(columns []*column, values []any) []any {
	picked := make([]any, len(columns))
	for i, c := range columns {
		picked[i] = values[c.index]
	}
	return picked
}
