package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// keepCommitted remembers an object's row before the transaction first changes it.
func (in *instance) keepCommitted() {
	if !in.inserted && in.note().committed == nil {
		in.committed = slices.Clone(in.values)
	}
}

// A givenValue is what a column of a new object held before a flush filled it.
type givenValue struct {
	instance *instance
	column   *column
	before   any // absent when it was not set
}

// give puts a value that the flush or the database made into the fields of a column, so that a rollback can
// take it from a new object again.
func (in *instance) give(fields []any, c *column, stored any) error {
	in.keepGiven(fields, c)
	return in.force(fields, c, stored)
}

// keepGiven remembers what a new object's column holds before a flush changes it.
func (in *instance) keepGiven(fields []any, c *column) {
	if in.session == nil || !in.isNew() && !in.inserted {
		return
	}
	var before any = absent{}
	for _, place := range in.mapper.places[c.index] {
		if f := fields[place].(field); f.isSet() {
			before, _ = f.store() // what cannot be stored fails the flush
		}
	}
	in.session.given = push(in.session.given, givenValue{in, c, before})
}

// keepChanges makes what the transaction wrote the state that later rollbacks go back to.
func (s *Session) keepChanges() {
	for _, in := range s.instances {
		if in.inserted = false; in.notes != nil {
			in.committed = nil
		}
		for i := range in.related {
			in.related[i].committed = nil
		}
		if in.gone {
			in.listed, s.holes = false, true
		}
	}
	s.given = nil
	s.compact()
}

func (s *Session) undoChanges() {
	s.compact()
	var fields []any
	var stored, added []*instance
	given := s.takeGiven()
	for _, in := range s.instances {
		if in.inserted || in.notes != nil && in.committed != nil {
			s.forget(in)
		}
	}
	for _, in := range s.instances {
		fields = in.fields(fields)
		revived := in.gone || in.notes != nil && in.committed != nil
		in.deleted, in.gone, in.modified = false, false, false
		if in.isNew() || in.inserted {
			in.makeNew(fields, given[in])
			added = append(added, in)
			continue
		}
		if in.notes != nil && in.committed != nil {
			in.values, in.committed = in.committed, nil
		}
		if in.discardChanges(fields); revived {
			s.remember(in)
		}
		stored = append(stored, in)
	}
	for _, in := range stored { // after all values, since a map's keys are among them
		in.restoreRelated()
	}
	for _, in := range added {
		in.renewRelated()
	}
	s.instances = stored
}

// takeGiven returns, for each object, what its columns held before the transaction first filled them.
func (s *Session) takeGiven() map[*instance][]givenValue {
	first := map[*instance][]givenValue{}
	for _, g := range s.given {
		if !slices.ContainsFunc(first[g.instance], func(earlier givenValue) bool { return earlier.column == g.column }) {
			first[g.instance] = append(first[g.instance], g)
		}
	}
	s.given = nil
	return first
}

// discardChanges puts the row's values back into the fields.
func (in *instance) discardChanges(fields []any) {
	changed := false
	for _, c := range in.mapper.columns {
		stored := in.values[c.index]
		first := fields[in.mapper.places[c.index][0]].(field)
		if in.changedField(fields, c) != nil || first.IsLoaded() == isAbsent(stored) {
			_ = in.force(fields, c, stored) // the fields have held it before
			changed = true
		}
	}
	if changed {
		in.settleComposites(fields)
	}
}

// makeNew takes an object out of its session, without what flushes gave it.
func (in *instance) makeNew(fields []any, given []givenValue) {
	for _, g := range given {
		if !isAbsent(g.before) {
			_ = in.force(fields, g.column, g.before)
			continue
		}
		for _, place := range in.mapper.places[g.column.index] {
			fields[place].(field).reset()
		}
	}
	for _, c := range in.mapper.composites {
		if !slices.ContainsFunc(c.columns, func(c *column) bool { return !slices.Contains(given, givenValue{in, c, absent{}}) }) {
			fields[c.place].(field).reset()
		}
	}
	in.values, in.session, in.listed, in.inserted = nil, nil, false, false
	in.notes = &notes{extensions: in.note().extensions}
}

// restoreRelated puts back the relationships of a stored object.
func (in *instance) restoreRelated() {
	if in.notes != nil {
		in.links, in.pairs, in.pairOrder, in.problem, in.unvalidated = nil, nil, nil, nil, nil
	}
	var members []any
	fields := in.fields(nil)
	for _, r := range in.mapper.relationships {
		var state relatedState
		if in.related != nil {
			state = in.related[r.index]
		}
		if state.committed != nil {
			state = *state.committed
		} else if in.editedField(fields, r, &members) == nil {
			continue
		}
		*in.state(r) = relatedState{status: state.status, members: state.members}
		_ = in.show(fields, r) // the map has had these keys before
	}
}

// renewRelated lets the next flush that meets a new object find its relationships in its fields again.
func (in *instance) renewRelated() {
	fields := in.fields(nil)
	for _, r := range in.mapper.relationships {
		state := in.state(r)
		if state.status != loaded || r.is(mapping.ViewOnly) {
			*state = relatedState{status: loaded, members: state.waiting}
			_ = in.show(fields, r)
		}
		*state = relatedState{status: loaded}
	}
}
