package orm

import (
	"bytes"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"reflect"
)

// Union2 holds an A, a B or, when it is zero, nothing. A [TypeMap] entry for a union applies to every
// union with the same members, in any order.
//
// In a database and in JSON a union is the JSON of its member, and null when it holds nothing. It is
// read into the first member that the JSON fits, so put int before float64. A NULL column needs a
// pointer to a union.
type Union2[A, B any] struct {
	member any
}

// Get returns the member that the union holds, or nil.
func (u Union2[A, B]) Get() any { return u.member }

// SetA makes the union hold an A.
func (u *Union2[A, B]) SetA(value A) { u.member = value }

// SetB makes the union hold a B.
func (u *Union2[A, B]) SetB(value B) { u.member = value }

// IsZero reports whether the union holds nothing.
func (u Union2[A, B]) IsZero() bool { return u.member == nil }

// Value implements [driver.Valuer].
func (u Union2[A, B]) Value() (driver.Value, error) { return jsonText(u.MarshalJSON()) }

// Scan implements [database/sql.Scanner].
func (u *Union2[A, B]) Scan(src any) error { return scanUnion(u, src) }

// MarshalJSON implements [json.Marshaler].
func (u Union2[A, B]) MarshalJSON() ([]byte, error) { return marshalMember(u.member) }

// UnmarshalJSON implements [json.Unmarshaler].
func (u *Union2[A, B]) UnmarshalJSON(data []byte) error {
	return unmarshalMember(data, &u.member, reflect.TypeFor[A](), reflect.TypeFor[B]())
}

// Union3 is a [Union2] with three members.
type Union3[A, B, C any] struct {
	member any
}

// Get returns the member that the union holds, or nil.
func (u Union3[A, B, C]) Get() any { return u.member }

// SetA makes the union hold an A.
func (u *Union3[A, B, C]) SetA(value A) { u.member = value }

// SetB makes the union hold a B.
func (u *Union3[A, B, C]) SetB(value B) { u.member = value }

// SetC makes the union hold a C.
func (u *Union3[A, B, C]) SetC(value C) { u.member = value }

// IsZero reports whether the union holds nothing.
func (u Union3[A, B, C]) IsZero() bool { return u.member == nil }

// Value implements [driver.Valuer].
func (u Union3[A, B, C]) Value() (driver.Value, error) { return jsonText(u.MarshalJSON()) }

// Scan implements [database/sql.Scanner].
func (u *Union3[A, B, C]) Scan(src any) error { return scanUnion(u, src) }

// MarshalJSON implements [json.Marshaler].
func (u Union3[A, B, C]) MarshalJSON() ([]byte, error) { return marshalMember(u.member) }

// UnmarshalJSON implements [json.Unmarshaler].
func (u *Union3[A, B, C]) UnmarshalJSON(data []byte) error {
	return unmarshalMember(data, &u.member, reflect.TypeFor[A](), reflect.TypeFor[B](), reflect.TypeFor[C]())
}

// Union4 is a [Union2] with four members.
type Union4[A, B, C, D any] struct {
	member any
}

// Get returns the member that the union holds, or nil.
func (u Union4[A, B, C, D]) Get() any { return u.member }

// SetA makes the union hold an A.
func (u *Union4[A, B, C, D]) SetA(value A) { u.member = value }

// SetB makes the union hold a B.
func (u *Union4[A, B, C, D]) SetB(value B) { u.member = value }

// SetC makes the union hold a C.
func (u *Union4[A, B, C, D]) SetC(value C) { u.member = value }

// SetD makes the union hold a D.
func (u *Union4[A, B, C, D]) SetD(value D) { u.member = value }

// IsZero reports whether the union holds nothing.
func (u Union4[A, B, C, D]) IsZero() bool { return u.member == nil }

// Value implements [driver.Valuer].
func (u Union4[A, B, C, D]) Value() (driver.Value, error) { return jsonText(u.MarshalJSON()) }

// Scan implements [database/sql.Scanner].
func (u *Union4[A, B, C, D]) Scan(src any) error { return scanUnion(u, src) }

// MarshalJSON implements [json.Marshaler].
func (u Union4[A, B, C, D]) MarshalJSON() ([]byte, error) { return marshalMember(u.member) }

// UnmarshalJSON implements [json.Unmarshaler].
func (u *Union4[A, B, C, D]) UnmarshalJSON(data []byte) error {
	return unmarshalMember(data, &u.member, reflect.TypeFor[A](), reflect.TypeFor[B](), reflect.TypeFor[C](), reflect.TypeFor[D]())
}

func scanUnion(union json.Unmarshaler, src any) error {
	if src == nil {
		return errNull
	}
	return decodeJSON(union, src)
}

// marshalMember writes a member through a pointer, so that methods of the pointer count.
func marshalMember(member any) ([]byte, error) {
	if member == nil {
		return []byte("null"), nil
	}
	pointer := reflect.New(reflect.TypeOf(member))
	pointer.Elem().Set(reflect.ValueOf(member))
	return marshal(pointer)
}

// unmarshalMember sets member to the first of the types that data fits. Any object fits any struct,
// so one that has a field for every key goes before the others.
func unmarshalMember(data []byte, member *any, types ...reflect.Type) error {
	if string(bytes.TrimSpace(data)) == "null" {
		*member = nil
		return nil
	}
	for _, exact := range []bool{true, false} {
		for _, t := range types {
			pointer, decoder := reflect.New(t), json.NewDecoder(bytes.NewReader(data))
			if exact {
				decoder.DisallowUnknownFields()
			}
			if decoder.Decode(pointer.Interface()) == nil && !decoder.More() {
				*member = pointer.Elem().Interface()
				return nil
			}
		}
	}
	return fmt.Errorf("orm: the JSON fits none of the union's members %v", types)
}
