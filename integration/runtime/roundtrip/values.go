package roundtrip

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

var (
	timeType    = reflect.TypeFor[time.Time]()
	decimalType = reflect.TypeFor[decimal.Decimal]()
)

// sample gives a value one that its column can hold exactly. Numbers grow, so they are unique and suit most checks.
func (r *run) sample(v reflect.Value, f Field) {
	r.count++
	n, t := r.count, v.Type()
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		v.Set(reflect.New(t.Elem()))
		r.sample(v.Elem(), f)
	case v.Addr().MethodByName("SetA").IsValid(): // a union
		set := v.Addr().MethodByName("SetA")
		member := reflect.New(set.Type().In(0)).Elem()
		r.sample(member, Field{})
		set.Call([]reflect.Value{member})
	case kind == reflect.Struct && t.ConvertibleTo(timeType):
		v.Set(reflect.ValueOf(sampleTime(n, f.Type)).Convert(t))
	case kind == reflect.Struct && t.ConvertibleTo(decimalType):
		v.Set(reflect.ValueOf(decimal.NewFromInt(int64(n))).Convert(t))
	case t == reflect.TypeFor[time.Duration]():
		v.SetInt(int64(time.Duration(n) * (7*time.Hour + time.Second)))
	case t == reflect.TypeFor[json.RawMessage]():
		v.SetBytes(fmt.Appendf(nil, "[%d]", n))
	case kind == reflect.Struct:
		for i := range t.NumField() {
			if t.Field(i).Name == "Valid" {
				v.Field(i).SetBool(true)
			} else if t.Field(i).IsExported() && t.Field(i).Tag.Get("orm") != "-" {
				r.sample(v.Field(i), f)
			}
		}
	case kind == reflect.Slice, kind == reflect.Array:
		if kind == reflect.Slice {
			v.Set(reflect.MakeSlice(t, 2, 2))
		}
		for i := range v.Len() {
			r.sample(v.Index(i), f)
		}
	case kind == reflect.Map:
		key, element := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
		r.sample(key, Field{})
		r.sample(element, Field{})
		v.Set(reflect.MakeMap(t))
		v.SetMapIndex(key, element)
	case kind == reflect.Interface:
		v.Set(reflect.ValueOf(sampleText(n, f)))
	case kind == reflect.String:
		v.SetString(sampleText(n, f))
	case kind == reflect.Bool:
		v.SetBool(!v.Bool() && n%3 > 0)
	case t.Size() == 1:
		v.Set(reflect.ValueOf(n % 128).Convert(t))
	default:
		v.Set(reflect.ValueOf(n).Convert(t))
	}
}

func sampleTime(n int, sqlType string) time.Time {
	switch word, _, _ := strings.Cut(sqlType, " "); word {
	case "DATE":
		return time.Date(2020, 1, n, 0, 0, 0, 0, time.UTC)
	case "TIME":
		return time.Date(0, 1, 1, 1, 0, n, 0, time.UTC)
	}
	return time.Date(2020, 1, n, 3, 4, 5, 0, time.FixedZone("", -5*60*60))
}

func sampleText(n int, f Field) string {
	switch {
	case f.Labels != nil:
		return f.Labels[n%len(f.Labels)]
	case f.Type == "UUID", f.Type == "CHAR(36)":
		return fmt.Sprintf("00000000-0000-4000-8000-%012d", n)
	case f.Type == "INET":
		return fmt.Sprintf("192.0.2.%d", n%256)
	case f.Type == "tsvector":
		return fmt.Sprintf("'w%d'", n)
	case strings.HasSuffix(f.Type, "[]"):
		return fmt.Sprintf(`%d "a", {b}\ NULL`, n)
	}
	var width int
	_, _ = fmt.Sscanf(f.Type, "CHAR(%d)", &width) // PostgreSQL pads it
	word := strconv.FormatInt(int64(n), 36)
	return strings.Repeat("z", max(width-len(word), 0)) + word
}

// text spells equal values alike.
func text(v reflect.Value) string {
	switch kind := v.Kind(); {
	case kind == reflect.Pointer && !v.IsNil():
		return text(v.Elem())
	case kind == reflect.Struct && v.CanConvert(timeType):
		return v.Convert(timeType).Interface().(time.Time).UTC().String()
	case kind == reflect.Struct && v.CanConvert(decimalType):
		return v.Convert(decimalType).Interface().(decimal.Decimal).String()
	case kind == reflect.Struct && v.NumField() > 0 && v.Type().Field(0).IsExported():
		var members []string
		for i := range v.NumField() {
			if v.Type().Field(i).IsExported() {
				members = append(members, text(v.Field(i)))
			}
		}
		return fmt.Sprint(members)
	}
	return fmt.Sprint(v.Interface())
}
