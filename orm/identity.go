package orm

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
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
	if len(columns) == 1 && columns[0].natural == reflect.Int64 {
		if number, ok := value(0).(int64); ok {
			return rowKey{number: number}, true
		}
	}
	var buffer [64]byte
	text := buffer[:0]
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
			text = append(text, fmt.Sprint(v)...)
		}
		text = append(text, ',')
	}
	return rowKey{text: string(text)}, complete
}

// An identityMap has a session's stored objects of one hierarchy, by key.
type identityMap struct {
	// Integer keys mostly come in ascending order, which needs no hashing. An object that has left is nil here.
	ascending []keyedObject
	highest   int64 // no integer key is above it
	numbers   map[int64]*instance
	texts     map[string]*instance
}

type keyedObject struct {
	key      int64
	instance *instance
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

// place returns the entry of ascending that has a key, or nil.
func (m *identityMap) place(key int64) *keyedObject {
	i, found := slices.BinarySearchFunc(m.ascending, key, func(n keyedObject, key int64) int { return cmp.Compare(n.key, key) })
	if !found {
		return nil
	}
	return &m.ascending[i]
}

func (m *identityMap) get(key rowKey) *instance {
	switch {
	case key.text != "":
		return m.texts[key.text]
	case key.number > m.highest:
		return nil
	}
	if entry := m.place(key.number); entry != nil {
		return entry.instance
	}
	return m.numbers[key.number]
}

func (m *identityMap) put(key rowKey, in *instance) {
	switch {
	case key.text != "" && m.texts == nil:
		m.texts = map[string]*instance{key.text: in}
	case key.text != "":
		m.texts[key.text] = in
	case key.number > m.highest:
		m.ascending, m.highest = push(m.ascending, keyedObject{key.number, in}), key.number
	default:
		if entry := m.place(key.number); entry != nil {
			entry.instance = in
		} else if m.numbers == nil {
			m.numbers = map[int64]*instance{key.number: in}
		} else {
			m.numbers[key.number] = in
		}
	}
}

func (m *identityMap) remove(key rowKey) {
	if key.text != "" {
		delete(m.texts, key.text)
	} else if entry := m.place(key.number); entry != nil {
		entry.instance = nil
		for len(m.ascending) > 0 && m.ascending[len(m.ascending)-1].instance == nil {
			m.ascending = m.ascending[:len(m.ascending)-1]
		}
	} else {
		delete(m.numbers, key.number)
	}
}

// push is append for a list that may grow long. It doubles, where append would copy five times as much.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = append(make([]T, 0, max(1, 2*len(list))), list...)
	}
	return append(list, item)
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
	if objects, key := s.identityMap(in.mapper), in.key(); objects.get(key) == in {
		objects.remove(key)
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
