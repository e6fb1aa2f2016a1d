package orm

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"time"
)

var (
	timeType = reflect.TypeFor[time.Time]()
	rawType  = reflect.TypeFor[json.RawMessage]()

	errNull  = errors.New("the column is NULL; use a pointer or sql.Null")
	errRange = errors.New("the value is out of range")
)

func scanError[T any](cause error) error {
	return fmt.Errorf("orm: cannot scan into %s: %w", reflect.TypeFor[T](), cause)
}

// as returns an addressable value as an I, through a pointer to it if need be. A nil is no I, because
// its methods could panic.
func as[I any](v reflect.Value) (I, bool) {
	if v.Kind() != reflect.Pointer && v.Kind() != reflect.Interface || v.IsNil() {
		v = v.Addr()
	}
	i, ok := v.Interface().(I)
	return i, ok
}

// isNull reports whether t is a sql.Null[T], whose own methods know nothing of JSON.
func isNull(t reflect.Type) bool {
	return t.PkgPath() == "database/sql" && strings.HasPrefix(t.Name(), "Null[")
}

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8 && t != rawType
}

func isTime(t reflect.Type) bool { return t.Kind() == reflect.Struct && t.ConvertibleTo(timeType) }

func isBasic(t reflect.Type) bool {
	return reflect.Bool <= t.Kind() && t.Kind() <= reflect.Float64 || t.Kind() == reflect.String
}

// storedAs has, for a defined type that lacks the methods of its original, the pointer type of that.
var storedAs sync.Map

// asOriginal returns an addressable value as the type that it is stored as, if that is another.
func asOriginal(v reflect.Value) (reflect.Value, bool) {
	if !isBasic(v.Type()) {
		if pointer, ok := storedAs.Load(v.Type()); ok {
			return v.Addr().Convert(pointer.(reflect.Type)).Elem(), true
		}
	}
	return v, false
}

// encode returns what the driver gets for an addressable value.
func encode(v reflect.Value) (driver.Value, error) {
	t := v.Type()
	switch {
	case t.Kind() == reflect.Pointer && v.IsNil(), isNull(t) && !v.FieldByName("Valid").Bool():
		return nil, nil
	case t.Kind() == reflect.Pointer:
		return encode(v.Elem())
	case isNull(t):
		return encode(v.FieldByName("V"))
	}
	if valuer, ok := as[driver.Valuer](v); ok {
		return valuer.Value()
	}
	if original, ok := asOriginal(v); ok {
		return encode(original)
	}
	switch {
	case t.Kind() == reflect.Uint: // the default converter would let a large one turn negative
		return driver.DefaultParameterConverter.ConvertValue(v.Uint())
	case isBasic(t):
		return driver.DefaultParameterConverter.ConvertValue(v.Interface())
	case isBytes(t) && v.IsNil():
		return []byte{}, nil // drivers take a nil slice for NULL
	case isBytes(t):
		return v.Bytes(), nil
	case isTime(t):
		return v.Convert(timeType).Interface(), nil
	}
	return jsonText(marshal(v.Addr()))
}

// decode fills an addressable zero value from what the driver returned.
func decode(v reflect.Value, src any) error {
	t := v.Type()
	switch optional := t.Kind() == reflect.Pointer || isNull(t); {
	case optional && src == nil:
		return nil
	case t.Kind() == reflect.Pointer:
		v.Set(reflect.New(t.Elem()))
		return decode(v.Elem(), src)
	case optional:
		v.FieldByName("Valid").SetBool(true)
		return decode(v.FieldByName("V"), src)
	}
	if scanner, ok := as[sql.Scanner](v); ok {
		if err := scanner.Scan(src); err != nil || src != nil {
			return err
		}
		return checkHoldsNull(v)
	}
	if original, ok := asOriginal(v); ok {
		return decode(original, src)
	}
	switch {
	case src == nil:
		return errNull
	case t.Kind() == reflect.Int64 && decodeDuration(v, src):
		return nil
	case isBasic(t):
		return decodeBasic(v, src)
	case isBytes(t):
		return convert(src, v.SetBytes)
	case isTime(t):
		moment, err := decodeTime(src)
		v.Set(reflect.ValueOf(moment).Convert(t))
		return err
	}
	if document, ok := arrayAsJSON(t, src); ok {
		src = document
	}
	return decodeJSON(v.Addr().Interface(), src)
}

// checkHoldsNull fails when a Scanner took NULL for some value, as a UUID takes it for zeros.
func checkHoldsNull(v reflect.Value) error {
	if valuer, ok := as[driver.Valuer](v); ok {
		if value, err := valuer.Value(); err != nil || value != nil {
			return errNull
		}
	}
	return nil
}

// convert passes src to set after database/sql's own conversion, which also copies bytes.
func convert[T any](src any, set func(T)) error {
	var converted sql.Null[T]
	err := converted.Scan(src)
	set(converted.V)
	return err
}

func convertNumber[T any](src any, set func(T), overflows func(T) bool) error {
	var number T
	if err := convert(src, func(converted T) { number = converted }); err != nil {
		return err
	}
	if overflows(number) {
		return fmt.Errorf("%w: %v", errRange, number)
	}
	set(number)
	return nil
}

func decodeBasic(v reflect.Value, src any) error {
	switch {
	case v.CanInt():
		return convertNumber(src, v.SetInt, v.OverflowInt)
	case v.CanUint():
		return convertNumber(src, v.SetUint, v.OverflowUint)
	case v.CanFloat():
		return convertNumber(src, v.SetFloat, v.OverflowFloat)
	case v.Kind() == reflect.Bool:
		return convert(src, v.SetBool)
	}
	return convert(src, v.SetString)
}

// timeLayouts are the forms in which drivers return a time whose column's type they do not know.
var timeLayouts = []string{
	time.RFC3339, "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05 -0700 MST",
	time.DateTime, "2006-01-02T15:04:05", time.DateOnly, time.TimeOnly,
}

func decodeTime(src any) (time.Time, error) {
	if moment, ok := src.(time.Time); ok {
		return moment, nil
	}
	var text string
	if err := convert(src, func(s string) { text = s }); err != nil {
		return time.Time{}, err
	}
	text, _, _ = strings.Cut(text, " m=") // the monotonic reading of Time.String
	for _, layout := range timeLayouts {
		if moment, err := time.Parse(layout, text); err == nil {
			return moment, nil
		}
	}
	return time.Time{}, fmt.Errorf("%q is not a time", text)
}
