package orm

import (
	"errors"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

type changeKind uint8

const (
	update changeKind = iota
	insertion
	deletion
)

// A change is what a flush does to one object's row.
type change struct {
	*instance
	kind   changeKind
	old    []any  // the row before the flush; nil for an insertion
	next   []any  // the row after it; absent where the database makes the value
	dirty  []bool // by column: an UPDATE sets it
	number int    // its place in the session's order

	waitsFor int
	before   []*change // those that wait for it
	written  bool
}

// plan works out each object's change, but for the keys that its links will bring.
func (u *unitOfWork) plan() error {
	changes := make([]change, len(u.touched))
	u.changes = make([]*change, 0, len(changes))
	for i, in := range u.touched {
		c := &changes[i]
		*c = change{instance: in, old: in.values, number: i}
		var err error
		switch {
		case len(in.mapper.tables) == 0 && (in.deleted || in.isNew()):
			err = in.mapper.errorf("it maps no table that it could write, so it can only be loaded")
		case in.deleted:
			c.kind = deletion
		case in.isNew():
			c.kind = insertion
			err = u.planInsert(c)
		default:
			err = u.planUpdate(c)
		}
		if err != nil {
			return err
		}
		u.changes = append(u.changes, c)
		for j := 0; in.notes != nil && !in.deleted && j < len(in.pairOrder); j++ {
			if p := in.pairOrder[j]; !p.member.isNew() || u.holds(p.member) || u.deletions[p.member] || !p.wanted {
				u.pairs = append(u.pairs, p)
			}
		}
	}
	return nil
}

// numbered returns the flag of the columns that the database numbers.
func (d Dialect) numbered() mapping.Flags { return mapping.NumberedInPostgreSQL << (d - 1) }

func (u *unitOfWork) planInsert(c *change) error {
	m := c.mapper
	if m.Abstract || m.AbstractConcrete {
		return m.errorf("the model is abstract, so it has no rows of its own; add one of its descendants, as a whole")
	}
	u.scratch = c.fields(u.scratch)
	if err := c.applyDefaults(u.scratch); err != nil {
		return err
	}
	c.next = make([]any, len(m.columns))
	for i, column := range m.columns {
		stored, set, err := c.current(u.scratch, column)
		first := u.scratch[m.places[i][0]]
		switch {
		case err != nil:
		case m.unwritten[i]:
			stored = absent{}
		case column == m.discriminator && m.Identity != nil:
			stored, err = m.Identity, c.give(u.scratch, column, m.Identity)
		case column == m.discriminator && !set && len(m.base.identities)+len(m.base.unlinked) > 0:
			err = m.errorf("it has no polymorphic_identity, so no query could load its row; give it one, or add one of its descendants")
		case column == m.version && !m.VersionExternal:
			if stored, err = c.nextVersion(nil); err == nil {
				err = c.give(u.scratch, column, stored)
			}
		case column.is(u.db.dialect.numbered()):
			if u.db.dialect == MySQL && stored == int64(0) {
				stored = absent{} // MySQL numbers a zero too
			}
		case set:
		case column.is(mapping.ServerDefault) && !meansZero(first.(field)):
		case column.refers && !isPlain(first):
			stored = nil // not the row whose key is zero
		default:
			stored, err = first.(field).store()
		}
		if err != nil {
			return err
		}
		c.next[i] = stored
	}
	return nil
}

func (u *unitOfWork) planUpdate(c *change) error {
	m := c.mapper
	u.scratch = c.fields(u.scratch)
	c.next, c.dirty = slices.Clone(c.old), make([]bool, len(m.columns))
	for i := 0; c.modified && i < len(m.columns); i++ {
		stored, changed, err := c.current(u.scratch, m.columns[i])
		switch column := m.columns[i]; {
		case err != nil:
			return err
		case !changed:
		case m.unwritten[i]:
			return m.fieldError(column.name, errors.New("the database works it out, so it cannot be set; change the fields that it comes from"))
		case column == m.discriminator && m.Identity != nil:
			return m.fieldError(column.name, errors.New("it says which model the row is, so it cannot be changed; delete the object and add another"))
		case column == m.version && !m.VersionExternal:
			// The program says which version it has seen, as after a round trip through a form.
			c.old = slices.Clone(c.old)
			c.old[i] = stored
		default:
			c.next[i], c.dirty[i] = stored, true
		}
	}
	return nil
}

// row returns the values that an object has, or is about to have.
func (u *unitOfWork) row(in *instance) []any {
	if c := u.changeOf[in]; c != nil && c.next != nil {
		return c.next
	}
	return in.values
}

// copyKeys fills a row's foreign keys from the parents that it was linked to: those with post_update, or the others.
func (u *unitOfWork) copyKeys(c *change, postUpdate bool) error {
	for i := 0; c.notes != nil && i < len(c.links); i++ {
		l := c.links[i]
		if l.direct || !u.canWrite(l) || postUpdate && !u.isLate(l) {
			continue
		}
		late := !postUpdate && u.isLate(l)
		own := c.mapper.columnsOf(l.key.pairs, childSide)
		someNullable := slices.ContainsFunc(own, func(c *column) bool { return c.is(mapping.Nullable) })
		for j, column := range own {
			var value any
			switch {
			case late && c.kind != insertion:
				continue
			case l.parent != nil && !late:
				if value = u.row(l.parent)[l.parent.mapper.column(l.key.pairs[j][parentSide]).index]; isAbsent(value) {
					return c.mapper.errorf("%s needs a key that the %s does not have yet; tag the relationship post_update", l.key.name(), l.parent.mapper.name)
				}
			case someNullable && !column.is(mapping.Nullable):
				continue // another key may share it
			case slices.Contains(c.mapper.key, column):
				return c.mapper.errorf("it has lost its parent through %s, but %s is part of its key and cannot be NULL; "+
					"delete it, or give the relationship cascade:all,delete-orphan", l.key.name(), column.name)
			}
			c.next[column.index] = value
			if c.kind == update {
				c.dirty[column.index] = !sameStored(column.canonical(value), column.canonical(c.old[column.index]))
			}
			u.scratch = c.fields(u.scratch)
			if err := c.give(u.scratch, column, value); err != nil {
				return err
			}
		}
	}
	return nil
}

// isLate reports whether a link is written by an UPDATE after the INSERTs.
func (u *unitOfWork) isLate(l link) bool {
	if !l.key.postUpdate || l.parent == nil {
		return false
	}
	parent := u.changeOf[l.parent]
	return parent != nil && parent.kind == insertion
}

// store makes a written row the object's, and puts what the flush or the database made into its fields.
func (u *unitOfWork) store(c *change, made func(*column) bool) error {
	u.scratch = c.fields(u.scratch)
	for i, column := range c.mapper.columns {
		var err error
		switch places := c.mapper.places[i]; {
		case isAbsent(c.next[i]):
			if column.deferred() {
				err = c.give(u.scratch, column, absent{})
			}
		case made(column):
			err = c.give(u.scratch, column, c.next[i])
		case len(places) > 1:
			err = c.force(u.scratch, column, c.next[i])
		}
		if err != nil {
			return err
		}
	}
	if c.isNew() {
		c.inserted = true
	} else {
		c.keepCommitted()
		u.forget(c.instance)
	}
	c.values, c.written = c.next, true
	if other := u.identityMap(c.mapper).get(c.key()); other != nil && !other.isNew() {
		u.expunge(other) // its row must have been deleted from outside, or the database would have refused
	}
	u.remember(c.instance)
	return nil
}
