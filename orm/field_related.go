package orm

import (
	"maps"
	"reflect"
	"slices"
)

// A relatedField is a place in an object that holds other models. Each member is a pointer to the
// relationship's target, which may be embedded in the member's whole object.
type relatedField interface {
	IsLoaded() bool
	unload()
	pointer() any // to the value
	clear(capacity int)
	members(to []any) []any
	add(member any, key any) error // key is a stored value, and only a map needs it
	remove(unwanted func(member any) bool)
	target() reflect.Type
	kind() fieldKind
}

type fieldKind uint8

const (
	holdsOne fieldKind = iota
	holdsSlice
	holdsMap
)

type oneField[T any] struct{ *Mapped[*T] }

func (f oneField[T]) clear(int)            { f.Set(nil) }
func (f oneField[T]) target() reflect.Type { return reflect.TypeFor[*T]() }
func (f oneField[T]) kind() fieldKind      { return holdsOne }

func (f oneField[T]) members(to []any) []any {
	if f.value == nil {
		return to
	}
	return append(to, f.value)
}

func (f oneField[T]) add(member, _ any) error { //nolint:unparam // a map can fail
	f.Set(member.(*T))
	return nil
}

func (f oneField[T]) remove(unwanted func(any) bool) {
	if f.value != nil && unwanted(f.value) {
		f.Set(nil)
	}
}

type sliceField[S ~[]*T, T any] struct{ *Mapped[S] }

// clear makes a new slice, since the program may be ranging over the old one.
func (f sliceField[S, T]) clear(capacity int)   { f.Set(make(S, 0, capacity)) }
func (f sliceField[S, T]) target() reflect.Type { return reflect.TypeFor[*T]() }
func (f sliceField[S, T]) kind() fieldKind      { return holdsSlice }

func (f sliceField[S, T]) members(to []any) []any {
	for _, member := range f.value {
		if member != nil {
			to = append(to, member)
		}
	}
	return to
}

func (f sliceField[S, T]) add(member, _ any) error { //nolint:unparam // a map can fail
	f.Set(append(f.value, member.(*T)))
	return nil
}

func (f sliceField[S, T]) remove(unwanted func(any) bool) {
	f.Set(slices.DeleteFunc(slices.Clone(f.value), func(member *T) bool { return unwanted(member) }))
}

type mapField[M ~map[K]*T, K comparable, T any] struct{ *Mapped[M] }

// A keyedField is a relatedField that is a map.
type keyedField interface {
	at(key any) any
	entries(yield func(key field, member any))
}

func (f mapField[M, K, T]) clear(capacity int)   { f.Set(make(M, capacity)) }
func (f mapField[M, K, T]) target() reflect.Type { return reflect.TypeFor[*T]() }
func (f mapField[M, K, T]) kind() fieldKind      { return holdsMap }

func (f mapField[M, K, T]) members(to []any) []any {
	for _, member := range f.value {
		if member != nil {
			to = append(to, member)
		}
	}
	return to
}

func (f mapField[M, K, T]) add(member, key any) error {
	var k K
	if err := loadValue(&k, key); err != nil {
		return err
	}
	if f.value == nil {
		f.clear(1)
	}
	f.value[k] = member.(*T)
	return nil
}

func (f mapField[M, K, T]) at(key any) any {
	var k K
	if loadValue(&k, key) != nil || f.value[k] == nil {
		return nil
	}
	return f.value[k]
}

func (f mapField[M, K, T]) entries(yield func(key field, member any)) {
	for key, member := range f.value {
		if member != nil {
			yield(plainField[K]{&key}, member)
		}
	}
}

func (f mapField[M, K, T]) remove(unwanted func(any) bool) {
	maps.DeleteFunc(f.value, func(_ K, member *T) bool { return unwanted(member) })
}
