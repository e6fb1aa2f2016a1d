package orm

import (
	"bytes"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"reflect"
	"runtime"
)

var errCycle = errors.New("orm: the value refers to itself; tag one side of the relationship `json:\"-\"`")

// suspectDepth is the number of stack frames beyond which marshal looks for a cycle.
const suspectDepth = 1000

// marshal is json.Marshal for a value inside a MarshalJSON method. encoding/json forgets what it has
// seen at each such method, so a cycle through one would overflow the stack. Like encoding/json, this
// looks for one only once it is deep, which keeps the usual case fast.
func marshal(pointer reflect.Value) ([]byte, error) {
	var frame [1]uintptr
	if !isBasic(pointer.Type().Elem()) && runtime.Callers(suspectDepth, frame[:]) > 0 && (visits{}).cyclic(pointer) {
		return nil, errCycle
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // the outer encoder escapes, unless it was told not to
	switch err := encoder.Encode(pointer.Interface()); {
	case errors.Is(err, errCycle):
		return nil, errCycle // without a wrapper from each level
	case err != nil:
		return nil, err
	}
	return bytes.TrimSuffix(text.Bytes(), []byte("\n")), nil
}

// jsonText makes JSON a string, because MySQL and SQLite do not take bytes for JSON.
func jsonText(data []byte, err error) (driver.Value, error) {
	if err != nil {
		return nil, err
	}
	return string(data), nil
}

func decodeJSON(target, src any) error {
	switch src := src.(type) {
	case []byte:
		return json.Unmarshal(src, target)
	case string:
		return json.Unmarshal([]byte(src), target)
	}
	// SQLite returns a document that is one number as that number.
	data, err := json.Marshal(src)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, target)
}

type reference struct {
	address uintptr
	length  int
	typ     reflect.Type
}

// visits has each reference that was reached: true while its contents are being walked.
type visits map[reference]bool

// cyclic reports whether the JSON of v could go on for ever.
func (seen visits) cyclic(v reflect.Value) bool {
	if kind := v.Kind(); kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Slice {
		key := reference{address: v.Pointer(), typ: v.Type()}
		if kind == reflect.Slice {
			key.length = v.Len()
		}
		if open, ok := seen[key]; ok {
			return open
		}
		seen[key] = true
		defer func() { seen[key] = false }()
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return seen.cyclic(v.Elem())
	case reflect.Slice, reflect.Array, reflect.Map:
		return !isBasic(v.Type().Elem()) && seen.cyclicElement(v)
	case reflect.Struct:
		return seen.cyclicField(v)
	}
	return false
}

func (seen visits) cyclicElement(v reflect.Value) bool {
	for _, element := range v.Seq2() {
		if seen.cyclic(element) {
			return true
		}
	}
	return false
}

func (seen visits) cyclicField(v reflect.Value) bool {
	// A Marshaler, as Mapped is, may write any of its fields.
	custom := reflect.PointerTo(v.Type()).Implements(reflect.TypeFor[json.Marshaler]())
	for i := range v.NumField() {
		field := v.Type().Field(i)
		written := (field.IsExported() || field.Anonymous) && field.Tag.Get("json") != "-"
		if (custom || written) && seen.cyclic(v.Field(i)) {
			return true
		}
	}
	return false
}
