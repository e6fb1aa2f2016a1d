package orm

import "time"

// Most fields have one of a few types. For those, one switch does the work of the field interface and of the generic
// code behind it, which a load or a flush would otherwise go through for every value.

// loadCommon is a field's load. It is false, and does nothing, unless the field and the value are of the usual types.
func loadCommon(f, stored any) bool {
	switch f := f.(type) {
	case *Mapped[string]:
		return setExact(f, stored)
	case *Mapped[int64]:
		return setExact(f, stored)
	case *Mapped[bool]:
		return setExact(f, stored)
	case *Mapped[float64]:
		return setExact(f, stored)
	case *Mapped[time.Time]:
		return setExact(f, stored)
	case *Mapped[int]:
		if n, ok := stored.(int64); ok && int64(int(n)) == n {
			f.Set(int(n))
			return true
		}
	}
	return false
}

func setExact[T any](f *Mapped[T], stored any) bool {
	value, ok := stored.(T)
	if ok {
		f.Set(value)
	}
	return ok
}

// storeCommon is a field's store. It is nil unless the field is of a usual type, and is set.
func storeCommon(f any) any {
	switch f := f.(type) {
	case *Mapped[string]:
		return storeExact(f)
	case *Mapped[int64]:
		return storeExact(f)
	case *Mapped[bool]:
		return storeExact(f)
	case *Mapped[float64]:
		return storeExact(f)
	case *Mapped[time.Time]:
		return storeExact(f)
	case *Mapped[int]:
		if f.set.on() {
			return int64(f.value)
		}
	}
	return nil
}

func storeExact[T any](f *Mapped[T]) any {
	if !f.set.on() {
		return nil
	}
	return f.value
}

// holdsCommon is true only where a field's holds is. It is false unless the field and the value are of the usual types.
func holdsCommon(f, stored any) bool {
	switch f := f.(type) {
	case *Mapped[string]:
		return holdsExact(f, stored)
	case *Mapped[int64]:
		return holdsExact(f, stored)
	case *Mapped[bool]:
		return holdsExact(f, stored)
	case *Mapped[float64]:
		return f.value != 0 && holdsExact(f, stored) // a zero has a sign
	case *Mapped[time.Time]:
		return holdsExact(f, stored)
	case *Mapped[int]:
		n, ok := stored.(int64)
		return ok && int64(f.value) == n
	}
	return false
}

func holdsExact[T comparable](f *Mapped[T], stored any) bool {
	value, ok := stored.(T)
	return ok && f.value == value
}
