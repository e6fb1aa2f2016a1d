package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// stream runs a query, and lets go of each object that yield leaves as it was.
func (l *loader) stream(m *mapper, c *criteria, yield func(*instance) bool) error {
	t := &selectTree{streaming: true}
	var members []any
	return l.query(l.ctx, l.plan(t, m, c), func(row []any) error {
		in, _, err := l.collect(t.root, row)
		if err == nil && len(l.partial) > 0 {
			err = l.completeStreamed()
		}
		fresh := l.fresh
		if err = l.complete(err); err == nil && in != nil {
			err = l.loadRelated(t.root)
		}
		held := false
		for n := range t.root.all {
			// An object that stays in the session may not be left with a member that does not.
			held = held || len(n.joins) > 0 && len(n.found) > 0 && !slices.Contains(fresh, n.found[0]) &&
				slices.ContainsFunc(n.joins, func(joined *node) bool { return len(joined.found) > 0 && slices.Contains(fresh, joined.found[0]) })
			n.found, n.members = n.found[:0], n.members[:0]
			clear(n.index)
			clear(n.pairs)
		}
		if err != nil || in == nil {
			return err
		}
		for _, in := range fresh {
			in.borrowed = !held
		}
		more := yield(in)
		if !slices.ContainsFunc(fresh, func(in *instance) bool { return !in.borrowed || in.isTouched(&l.fields, &members) }) {
			for _, in := range slices.Backward(fresh) {
				l.expunge(in)
			}
		}
		if !more {
			return errStop
		}
		return l.usable()
	})
}

// completeStreamed fails on an object that lacks a column, since no other statement can read it meanwhile.
func (l *loader) completeStreamed() error {
	for _, p := range l.partial {
		for i, c := range p.mapper.columns {
			if isAbsent(p.values[i]) && p.choice.wants(c) {
				return p.mapper.errorf("the rows that Iter reads lack %s; select it, Defer it, or use All", c.name)
			}
		}
	}
	l.partial = nil
	return nil
}

// isTouched reports whether the program has done something to an object that a flush would write.
func (in *instance) isTouched(fields, members *[]any) bool {
	*fields = in.fields(*fields)
	if in.deleted || in.isModified(*fields) || in.notes != nil && (len(in.links)+len(in.pairOrder)+len(in.unvalidated) > 0 || in.waits || in.problem != nil) {
		return true
	}
	return slices.ContainsFunc(in.mapper.relationships, func(r *relationship) bool {
		return in.editedField(*fields, r, members) != nil || r.Direction != mapping.ManyToOne && in.related != nil && in.state(r).committed != nil
	})
}
