package orm

import (
	"database/sql"
	"reflect"
)

// A field is a place in an object that holds the value of a column. Stored values are those that a
// driver takes and returns.
type field interface {
	load(stored any) error
	store() (any, error)
	holds(stored any) bool
	isSet() bool
	IsLoaded() bool
	unload()
	reset()
	markSet()
	pointer() any // to the value
	blank() field // another of its type
}

func (m *Mapped[T]) load(stored any) error {
	if err := loadValue(&m.value, stored); err != nil {
		return err
	}
	m.set, m.absent = marked, 0
	return nil
}

func (m *Mapped[T]) store() (any, error)   { return storeValue(&m.value) }
func (m *Mapped[T]) holds(stored any) bool { return m.absent.on() || holdsValue(&m.value, stored) }
func (m *Mapped[T]) isSet() bool           { return m.set.on() }
func (m *Mapped[T]) unload()               { *m = Mapped[T]{absent: marked} }
func (m *Mapped[T]) reset()                { *m = Mapped[T]{} }
func (m *Mapped[T]) pointer() any          { return &m.value }
func (m *Mapped[T]) blank() field          { return new(Mapped[T]) }
func (m *Mapped[T]) mapped() *Mapped[T]    { return m }

// A plainField is a tagged field that is not a Mapped, and so has no marks.
type plainField[T any] struct{ value *T }

func (p plainField[T]) load(stored any) error { return loadValue(p.value, stored) }
func (p plainField[T]) store() (any, error)   { return storeValue(p.value) }
func (p plainField[T]) holds(stored any) bool { return holdsValue(p.value, stored) }
func (p plainField[T]) isSet() bool           { return !reflect.ValueOf(p.value).Elem().IsZero() }
func (p plainField[T]) IsLoaded() bool        { return true }
func (p plainField[T]) unload()               { p.reset() }
func (p plainField[T]) reset()                { *p.value = *new(T) }
func (p plainField[T]) markSet()              {}
func (p plainField[T]) pointer() any          { return p.value }
func (p plainField[T]) blank() field          { return new(Mapped[T]) }

// meansZero reports whether the zero may have been assigned, so that no default may replace it.
func (p plainField[T]) meansZero() bool { return isBasic(reflect.TypeFor[T]()) }

func isPlain(f any) bool {
	_, is := f.(interface{ meansZero() bool })
	return is
}

func meansZero(f field) bool {
	plain, ok := f.(interface{ meansZero() bool })
	return ok && plain.meansZero()
}

// A memberField is one member of a composite, whose field holds a C, a *C or a sql.Null[C].
type memberField[C any] struct {
	whole  field
	member func(*C) any
}

// get returns the member, or nil when the composite is NULL and create is false.
func (m memberField[C]) get(create bool) field {
	var composite *C
	switch whole := m.whole.pointer().(type) {
	case *C:
		composite = whole
	case **C:
		if *whole == nil && create {
			*whole = new(C)
		}
		composite = *whole
	case *sql.Null[C]:
		if whole.Valid = whole.Valid || create; whole.Valid {
			composite = &whole.V
		}
	}
	if composite == nil {
		return nil
	}
	return m.member(composite).(field)
}

func (m memberField[C]) load(stored any) error {
	m.markSet()
	_, required := m.whole.pointer().(*C)
	if stored != nil || required {
		return m.get(true).load(stored)
	}
	if member := m.get(false); member != nil {
		member.reset()
	}
	return nil
}

func (m *Mapped[T]) markSet() { m.set, m.absent = marked, 0 }

func (m memberField[C]) store() (any, error) {
	if member := m.get(false); member != nil {
		return member.store()
	}
	return nil, nil
}

func (m memberField[C]) holds(stored any) bool {
	if !m.whole.IsLoaded() {
		return true
	}
	if member := m.get(false); member != nil {
		return member.holds(stored)
	}
	return stored == nil
}

func (m memberField[C]) reset() {
	if member := m.get(false); member != nil {
		member.reset()
	}
}

func (m memberField[C]) isSet() bool    { return m.whole.isSet() }
func (m memberField[C]) IsLoaded() bool { return m.whole.IsLoaded() }
func (m memberField[C]) markSet()       { m.whole.markSet() }
func (m memberField[C]) unload()        { m.whole.unload() }
func (m memberField[C]) pointer() any   { return m.member(new(C)).(field).pointer() }
func (m memberField[C]) blank() field   { return m.member(new(C)).(field).blank() }
