package orm

import (
	"database/sql/driver"
	"encoding/json"
	"reflect"
)

// Mapped is a model's attribute, and holds a T. It is a relationship when T is *Model, []*Model or
// map[K]*Model, and otherwise a column, which is NULL when T is optional: a pointer, a [database/sql.Null],
// a [database/sql.NullString] or one of its kin. The zero Mapped holds the zero T.
//
// A struct that embeds a Mapped is a column template: a type that carries the options of its tag to
// every field declared with it, and has the same methods.
type Mapped[T any] struct {
	value T
}

// Of returns a Mapped that holds value, for composite literals.
func Of[T any](value T) Mapped[T] { return Mapped[T]{value} }

// Get returns the value.
func (m Mapped[T]) Get() T { return m.value }

// Set replaces the value.
func (m *Mapped[T]) Set(value T) { m.value = value }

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
func (m Mapped[T]) Value() (driver.Value, error) { return encode(reflect.ValueOf(&m.value).Elem()) }

// Scan implements [database/sql.Scanner], and reads what Value writes. NULL is an error unless T is optional.
// After an error the value is unchanged.
func (m *Mapped[T]) Scan(src any) error {
	var value T
	if err := decode(reflect.ValueOf(&value).Elem(), src); err != nil {
		return scanError[T](err)
	}
	m.value = value
	return nil
}

// MarshalJSON writes the value as a T is written. A cycle of relationships is an error; tag one side
// `json:"-"` to break it.
func (m Mapped[T]) MarshalJSON() ([]byte, error) { return marshal(reflect.ValueOf(&m.value)) }

// UnmarshalJSON reads the value as a T is read.
func (m *Mapped[T]) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &m.value) }
