package orm

import (
	"context"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A unitOfWork is one round of a flush.
type unitOfWork struct {
	*Session
	edits
	ctx     context.Context
	touched []*instance // those that may need a statement, in the session's order
	changes []*change
	pairs   []*pair
	scratch []any

	changeOf  map[*instance]*change // only when something depends on another
	batches   [][]*change
	detached  []*change          // the UPDATEs that undo post_update keys before the DELETEs
	deletions map[*instance]bool // also the new objects that a cascade sends away

	fired     map[*instance]Event
	validated validations
}

// maxRounds ends hooks that answer each change with another. SQLAlchemy has the same limit.
const maxRounds = 100

func (u *unitOfWork) endless() error {
	return u.touched[0].mapper.errorf("hooks or validators were still making changes after %d rounds of one flush; "+
		"have them change an object only when it needs it", maxRounds)
}

// flush writes the session's changes, and then those that the hooks answer with.
func (s *Session) flush(ctx context.Context) error {
	u := &unitOfWork{}
	for round := 1; ; round++ {
		*u = unitOfWork{Session: s, ctx: ctx, validated: u.validated}
		if err := u.gather(); err != nil || len(u.touched) == 0 {
			return err
		}
		if round > maxRounds {
			return u.endless()
		}
		for _, step := range [...]func(*unitOfWork) error{
			(*unitOfWork).plan, (*unitOfWork).order, (*unitOfWork).write, (*unitOfWork).readBack, (*unitOfWork).settle,
		} {
			if err := step(u); err != nil {
				return err
			}
		}
		loaded, err := u.loadUnvalidated()
		if err != nil {
			return err
		}
		if ran, err := u.afterHooks(); err != nil || !ran && !loaded {
			return err
		}
	}
}

// gather leaves in u.touched every object that is new, changed or deleted, by the program, its hooks or a cascade.
func (u *unitOfWork) gather() error {
	for range maxRounds {
		if u.problem != nil {
			return u.problem
		}
		if err := u.findChanges(); err != nil || len(u.touched) == 0 {
			return err
		}
		if err := u.ctx.Err(); err != nil {
			return u.touched[0].mapper.errorf("flush: %w", err)
		}
		ran, err := u.beforeHooks()
		if err == nil && !ran {
			if err = u.cascade(); err == nil {
				ran, err = u.beforeHooks()
			}
		}
		if err != nil || !ran {
			return err
		}
	}
	return u.endless()
}

// findChanges compares each object with what the session last saw. Relationships that changed may bring in
// more objects, which it then compares too.
func (u *unitOfWork) findChanges() error {
	u.compact()
	var members []any
	var modified []*instance
	for next := 0; next < len(u.instances); {
		var replacements []*replacement
		for _, in := range u.instances[next:] {
			if next++; in.gone {
				continue
			}
			if err := in.check(); err != nil {
				return err
			}
			u.scratch = in.fields(u.scratch)
			if in.isNew() || in.isModified(u.scratch) {
				modified = append(modified, in)
			}
			for _, r := range in.mapper.relationships {
				if f := in.editedField(u.scratch, r, &members); f != nil && !r.is(mapping.ViewOnly) {
					p, err := newReplacement(in, r, f, members)
					if err != nil {
						return err
					}
					replacements = append(replacements, p)
				}
			}
		}
		if err := u.replace(replacements); err != nil {
			return err
		}
	}
	for _, in := range modified {
		in.modified = true
		if err := u.noticeKeys(in); err != nil {
			return err
		}
	}
	u.finish()
	u.findTouched()
	return nil
}

func (u *unitOfWork) findTouched() {
	u.touched = u.touched[:0]
	for _, in := range u.instances {
		if in.listed && !in.gone && (in.modified || in.deleted || in.notes != nil && (len(in.links)+len(in.pairOrder)+len(in.unvalidated) > 0 || in.waits)) {
			u.touched = append(u.touched, in)
		}
	}
}

// check fails on an object that cannot be saved as it is.
func (in *instance) check() error {
	if in.object.base().state != any(in) {
		return in.mapper.errorf("the object was overwritten with another struct; set its fields one by one")
	}
	if in.notes != nil {
		return in.problem
	}
	return nil
}

// noticeKeys has the relationships follow a foreign key that the program set by itself.
func (u *unitOfWork) noticeKeys(in *instance) error {
	for _, key := range in.mapper.foreignKeys {
		if in.link(key) != nil {
			continue
		}
		u.scratch = in.fields(u.scratch)
		columns := in.mapper.columnsOf(key.pairs, childSide)
		if !slices.ContainsFunc(columns, func(c *column) bool { return in.changedField(u.scratch, c) != nil }) {
			continue
		}
		values := make([]any, len(in.mapper.columns))
		for _, c := range columns {
			var err error
			if values[c.index], _, err = in.current(u.scratch, c); err != nil {
				return err
			}
		}
		if _, complete := keyOf(columns, values); complete || !in.isNew() {
			u.link(in, link{key: key, parent: in.findParent(key, values), direct: true, unknown: complete}, nil)
		}
	}
	return nil
}

// settle brings the objects in line with the rows, now that the flush has written them.
func (u *unitOfWork) settle() error {
	for _, c := range u.changes {
		if c.kind == deletion {
			continue
		}
		u.followKeys(c)
		for _, r := range c.mapper.relationships {
			if c.kind == insertion && (r.is(mapping.ViewOnly) || !r.isPlain() && len(c.state(r).members) == 0) {
				u.scratch = c.fields(u.scratch)
				c.unloadRelated(u.scratch, r) // only the database can tell
			}
		}
	}
	u.dropDeleted()
	for _, p := range u.pairs {
		delete(p.owner.pairs, p.pairKey)
	}
	for _, in := range u.touched {
		if in.modified = false; in.notes == nil {
			continue
		}
		in.links = slices.DeleteFunc(in.links, func(l link) bool { return in.gone || u.canWrite(l) })
		in.pairOrder = slices.DeleteFunc(in.pairOrder, func(p *pair) bool { return in.gone || in.pairs[p.pairKey] == nil })
		if err := in.admitWaiting(); err != nil {
			return err
		}
	}
	u.compact()
	return nil
}

// followKeys finds the parent of a row whose key the program set, if this flush inserted that parent.
func (u *unitOfWork) followKeys(c *change) {
	for i := 0; c.notes != nil && i < len(c.links); i++ {
		if l := c.links[i]; l.unknown && l.parent == nil {
			if l.parent = c.findParent(l.key, c.values); l.parent != nil {
				u.link(c.instance, l, nil)
			}
		}
	}
}

// admitWaiting puts the members that waited for their keys into a map, and forgets those that a load will find.
func (in *instance) admitWaiting() error {
	if !in.waits {
		return nil
	}
	in.waits = false
	for i := range in.related {
		state, r := &in.related[i], in.mapper.relationships[i]
		if state.replaced = false; len(state.waiting) == 0 {
			continue
		}
		waiting := state.waiting
		state.waiting, state.index = nil, nil
		for _, member := range waiting {
			if _, known := r.mapKey(member); member.isNew() || !known {
				state.waiting, in.waits = append(state.waiting, member), true
			} else if state.status != unloaded {
				state.members = append(state.members, member)
			}
		}
		if err := in.show(in.fields(nil), r); err != nil {
			return err
		}
	}
	return nil
}

// dropDeleted takes the objects that were deleted or sent away out of the relationships of those that stay.
func (u *unitOfWork) dropDeleted() {
	for _, in := range u.instances {
		for i := 0; len(u.deletions) > 0 && !in.gone && in.listed && i < len(in.related); i++ {
			for member := range in.related[i].all {
				if u.deletions[member] {
					u.take(in, in.mapper.relationships[i], member)
				}
			}
		}
	}
	u.finish()
}

// canWrite reports whether a link's parent has a row, or gets one in this flush. Any other waits for Add.
func (s *Session) canWrite(l link) bool {
	return l.parent == nil || !l.parent.isNew() || s.holds(l.parent)
}

// checkAllLinked fails when a commit would leave a row without the parent that it was given.
func (s *Session) checkAllLinked() error {
	for _, in := range s.instances {
		if in.notes != nil && len(in.links) > 0 {
			l := in.links[0]
			return in.mapper.errorf("%s ties it to a new %s that is not in the session; pass that to Session.Add", l.key.name(), l.parent.mapper.name)
		}
	}
	return nil
}
