package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// keepCommitted remembers an object's row before the transaction first changes it.
func (in *instance) keepCommitted() {
	if in.note().committed == nil && !in.inserted {
		in.committed = slices.Clone(in.values)
	}
}

// give puts a value that the flush or the database made into the fields of a column, so that a rollback can
// take it from a new object again.
func (in *instance) give(fields []any, c *column, stored any) error {
	in.keepGiven(fields, c)
	return in.force(fields, c, stored)
}

// keepGiven remembers what a new object's column holds before a flush first changes it.
func (in *instance) keepGiven(fields []any, c *column) {
	if !in.isNew() && (in.notes == nil || !in.inserted) || slices.ContainsFunc(in.note().given, func(g givenValue) bool { return g.column == c }) {
		return
	}
	var before any = absent{}
	for _, place := range in.mapper.places[c.index] {
		if f := fields[place].(field); f.isSet() {
			before, _ = f.store() // what cannot be stored fails the flush
		}
	}
	in.given = append(in.given, givenValue{c, before})
}

// keepChanges makes what the transaction wrote the state that later rollbacks go back to.
func (s *Session) keepChanges() {
	for _, in := range s.instances {
		if in.notes != nil {
			in.committed, in.inserted, in.given = nil, false, nil
		}
		for i := range in.related {
			in.related[i].committed = nil
		}
		if in.gone {
			in.listed, s.holes = false, true
		}
	}
	s.compact()
}

func (s *Session) undoChanges() {
	s.compact()
	var fields []any
	var stored, added []*instance
	for _, in := range s.instances {
		if in.notes != nil && (in.inserted || in.committed != nil) {
			s.forget(in)
		}
	}
	for _, in := range s.instances {
		fields = in.fields(fields)
		revived := in.gone || in.notes != nil && in.committed != nil
		in.deleted, in.gone, in.modified = false, false, false
		if in.isNew() || in.notes != nil && in.inserted {
			in.makeNew(fields)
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
func (in *instance) makeNew(fields []any) {
	for _, g := range in.note().given {
		if !isAbsent(g.before) {
			_ = in.force(fields, g.column, g.before)
			continue
		}
		for _, place := range in.mapper.places[g.column.index] {
			fields[place].(field).reset()
		}
	}
	for _, c := range in.mapper.composites {
		if !slices.ContainsFunc(c.columns, func(c *column) bool { return !slices.Contains(in.given, givenValue{c, absent{}}) }) {
			fields[c.place].(field).reset()
		}
	}
	in.values, in.session, in.listed = nil, nil, false
	in.notes = &notes{extensions: in.extensions}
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
