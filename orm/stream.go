package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// stream runs a query, and lets go of each object that yield leaves as it was.
func (l *loader) stream(m *mapper, c criteria, yield func(*instance) bool) error {
	t := &selectTree{streaming: true}
	if _, err := t.newNode(m, c.loads, nil); err != nil {
		return err
	}
	var members []any
	return l.query(l.ctx, t.statement(l.db, c), func(row []any) error {
		in, err := l.collect(t, t.root, row)
		fresh := l.fresh
		if err = l.complete(err); err == nil && in != nil {
			err = l.loadRelated(t.root)
		}
		for nodes := []*node{t.root}; len(nodes) > 0; nodes = append(nodes[1:], nodes[0].joins...) {
			n := nodes[0]
			n.found, n.seen, n.members, n.pairs = n.found[:0], nil, nil, nil
		}
		if err != nil || in == nil {
			return err
		}
		for _, in := range fresh {
			in.borrowed = true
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

// isTouched reports whether the program has done something to an object that a flush would write.
func (in *instance) isTouched(fields, members *[]any) bool {
	*fields = in.fields(*fields)
	if in.deleted || in.isModified(*fields) || in.notes != nil && (len(in.links)+len(in.pairOrder) > 0 || in.waits || in.problem != nil) {
		return true
	}
	return slices.ContainsFunc(in.mapper.relationships, func(r *relationship) bool {
		return in.editedField(*fields, r, members) != nil || r.Direction != mapping.ManyToOne && in.related != nil && in.state(r).committed != nil
	})
}
