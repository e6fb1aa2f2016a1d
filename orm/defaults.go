package orm

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A generator is the default or the onupdate of a field.
type generator struct {
	field string
	place int
	value func() any
}

// generate sets a field to its generator's value.
func (in *instance) generate(fields []any, g generator) error {
	columns, f := in.mapper.columnsNamed(g.field), fields[g.place].(field)
	for _, c := range columns {
		in.keepGiven(fields, c)
	}
	if value := g.value(); !setConverted(reflect.ValueOf(f.pointer()).Elem(), value) {
		return staleCode("%s.%s cannot hold the %T that is generated for it", in.mapper.name, g.field, value)
	}
	f.markSet()
	in.spread(fields, g.place, columns)
	return nil
}

// setConverted puts a value into a field of its type, or of one that is optional or defined over it.
func setConverted(target reflect.Value, value any) bool {
	if id, ok := value.(mapping.UUID); ok && target.Kind() == reflect.String {
		value = fmt.Sprintf("%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
	}
	switch v, t := reflect.ValueOf(value), target.Type(); {
	case !v.IsValid():
		target.SetZero()
	case v.Type().AssignableTo(t), v.Kind() == t.Kind() && v.CanConvert(t):
		target.Set(v.Convert(t))
	case t.Kind() == reflect.Pointer:
		target.Set(reflect.New(t.Elem()))
		return setConverted(target.Elem(), value)
	case t.Kind() == reflect.Struct && canBeNull(t):
		target.FieldByName("Valid").SetBool(true)
		return setConverted(target.Field(0), value)
	default:
		return false
	}
	return true
}

// applyDefaults fills the fields of a new object that were never set. A descendant's default wins.
func (in *instance) applyDefaults(fields []any) error {
	for _, g := range slices.Backward(in.mapper.defaults) {
		set := slices.ContainsFunc(in.mapper.columnsNamed(g.field), func(c *column) bool {
			return in.changedField(fields, c) != nil || meansZero(fields[g.place].(field)) && !slices.Contains(in.mapper.key, c) && c != in.mapper.version
		})
		if !set {
			if err := in.generate(fields, g); err != nil {
				return err
			}
		}
	}
	return nil
}

// stamp adds the onupdate values and the next version to an UPDATE.
func (u *unitOfWork) stamp(c *change) (err error) {
	m := c.mapper
	for _, g := range slices.Backward(m.onUpdates) {
		columns := m.columnsNamed(g.field)
		if slices.ContainsFunc(columns, func(column *column) bool { return c.dirty[column.index] }) {
			continue
		}
		u.scratch = c.fields(u.scratch)
		if err := c.generate(u.scratch, g); err != nil {
			return err
		}
		for _, column := range columns {
			if c.next[column.index], c.dirty[column.index], err = c.current(u.scratch, column); err != nil {
				return err
			}
		}
	}
	if version := m.version; version != nil && !m.VersionExternal {
		c.dirty[version.index] = true
		c.next[version.index], err = c.nextVersion(c.old[version.index])
	}
	return err
}

// nextVersion returns the version after a stored one, which is nil for the first.
func (in *instance) nextVersion(previous any) (next any, err error) {
	m := in.mapper
	if m.NextVersion == nil {
		count, _ := m.version.canonical(previous).(int64)
		return count + 1, nil
	}
	f := m.version.blank()
	if previous != nil {
		err = f.load(previous)
	}
	if err == nil {
		m.NextVersion(in.object, f.pointer())
		next, err = f.store()
	}
	if err != nil {
		return nil, m.fieldError(m.version.name, err)
	}
	return next, nil
}
