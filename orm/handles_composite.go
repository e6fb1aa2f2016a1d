package orm

import (
	"reflect"
	"slices"
)

// A CompositeAttribute is the handle of a composite. As in SQLAlchemy, a comparison holds when it does for each
// member; [Member] serves for any other.
type CompositeAttribute[T any] struct{ handle }

func (a CompositeAttribute[T]) asExpression() expression { return expression{handle: a.handle} }

// each writes something about each of the composite's columns.
func (a CompositeAttribute[T]) each(separator string, write func(st *statement, i int, c *column)) func(*statement) {
	return func(st *statement) {
		o, columns := st.locate(a.handle)
		for i := 0; o != nil && i < len(columns); i++ {
			write(st.separator(i, separator).column(o, columns[i]), i, columns[i])
		}
	}
}

func (a CompositeAttribute[T]) compare(operator string, value T) Condition {
	return And(Condition{write: func(st *statement) {
		members := a.stored(st, value)
		a.each(" AND ", func(st *statement, i int, c *column) {
			if i >= len(members) || members[i] == nil && operator == " = " {
				st.write(" IS NULL")
			} else {
				st.write(operator).value(c, members[i])
			}
		})(st)
	}})
}

// Eq is true when each member is equal to that of value, or NULL like it.
func (a CompositeAttribute[T]) Eq(value T) Condition { return a.compare(" = ", value) }

// Ne is the opposite of Eq.
func (a CompositeAttribute[T]) Ne(value T) Condition { return Not(a.Eq(value)) }

// Lt is true when each member is less than that of value.
func (a CompositeAttribute[T]) Lt(value T) Condition { return a.compare(" < ", value) }

// Le is true when each member is at most that of value.
func (a CompositeAttribute[T]) Le(value T) Condition { return a.compare(" <= ", value) }

// Gt is true when each member is greater than that of value.
func (a CompositeAttribute[T]) Gt(value T) Condition { return a.compare(" > ", value) }

// Ge is true when each member is at least that of value.
func (a CompositeAttribute[T]) Ge(value T) Condition { return a.compare(" >= ", value) }

// In is true when the composite is equal to one of the values.
func (a CompositeAttribute[T]) In(values ...T) Condition {
	conditions := make([]Condition, len(values))
	for i, value := range values {
		conditions[i] = a.Eq(value)
	}
	return Or(conditions...)
}

// IsNull is true when all members are NULL.
func (a CompositeAttribute[T]) IsNull() Condition {
	return And(Condition{write: a.each(" AND ", func(st *statement, _ int, _ *column) { st.write(" IS NULL") })})
}

// IsNotNull is the opposite of IsNull.
func (a CompositeAttribute[T]) IsNotNull() Condition { return Not(a.IsNull()) }

// Asc sorts by the members in their order, the least first.
func (a CompositeAttribute[T]) Asc() Order {
	return Order{a.each(", ", func(*statement, int, *column) {})}
}

// Desc sorts by the members in their order, the greatest first.
func (a CompositeAttribute[T]) Desc() Order {
	return Order{a.each(", ", func(st *statement, _ int, _ *column) { st.write(" DESC") })}
}

// members returns the composite's columns, and the field of value that holds each.
func (a CompositeAttribute[T]) members(value *T) (columns []*column, members []field, err error) {
	m, name, err := a.resolve()
	if err != nil {
		return nil, nil, err
	}
	fields := (&instance{mapper: m, object: m.newObject()}).fields(nil)
	for _, c := range slices.Backward(m.composites) {
		if c.name == name {
			for i := range c.columns {
				members = append(members, fields[c.place+1+i].(memberField[T]).member(value).(field))
			}
			return c.columns, members, nil
		}
	}
	return nil, nil, staleCode("%s has no composite %s", m.name, name)
}

// stored returns the members of a value as they are stored.
func (a CompositeAttribute[T]) stored(st *statement, value T) []any {
	columns, members, err := a.members(&value)
	st.fail(err)
	stored := make([]any, len(members))
	for i, member := range members {
		if stored[i], err = member.store(); err != nil {
			st.fail(columns[i].declarer.fieldError(columns[i].name, err))
		}
	}
	return stored
}

// Member returns the handle of one member of a composite.
//
//	orm.Member(VertexFields.Start, func(p *Point) *int { return &p.X }).Gt(3)
func Member[C, T any](composite CompositeAttribute[C], member func(*C) *T) OrderedAttribute[T] {
	return computed[T](func(st *statement) *column {
		var value C
		_, members, err := composite.members(&value)
		st.fail(err)
		wanted := reflect.ValueOf(member(&value)).Pointer()
		i := slices.IndexFunc(members, func(f field) bool { return reflect.ValueOf(f.pointer()).Pointer() == wanted })
		o, columns := st.locate(composite.handle)
		switch {
		case o == nil:
			return nil
		case i < 0:
			st.fail(o.mapper.errorf("the function given to Member returns no stored member of %s; return the address of one", composite.name))
			return nil
		}
		st.column(o, columns[i])
		return columns[i]
	})
}
