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

func valuesOf(columns []*column, values []any) []any {
	picked := make([]any, len(columns))
	for i, c := range columns {
		picked[i] = values[c.index]
	}
	return picked
}
