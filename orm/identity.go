package orm

import (
	"fmt"
	"reflect"
	"strconv"
	"time"
)

// A rowKey is the values of some columns, in a form that can be compared. One integer needs no text.
type rowKey struct {
	number int64
	text   string
}

// canonical returns the one spelling of a stored value, whether a driver returned it or a field made it.
func (c *column) canonical(stored any) any {
	switch value := stored.(type) {
	case nil, absent:
		return stored
	case int64:
		if c.natural == reflect.Int64 {
			return stored
		}
	case string:
		if c.natural == reflect.String {
			return stored
		}
	case []byte:
		if c.natural == reflect.String {
			return string(value)
		}
	}
	if f := c.blank(); f.load(stored) == nil {
		if value, err := f.store(); err == nil {
			return value
		}
	}
	return stored
}

// keyOf returns the key of some columns, whose values are at their indexes. It is not complete when one is NULL or absent.
func keyOf(columns []*column, values []any) (key rowKey, complete bool) {
	return keyBy(columns, func(i int) any { return values[columns[i].index] })
}

func keyBy(columns []*column, value func(i int) any) (key rowKey, complete bool) {
	var text []byte
	complete = len(columns) > 0
	for i, c := range columns {
		switch v := c.canonical(value(i)).(type) {
		case nil, absent:
			text, complete = append(text, '-'), false
		case int64:
			if len(columns) == 1 {
				return rowKey{number: v}, true
			}
			text = strconv.AppendInt(text, v, 10)
		case string:
			text = append(append(strconv.AppendInt(text, int64(len(v)), 10), ':'), v...)
		case []byte:
			text = append(append(strconv.AppendInt(text, int64(len(v)), 10), ':'), v...)
		case time.Time:
			text = append(text, c.timeText(v)...)
		default:
			text = fmt.Append(text, v)
		}
		text = append(text, ',')
	}
	return rowKey{text: string(text)}, complete
}

// An identityMap has a session's stored objects of one hierarchy, by key.
type identityMap struct {
	numbers map[int64]*instance
	texts   map[string]*instance
}

func (s *Session) identityMap(m *mapper) *identityMap {
	objects := s.identities[m.base]
	if objects == nil {
		if s.identities == nil {
			s.identities = map[*mapper]*identityMap{}
		}
		objects = &identityMap{}
		s.identities[m.base] = objects
	}
	return objects
}

func (m *identityMap) get(key rowKey) *instance {
	if key.text == "" {
		return m.numbers[key.number]
	}
	return m.texts[key.text]
}

func (m *identityMap) put(key rowKey, in *instance) {
	switch {
	case key.text == "" && m.numbers == nil:
		m.numbers = map[int64]*instance{key.number: in}
	case key.text == "":
		m.numbers[key.number] = in
	case m.texts == nil:
		m.texts = map[string]*instance{key.text: in}
	default:
		m.texts[key.text] = in
	}
}

func (in *instance) key() rowKey {
	key, _ := keyOf(in.mapper.base.key, in.values)
	return key
}

func (s *Session) remember(in *instance) { s.identityMap(in.mapper).put(in.key(), in) }

func (s *Session) forget(in *instance) {
	if in.isNew() {
		return
	}
	switch objects, key := s.identityMap(in.mapper), in.key(); {
	case objects.get(key) != in:
	case key.text == "":
		delete(objects.numbers, key.number)
	default:
		delete(objects.texts, key.text)
	}
}

// lookUp returns the object of a model whose columns have some values, if those columns are its key and
// the session has it.
func (s *Session) lookUp(m *mapper, columns []*column, value func(i int) any) *instance {
	key := m.base.key
	if len(columns) != len(key) {
		return nil
	}
	id, complete := keyBy(key, func(k int) any {
		for i, c := range columns {
			if c == key[k] {
				return value(i)
			}
		}
		return nil
	})
	if !complete {
		return nil
	}
	if in := s.identityMap(m).get(id); in != nil && in.mapper.isA(m) {
		return in
	}
	return nil
}
