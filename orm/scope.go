package orm

import (
	"errors"
	"reflect"
	"slices"
)

// A handle names a field of a model or of an extension. It is resolved when a statement is written.
type handle struct {
	model reflect.Type
	name  string
	alias string // of the occurrence that it means
}

func (h *handle) bind(to handle)     { *h = to }
func (h *handle) rename(name string) { h.alias = name }

// Alias returns a model's handles for the use of it that a relationship's As has named, so that one query can have
// the same model twice.
//
//	boss := orm.Alias(EmployeeFields, "boss")
//	orm.Query[Employee](s).Join(EmployeeFields.Manager.As("boss")).Where(EmployeeFields.Salary.GtField(boss.Salary))
//
// It panics unless fields is a generated struct of handles.
func Alias[Handles any](fields Handles, name string) Handles {
	v := reflect.ValueOf(&fields).Elem()
	if v.Kind() != reflect.Struct {
		panic(errNotHandles)
	}
	for i := range v.NumField() {
		if !v.Field(i).CanInterface() {
			panic(errNotHandles)
		}
		h, ok := v.Field(i).Addr().Interface().(interface{ rename(string) })
		if !ok {
			panic(errNotHandles)
		}
		h.rename(name)
	}
	return fields
}

var errNotHandles = errors.New("orm: Alias takes a struct that ormls generate declared, such as EmployeeFields")

// resolve returns the handle's model, and the name that its field has there.
func (h handle) resolve() (*mapper, string, error) {
	if h.model == nil {
		return nil, "", errors.New("orm: this needs the handle of a field, such as EmployeeFields.Name")
	}
	m, err := mapperOf(h.model)
	if err == nil && m.extended != nil {
		return m.extended, m.qualified(h.name), nil
	}
	return m, h.name, err
}

// A scope is what the handles in a statement may mean.
type scope struct {
	sources []*occurrence // the query's own model, and then those that it joins
	nested  []*occurrence // of the subqueries and join conditions that are being written, the innermost last
}

// within writes something in which handles mean an occurrence before any other.
func (st *statement) within(o *occurrence, write func()) {
	st.nested = append(st.nested, o)
	write()
	st.nested = st.nested[:len(st.nested)-1]
}

// first returns the occurrence that a handle of a model would rather mean, among those that suit.
func (s *scope) first(m *mapper, suits func(*occurrence) bool) *occurrence {
	for _, o := range slices.Backward(s.nested) {
		if suits(o) {
			return o
		}
	}
	for _, o := range s.sources {
		if o.mapper == m && suits(o) {
			return o
		}
	}
	if i := slices.IndexFunc(s.sources, suits); i >= 0 {
		return s.sources[i]
	}
	return nil
}

// find returns the occurrence that has a field of a model, which declarer declares.
func (st *statement) find(h handle, m, declarer *mapper) *occurrence {
	has := func(o *occurrence) bool { return o.alias == h.alias && (o.mapper == declarer || o.reads(declarer)) }
	if o := st.first(m, func(o *occurrence) bool { return o.mapper.isA(m) && has(o) }); o != nil {
		return o
	}
	if o := st.first(m, func(o *occurrence) bool { return m.isA(o.mapper) && has(o) }); o != nil {
		return o
	}
	named := func(o *occurrence) bool { return o.alias == h.alias }
	switch ancestor := st.first(m, func(o *occurrence) bool { return named(o) && m.isA(o.mapper) }); {
	case st.sources == nil:
		st.fail(m.errorf("FromSQL names its own tables, so it cannot take the handle of %s; write the column's name", h.name))
	case ancestor != nil:
		st.fail(m.errorf("a query of %s does not read the table of %s.%s; put the condition in orm.Is[%[2]s], or load orm.WithPolymorphic[%[2]s]",
			ancestor.mapper.name, m.name, h.name))
	case st.first(m, named) == nil:
		st.fail(m.errorf("nothing in the query is named %q, as the handle of %s is; name a relationship with As", h.alias, h.name))
	default:
		st.fail(m.errorf("the query does not read the table of %s.%s; Join it, or reach it with Any or Has", m.name, h.name))
	}
	return nil
}

// locate returns the columns of a handle's field and the occurrence that has them, which is nil after an error.
func (st *statement) locate(h handle) (*occurrence, []*column) {
	m, name, err := h.resolve()
	if err != nil {
		st.fail(err)
		return nil, nil
	}
	// A concrete model has the fields of its ancestors only by name.
	if o := st.first(m, func(o *occurrence) bool { return o.alias == h.alias && o.mapper.isA(m) }); o != nil && o.mapper.base != m.base {
		if m = o.mapper; m.columnsNamed(name) == nil {
			st.fail(m.fieldError(name, errNotInherited))
			return nil, nil
		}
	}
	columns := m.columnsNamed(name)
	if columns == nil {
		st.fail(staleCode("%s has no column %s", m.name, name))
		return nil, nil
	}
	return st.find(h, m, columns[0].declarer), columns
}
