package orm

import (
	"bytes"
	"database/sql"
	"math"
	"reflect"
	"time"
)

// loadValue decodes a stored value into what target points to. The usual types need no reflection.
func loadValue(target, stored any) error {
	done := false
	switch target := target.(type) {
	case *int:
		if n, ok := stored.(int64); ok && int64(int(n)) == n {
			*target, done = int(n), true
		}
	case **int:
		if n, ok := stored.(int64); ok && int64(int(n)) == n {
			value := int(n)
			*target, done = &value, true
		}
	case *string:
		if data, ok := stored.([]byte); ok {
			*target, done = string(data), true
		} else {
			done = loadExact(target, stored)
		}
	case *int64:
		done = loadExact(target, stored)
	case *float64:
		done = loadExact(target, stored)
	case *bool:
		done = loadExact(target, stored)
	case *time.Time:
		done = loadExact(target, stored)
	case **string:
		done = loadOptional(target, stored)
	case **int64:
		done = loadOptional(target, stored)
	case **float64:
		done = loadOptional(target, stored)
	case **bool:
		done = loadOptional(target, stored)
	case **time.Time:
		done = loadOptional(target, stored)
	}
	if done {
		return nil
	}
	return loadAny(reflect.ValueOf(target).Elem(), stored)
}

func loadExact[T any](target *T, stored any) bool {
	value, ok := stored.(T)
	if ok {
		*target = value
	}
	return ok
}

func loadOptional[T any](target **T, stored any) bool {
	if stored == nil {
		*target = nil
		return true
	}
	if _, ok := stored.(T); !ok {
		return false
	}
	value := stored.(T)
	*target = &value
	return true
}

func loadAny(target reflect.Value, stored any) error {
	if _, scans := target.Addr().Interface().(sql.Scanner); !scans {
		switch stored := stored.(type) {
		case nil:
			if target.Kind() == reflect.Pointer {
				target.SetZero()
				return nil
			}
		case string:
			if target.Kind() == reflect.String {
				target.SetString(stored)
				return nil
			}
		case int64:
			if target.CanInt() && !target.OverflowInt(stored) {
				target.SetInt(stored)
				return nil
			}
		}
	}
	if data, ok := stored.([]byte); ok {
		stored = bytes.Clone(data) // a Scanner may keep it, and the session compares with it later
	}
	value := reflect.New(target.Type()).Elem()
	if err := decode(value, stored); err != nil {
		return err
	}
	target.Set(value)
	return nil
}

func storeValue(source any) (any, error) {
	switch source := source.(type) {
	case *int:
		return int64(*source), nil
	case *int64:
		return *source, nil
	case *string:
		return *source, nil
	case *bool:
		return *source, nil
	case *float64:
		return *source, nil
	case *time.Time:
		return *source, nil
	}
	stored, err := encode(reflect.ValueOf(source).Elem())
	if data, ok := stored.([]byte); ok {
		return bytes.Clone(data), err
	}
	return stored, err
}

// holdsValue reports whether a value is still the one that was loaded or written.
func holdsValue(value, stored any) bool {
	switch value := value.(type) {
	case *int:
		if n, ok := stored.(int64); ok {
			return int64(*value) == n
		}
	case *int64:
		if n, ok := stored.(int64); ok {
			return *value == n
		}
	case *string:
		return sameText(*value, stored)
	case **string:
		if *value == nil || stored == nil {
			return *value == nil && stored == nil
		}
		return sameText(**value, stored)
	case **int:
		if n, ok := stored.(int64); ok {
			return *value != nil && int64(**value) == n
		}
	case *bool:
		if b, ok := stored.(bool); ok {
			return *value == b
		}
	case *float64:
		if f, ok := stored.(float64); ok {
			return math.Float64bits(*value) == math.Float64bits(f)
		}
	case *time.Time:
		if t, ok := stored.(time.Time); ok {
			return value.Equal(t)
		}
	}
	return holdsAny(reflect.ValueOf(value).Elem(), stored)
}

func sameText(text string, stored any) bool {
	switch stored := stored.(type) {
	case string:
		return text == stored
	case []byte:
		return text == string(stored)
	}
	boxed := text // only this path allocates
	return holdsAny(reflect.ValueOf(&boxed).Elem(), stored)
}

func holdsAny(value reflect.Value, stored any) bool {
	if stored == nil && value.IsZero() {
		return true
	}
	if text, ok := stored.(string); ok && value.Kind() == reflect.String {
		if _, scans := value.Addr().Interface().(sql.Scanner); !scans {
			return value.String() == text
		}
	}
	now, err := encode(value)
	if err != nil || (now == nil) != (stored == nil) {
		return false
	}
	if sameStored(now, stored) {
		return true
	}
	// The database may spell the value in its own way, and a Value method differently each time.
	before := reflect.New(value.Type()).Elem()
	if loadAny(before, stored) != nil {
		return false
	}
	then, err := encode(before)
	return err == nil && sameStored(now, then) || reflect.DeepEqual(before.Interface(), value.Interface())
}

// sameStored compares two values in the form that drivers use.
func sameStored(a, b any) bool {
	switch a := a.(type) {
	case nil, int64, string, bool:
		return a == b
	case []byte:
		b, ok := b.([]byte)
		return ok && bytes.Equal(a, b)
	case time.Time:
		b, ok := b.(time.Time)
		return ok && a.Equal(b)
	case float64:
		b, ok := b.(float64)
		return ok && math.Float64bits(a) == math.Float64bits(b)
	}
	return reflect.DeepEqual(a, b)
}

func canBeNull(t reflect.Type) bool {
	if t.Kind() == reflect.Struct {
		_, hasValid := t.FieldByName("Valid")
		return hasValid
	}
	return !isBasic(t) && t.Kind() != reflect.Array
}
