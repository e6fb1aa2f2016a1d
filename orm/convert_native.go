package orm

import (
	"bytes"
	"encoding/json"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ormls/ormls/orm/mapping"
)

// A slice is JSON and a duration a number, until a statement knows that their column is an ARRAY or an INTERVAL.

// native returns a stored value as its column takes it. One that a type has encoded by itself stays as it is.
func (c *column) native(d Dialect, stored any) any {
	switch value := stored.(type) {
	case string:
		if d == PostgreSQL && c.is(mapping.Array) {
			return jsonAsArray(value)
		}
	case int64:
		if d == PostgreSQL && c.is(mapping.Interval) {
			return strconv.FormatInt(time.Duration(value).Microseconds(), 10) + " microseconds"
		} else if d != PostgreSQL && c.is(mapping.SinceEpoch) {
			return time.Unix(0, value)
		}
	}
	return stored
}

func jsonAsArray(text string) string {
	var elements []json.RawMessage
	if json.Unmarshal([]byte(text), &elements) != nil {
		return text
	}
	items := make([]string, len(elements))
	for i, element := range elements {
		switch item := string(element); {
		case item == "null":
			items[i] = "NULL"
		case item[0] == '[':
			items[i] = jsonAsArray(item)
		default:
			_ = json.Unmarshal(element, &item) // anything but a string keeps its JSON
			items[i] = `"` + arrayEscapes.Replace(item) + `"`
		}
	}
	return "{" + strings.Join(items, ",") + "}"
}

// arrayToken matches a brace, a comma or an element of an array's text.
var arrayToken = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)"(?:[^"\\]|\\.)*"|[{},]|[^{},"]+`) })

// arrayAsJSON returns PostgreSQL's text of an array as the JSON of a slice of some type. It is false for anything else.
func arrayAsJSON(t reflect.Type, src any) ([]byte, bool) {
	text, _ := src.(string)
	if data, ok := src.([]byte); ok && bytes.HasPrefix(data, []byte("{")) {
		text = string(data)
	}
	if t.Kind() != reflect.Slice || !strings.HasPrefix(text, "{") || reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]()) {
		return nil, false
	}
	for t.Kind() == reflect.Slice || t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	var document []byte
	for _, token := range arrayToken().FindAllString(text, -1) {
		if plain, ok := map[string]string{"{": "[", "}": "]", ",": ",", "NULL": "null"}[token]; ok {
			document = append(document, plain...)
			continue
		}
		if token[0] == '"' {
			token = unescape(token[1 : len(token)-1])
		}
		var element any = token
		switch {
		case t.Kind() == reflect.Bool:
			element = token == "t"
		case isTime(t):
			if moment, err := decodeTime(token); err == nil {
				element = moment
			}
		case t.Kind() != reflect.String && json.Valid([]byte(token)):
			element = json.RawMessage(token)
		}
		encoded, _ := json.Marshal(element) // each of those can be written
		document = append(document, encoded...)
	}
	return document, true
}

// intervalText matches PostgreSQL's intervals in its default style.
var intervalText = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:([+-]?\d+) years? ?)?(?:([+-]?\d+) mons? ?)?(?:([+-]?\d+) days? ?)?(?:([+-]?\d+):(\d+):([\d.]+))?$`)
})

// decodeDuration reads an interval, or a time as its distance from 1970. It is false for anything else.
func decodeDuration(v reflect.Value, src any) bool {
	var text string
	if _, isNumber := src.(int64); isNumber || v.Type() != reflect.TypeFor[time.Duration]() {
		return false
	} else if convert(src, func(s string) { text = s }) != nil || text == "" {
		return false
	}
	parts := intervalText().FindStringSubmatch(text)
	if parts == nil {
		moment, err := decodeTime(src)
		v.SetInt(int64(moment.Sub(time.Unix(0, 0))))
		return err == nil
	}
	const day = 24 * time.Hour
	var total time.Duration
	for i, unit := range []time.Duration{365 * day, 30 * day, day} { // as psycopg counts them
		count, _ := strconv.Atoi(parts[i+1])
		total += time.Duration(count) * unit
	}
	clock, _ := time.ParseDuration(parts[4] + "h" + parts[5] + "m" + parts[6] + "s") // zero when it is left out
	v.SetInt(int64(total + clock))
	return true
}
