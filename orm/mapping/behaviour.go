package mapping

import (
	"crypto/rand"
	"time"
)

// Constant is a default that never changes.
func Constant(value any) func() any { return func() any { return value } }

// Call is a default that a function gives.
func Call[T any](function func() T) func() any { return func() any { return function() } }

// Now is the default now(). No database keeps more than microseconds.
func Now() any { return time.Now().UTC().Truncate(time.Microsecond) }

// A UUID goes into a field as its bytes, or as text.
type UUID [16]byte

// NewUUID is the default uuid(), of version 4.
func NewUUID() any {
	var id UUID
	_, _ = rand.Read(id[:]) // it never fails
	id[6], id[8] = id[6]&0x0f|0x40, id[8]&0x3f|0x80
	return id
}

// A Validator checks the value of a field, and may replace it.
type Validator struct {
	Field string
	Check func(object, value any) error // value points to what the field holds
}

// Validates describes a method that validates a field.
func Validates[M, T any](field string, method func(*M, T) (T, error)) Validator {
	return Validator{field, func(object, value any) error {
		valid, err := method(object.(*M), *value.(*T))
		if err == nil {
			*value.(*T) = valid
		}
		return err
	}}
}

// Versions describes a method that gives a version from the one before.
func Versions[M, T any](method func(*M, T) T) func(object, value any) {
	return func(object, value any) { *value.(*T) = method(object.(*M), *value.(*T)) }
}
