package orm

import (
	"reflect"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A Change is a column whose value differs from the database's.
type Change struct {
	Field string // Place.X for a member of a composite

	// Old and New are of the field's type. Old is nil for a new object, and for a deferred field that was not
	// loaded. New is nil for a foreign key whose parent has no key yet.
	Old, New any
}

// Changes returns the columns of an object that the next flush will write: those that were changed, and the
// foreign keys of changed relationships. In AfterInsert and AfterUpdate it returns those that were written.
func Changes(object Model) []Change {
	in, err := instanceOf(object)
	if err != nil {
		return nil // the flush reports it
	}
	var changes []Change
	for _, c := range in.changes() {
		changes = append(changes, Change{c.name, c.typed(c.old), c.typed(c.new)})
	}
	return changes
}

// Previous returns the value that one of an object's fields had, and whether it is among the object's [Changes].
//
//	if old, changed := orm.Previous(e, &e.Salary); changed && e.Salary.Get() < old { … }
func Previous[T any](object Model, of *Mapped[T]) (previous T, changed bool) {
	in, err := instanceOf(object)
	if err != nil {
		return previous, false
	}
	m, before := in.mapper, &instance{mapper: in.mapper, object: in.mapper.newObject()}
	fields, oldFields := in.fields(nil), before.fields(nil)
	for name, place := range m.placeOf {
		if fields[place].(field).pointer() != any(&of.value) {
			continue
		}
		before.values = make([]any, len(m.columns))
		for _, c := range m.columnsNamed(name) {
			if !in.isNew() {
				before.values[c.index] = in.values[c.index]
			}
			for _, change := range in.changes() {
				if change.column == c {
					before.values[c.index], changed = change.old, true
				}
			}
			if stored := before.values[c.index]; stored != nil && !isAbsent(stored) {
				_ = before.assign(oldFields, c, stored) // the field has held it
			}
		}
		return *oldFields[place].(field).pointer().(*T), changed
	}
	return previous, false
}

// A columnChange is a Change with stored values, which are absent when they are not known.
type columnChange struct {
	*column
	old, new any
}

func (in *instance) changes() (changes []columnChange) {
	before, fields := in.values, in.fields(nil)
	var written *change
	if in.notes != nil && in.written != nil {
		written, before = in.written, in.written.old
	}
	for i, c := range in.mapper.columns {
		change, changed := columnChange{c, absent{}, absent{}}, false
		if before != nil {
			change.old = before[i]
		}
		if written != nil {
			change.new = in.values[i]
			changed = !isAbsent(change.new) && !sameStored(c.canonical(change.old), c.canonical(change.new))
		} else if key, linked := in.linkedValue(c); linked {
			change.new, changed = key, isAbsent(key) || !sameStored(c.canonical(change.old), c.canonical(key))
		} else {
			change.new, changed, _ = in.current(fields, c) // the flush reports an error
		}
		if changed {
			changes = append(changes, change)
		}
	}
	return changes
}

// linkedValue returns the value that a changed relationship gives to a column, if one does.
func (in *instance) linkedValue(c *column) (stored any, linked bool) {
	for i := 0; in.notes != nil && i < len(in.links); i++ {
		l := in.links[i]
		switch j := slices.Index(in.mapper.columnsOf(l.key.pairs, childSide), c); {
		case j < 0 || l.direct || l.parent == nil && !c.is(mapping.Nullable):
		case l.parent == nil:
			return nil, true
		default:
			stored, _, _ = l.parent.current(l.parent.fields(nil), l.parent.mapper.column(l.key.pairs[j][parentSide]))
			return stored, true
		}
	}
	return nil, false
}

// typed returns a stored value as the column's field holds it, or nil.
func (c *column) typed(stored any) any {
	if f := c.blank(); !isAbsent(stored) && f.load(stored) == nil {
		return reflect.ValueOf(f.pointer()).Elem().Interface()
	}
	return nil
}
