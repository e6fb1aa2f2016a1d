package orm

import (
	"errors"
	"reflect"
	"slices"
)

// A Condition is true or false of a row. The methods of a model's handles make one.
type Condition struct{ write func(*statement) }

func (st *statement) condition(c Condition) *statement {
	if c.write == nil {
		st.fail(errors.New("orm: a condition is empty; make one with a handle, such as EmployeeFields.Name.Eq"))
	} else {
		c.write(st)
	}
	return st
}

// And is true when all conditions are, and so when there are none.
func And(conditions ...Condition) Condition {
	return combine(" AND ", always, slices.Clone(conditions))
}

// Or is true when one of the conditions is, and so false when there are none.
func Or(conditions ...Condition) Condition { return combine(" OR ", never, slices.Clone(conditions)) }

func combine(operator, empty string, conditions []Condition) Condition {
	if half := len(conditions) / 2; len(conditions) > maxAlternatives { // a flat list would nest too deep for SQLite
		conditions = []Condition{combine(operator, empty, conditions[:half]), combine(operator, empty, conditions[half:])}
	}
	return Condition{func(st *statement) {
		st.write("(").when(len(conditions) == 0, empty)
		for i, condition := range conditions {
			st.separator(i, operator).condition(condition)
		}
		st.write(")")
	}}
}

// Not is true when the condition is false. As in SQL, a comparison with NULL is neither.
func Not(condition Condition) Condition {
	return Condition{func(st *statement) { st.write("NOT (").condition(condition).write(")") }}
}

// An Order sorts a query's rows. A handle's Asc and Desc make one.
type Order struct{ write func(*statement) }

func (st *statement) orderBy(orders []Order) *statement {
	for i, order := range orders {
		st.when(i == 0, " ORDER BY ").comma(i).order(order)
	}
	return st
}

func (st *statement) order(o Order) {
	if o.write == nil {
		st.fail(errors.New("orm: an order is empty; make one with a handle's Asc or Desc"))
	} else {
		o.write(st)
	}
}

// A handle names a field of a model or of an extension. It is resolved when a statement is written.
type handle struct {
	model reflect.Type
	name  string
	alias string // of the occurrence that it means
}

func (h *handle) bind(to handle) { *h = to }

// resolve returns the handle's model, and the name that its field has there.
func (h handle) resolve() (*mapper, string, error) {
	if h.model == nil {
		return nil, "", errors.New("orm: a handle is empty; use one that ormls generate declared, such as EmployeeFields.Name")
	}
	m, err := mapperOf(h.model)
	if err == nil && m.extended != nil {
		return m.extended, m.qualified(h.name), nil
	}
	return m, h.name, err
}

// find returns the innermost occurrence that has a field of a model, which declarer declares.
func (st *statement) find(h handle, m, declarer *mapper) *occurrence {
	for _, exact := range []bool{true, false} {
		for _, o := range slices.Backward(st.scope) {
			related := o.mapper.isA(m) || !exact && m.isA(o.mapper)
			if o.alias == h.alias && related && (o.reads(declarer) || o.mapper == declarer) {
				return o
			}
		}
	}
	subject := "this statement"
	if len(st.scope) > 0 {
		subject = "a query of " + st.scope[len(st.scope)-1].mapper.name
	}
	st.fail(m.errorf("%s does not read the table of %s.%s; query that model, or reach it with Any or Has", subject, m.name, h.name))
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
	for _, o := range slices.Backward(st.scope) {
		if o.alias == h.alias && o.mapper.isA(m) && o.mapper.base != m.base && o.mapper.columnsNamed(name) != nil {
			m = o.mapper
		}
	}
	columns := m.columnsNamed(name)
	if columns == nil {
		st.fail(staleCode("%s has no column %s", m.name, name))
		return nil, nil
	}
	return st.find(h, m, columns[0].declarer), columns
}

// An expression is a value in SQL. write returns the column whose kind of value it is, if it is one.
type expression struct {
	handle
	write func(*statement) *column // nil for the handle's own field
}

func (st *statement) expression(e expression) *column {
	if e.write != nil {
		return e.write(st)
	}
	o, columns := st.locate(e.handle)
	if o == nil {
		return nil
	}
	st.column(o, columns[0])
	return columns[0]
}

// argument returns a program's value as a driver takes it.
func argument[T any](st *statement, h handle, value T) any {
	stored, err := storeValue(&value)
	if m, _, _ := h.resolve(); err != nil && m != nil {
		st.fail(m.fieldError(h.name, err))
	} else if err != nil {
		st.fail(st.wrap(err))
	}
	return stored
}
