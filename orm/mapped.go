package orm

import (
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
)

// Mapped is a model's attribute, and holds a T. It is a relationship when T is *Model, []*Model or
// map[K]*Model, and otherwise a column, which is NULL when T is optional: a pointer, a [database/sql.Null],
// a [database/sql.NullString] or one of its kin. The zero Mapped holds the zero T.
//
// A struct that embeds a Mapped is a column template: a type that carries the options of its tag to
// every field declared with it, and has the same methods.
type Mapped[T any] struct {
	value       T
	set, absent mark
}

// A mark is a flag that ==, maps and reflect.DeepEqual do not see: the sign of a zero.
type mark float32

var marked = mark(math.Copysign(0, -1))

func (m mark) on() bool { return math.Float32bits(float32(m)) != 0 }

// Of returns a Mapped that holds value, for composite literals.
func Of[T any](value T) Mapped[T] { return Mapped[T]{value: value, set: marked} }

// Get returns the value. It panics on a relationship or a deferred field that is not loaded.
func (m Mapped[T]) Get() T {
	if m.absent.on() {
		panic(notLoaded[T]())
	}
	return m.value
}

func notLoaded[T any]() error {
	return fmt.Errorf("orm: this Mapped[%s] is not loaded; call the model's Load method for the field (LoadStaff for Staff), "+
		"or name the field in the query's Load; IsLoaded tells", reflect.TypeFor[T]())
}

// Set replaces the value. A session writes a field that was set, even to zero, in place of its default.
func (m *Mapped[T]) Set(value T) { m.value, m.set, m.absent = value, marked, 0 }

// IsLoaded reports whether [Mapped.Get] has a value to return. It is false for a relationship or a
// deferred field that a session has not loaded.
func (m Mapped[T]) IsLoaded() bool { return !m.absent.on() }

// Format implements [fmt.Formatter], and prints the value in braces.
func (m Mapped[T]) Format(state fmt.State, verb rune) {
	if verb == 'v' && state.Flag('#') {
		fmt.Fprintf(state, "%T{value:%#v}", m, m.value)
		return
	}
	fmt.Fprintf(state, fmt.FormatString(state, verb), struct{ value T }{m.value})
}

// IsZero reports whether the value is zero, by T's own IsZero method if it has one. It makes
// encoding/json's omitzero treat a Mapped as it would a T.
func (m Mapped[T]) IsZero() bool {
	value := reflect.ValueOf(&m.value).Elem()
	if zeroer, ok := as[interface{ IsZero() bool }](value); ok {
		return zeroer.IsZero()
	}
	return value.IsZero()
}

// Value implements [driver.Valuer]. A nil pointer is NULL, and a T with a Value method of its own
// encodes itself. Basic types, bytes and [time.Time] go to the driver as they are; any other slice,
// map or struct goes as JSON text. An ARRAY or INTERVAL column needs a T that encodes itself.
func (m Mapped[T]) Value() (driver.Value, error) {
	if m.absent.on() {
		return nil, notLoaded[T]()
	}
	return encode(reflect.ValueOf(&m.value).Elem())
}

// Scan implements [database/sql.Scanner], and reads what Value writes. NULL is an error unless T is optional.
// After an error the value is unchanged.
func (m *Mapped[T]) Scan(src any) error {
	var value T
	if err := decode(reflect.ValueOf(&value).Elem(), src); err != nil {
		return scanError[T](err)
	}
	m.Set(value)
	return nil
}

// MarshalJSON writes the value as a T is written. A cycle of relationships is an error; tag one side
// `json:"-"` to break it. A value that is not loaded is null.
func (m Mapped[T]) MarshalJSON() ([]byte, error) {
	if m.absent.on() {
		return []byte("null"), nil
	}
	return marshal(reflect.ValueOf(&m.value))
}

// UnmarshalJSON reads the value as a T is read. A null leaves a value that is not loaded as it is.
func (m *Mapped[T]) UnmarshalJSON(data []byte) error {
	null := string(data) == "null"
	if null && m.absent.on() {
		return nil
	}
	if err := json.Unmarshal(data, &m.value); err != nil {
		return err
	}
	if !null || canBeNull(reflect.TypeFor[T]()) {
		m.set, m.absent = marked, 0
	}
	return nil
}
