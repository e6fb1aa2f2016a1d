package orm

import (
	"database/sql"
	"database/sql/driver"
	"math"
)

// A scalarField is a Mapped of a number or a text of any type, which generated code has named for the compiler.
// So it needs no reflection, except for what its codec declines: a value that does not fit, or a driver's rare spelling.
type scalarField[T any, C codec[T]] struct{ *Mapped[T] }

// A codec converts between a T and the stored form that drivers usually give it. Each method is false for anything else.
type codec[T any] interface {
	decode(stored any) (T, bool)
	encode(T) (any, bool)
	equal(value T, stored any) bool
}

// scalarOf returns the field of a Mapped of a Bare or of a pointer to one. A type that converts itself is left to do so.
func scalarOf[Bare, T any, C codec[T]](f mappedField[T]) any {
	switch any((*Bare)(nil)).(type) {
	case sql.Scanner, driver.Valuer:
		return f
	}
	return scalarField[T, C]{f.mapped()}
}

func (f scalarField[T, C]) load(stored any) error {
	var c C
	if value, ok := c.decode(stored); ok {
		f.Set(value)
		return nil
	}
	return f.Mapped.load(stored)
}

func (f scalarField[T, C]) store() (any, error) {
	var c C
	if stored, ok := c.encode(f.value); ok {
		return stored, nil
	}
	return f.Mapped.store()
}

func (f scalarField[T, C]) holds(stored any) bool {
	var c C
	return c.equal(f.value, stored) || f.Mapped.holds(stored)
}

type (
	anyInteger interface {
		~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
	}
	anyFloat interface{ ~float32 | ~float64 }
)

type integerCodec[T anyInteger] struct{}

func (c integerCodec[T]) decode(stored any) (T, bool) {
	n, _ := stored.(int64)
	return T(n), c.equal(T(n), stored)
}

func (integerCodec[T]) encode(value T) (any, bool) {
	return int64(value), (value < 0) == (int64(value) < 0)
}

func (integerCodec[T]) equal(value T, stored any) bool {
	n, ok := stored.(int64)
	return ok && int64(value) == n && (value < 0) == (n < 0)
}

type floatCodec[T anyFloat] struct{}

func (floatCodec[T]) decode(stored any) (T, bool) {
	n, ok := stored.(float64)
	return T(n), ok && !math.IsInf(float64(T(n)), 0)
}

func (floatCodec[T]) encode(value T) (any, bool) { return float64(value), true }

func (c floatCodec[T]) equal(value T, stored any) bool {
	n, ok := c.decode(stored)
	return ok && math.Float64bits(float64(n)) == math.Float64bits(float64(value)) // a zero has a sign
}

type textCodec[T ~string] struct{}

func (textCodec[T]) decode(stored any) (T, bool) {
	if data, ok := stored.([]byte); ok {
		return T(data), true
	}
	text, ok := stored.(string)
	return T(text), ok
}

func (textCodec[T]) encode(value T) (any, bool) { return string(value), true }

func (textCodec[T]) equal(value T, stored any) bool {
	if data, ok := stored.([]byte); ok {
		return string(value) == string(data)
	}
	text, ok := stored.(string)
	return ok && string(value) == text
}

type optionalCodec[T any, C codec[T]] struct{}

func (optionalCodec[T, C]) decode(stored any) (*T, bool) {
	if stored == nil {
		return nil, true
	}
	var c C
	value, ok := c.decode(stored)
	return &value, ok
}

func (optionalCodec[T, C]) encode(value *T) (any, bool) {
	if value == nil {
		return nil, true
	}
	var c C
	return c.encode(*value)
}

func (optionalCodec[T, C]) equal(value *T, stored any) bool {
	if value == nil {
		return stored == nil
	}
	var c C
	return c.equal(*value, stored)
}
