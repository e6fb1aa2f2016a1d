package orm

import (
	"fmt"
	"reflect"
	"slices"
)

// An Attribute is the handle of a field whose plain value is a T: for a Mapped[*T] too.
type Attribute[T any] struct{ expression }

func (a Attribute[T]) compare(operator string, value T) Condition {
	return Condition{func(st *statement) {
		c := st.expression(a.expression)
		st.write(operator).value(c, argument(st, a.handle, value))
	}}
}

func (a Attribute[T]) suffix(text string) func(*statement) {
	return func(st *statement) {
		st.expression(a.expression)
		st.write(text)
	}
}

// Eq is true when the field is equal to value.
func (a Attribute[T]) Eq(value T) Condition { return a.compare(" = ", value) }

// Ne is true when the field is neither NULL nor equal to value.
func (a Attribute[T]) Ne(value T) Condition { return a.compare(" <> ", value) }

// In is true when the field is equal to one of the values. There may be none, or very many.
func (a Attribute[T]) In(values ...T) Condition {
	values = slices.Clone(values)
	return Condition{func(st *statement) {
		if len(values) == 0 {
			st.write(never)
			return
		}
		c, stored := st.expression(a.expression), make([]any, len(values))
		for i, value := range values {
			stored[i] = argument(st, a.handle, value)
		}
		st.among(c, stored)
	}}
}

// IsNull is true when the field is NULL.
func (a Attribute[T]) IsNull() Condition { return Condition{a.suffix(" IS NULL")} }

// IsNotNull is true when the field is not NULL.
func (a Attribute[T]) IsNotNull() Condition { return Condition{a.suffix(" IS NOT NULL")} }

// Asc sorts by the field, the least first.
func (a Attribute[T]) Asc() Order { return Order{a.suffix("")} }

// Desc sorts by the field, the greatest first.
func (a Attribute[T]) Desc() Order { return Order{a.suffix(" DESC")} }

// An OrderedAttribute is the handle of a field whose values have an order, such as numbers and times.
type OrderedAttribute[T any] struct{ Attribute[T] }

// Lt is true when the field is less than value.
func (a OrderedAttribute[T]) Lt(value T) Condition { return a.compare(" < ", value) }

// Le is true when the field is at most value.
func (a OrderedAttribute[T]) Le(value T) Condition { return a.compare(" <= ", value) }

// Gt is true when the field is greater than value.
func (a OrderedAttribute[T]) Gt(value T) Condition { return a.compare(" > ", value) }

// Ge is true when the field is at least value.
func (a OrderedAttribute[T]) Ge(value T) Condition { return a.compare(" >= ", value) }

// Between is true when the field is at least low and at most high.
func (a OrderedAttribute[T]) Between(low, high T) Condition {
	return Condition{func(st *statement) {
		c := st.expression(a.expression)
		st.write(" BETWEEN ").value(c, argument(st, a.handle, low)).write(" AND ").value(c, argument(st, a.handle, high))
	}}
}

// A TextAttribute is the handle of a field that holds text.
type TextAttribute[T any] struct{ OrderedAttribute[T] }

// Like is true when the field matches a pattern, in which % is any text and _ any character. On every
// database a backslash makes the next character plain.
func (a TextAttribute[T]) Like(pattern string) Condition {
	return Condition{func(st *statement) {
		st.expression(a.expression)
		st.write(" LIKE ").parameter(pattern).when(st.dialect == SQLite, ` ESCAPE '\'`)
	}}
}

// A CompositeAttribute is the handle of a composite.
type CompositeAttribute[T any] struct{ handle }

// each writes something about each of the composite's columns.
func (a CompositeAttribute[T]) each(separator string, write func(st *statement, i int, c *column)) func(*statement) {
	return func(st *statement) {
		o, columns := st.locate(a.handle)
		for i := 0; o != nil && i < len(columns); i++ {
			write(st.separator(i, separator).column(o, columns[i]), i, columns[i])
		}
	}
}

// Eq is true when each member is equal to that of value, or NULL like it.
func (a CompositeAttribute[T]) Eq(value T) Condition {
	return And(Condition{func(st *statement) {
		members := compositeValues(st, a.handle, value)
		a.each(" AND ", func(st *statement, i int, c *column) {
			if i >= len(members) || members[i] == nil {
				st.write(" IS NULL")
			} else {
				st.write(" = ").value(c, members[i])
			}
		})(st)
	}})
}

// Ne is the opposite of Eq.
func (a CompositeAttribute[T]) Ne(value T) Condition { return Not(a.Eq(value)) }

// IsNull is true when all members are NULL.
func (a CompositeAttribute[T]) IsNull() Condition {
	return And(Condition{a.each(" AND ", func(st *statement, _ int, _ *column) { st.write(" IS NULL") })})
}

// Asc sorts by the members in their order, the least first.
func (a CompositeAttribute[T]) Asc() Order {
	return Order{a.each(", ", func(*statement, int, *column) {})}
}

// Desc sorts by the members in their order, the greatest first.
func (a CompositeAttribute[T]) Desc() Order {
	return Order{a.each(", ", func(st *statement, _ int, _ *column) { st.write(" DESC") })}
}

// compositeValues returns the members of a composite as they are stored, by putting it into a blank object.
func compositeValues[T any](st *statement, h handle, value T) (stored []any) {
	m, name, err := h.resolve()
	if err != nil {
		return nil // locate reports it
	}
	fields := (&instance{mapper: m, object: m.newObject()}).fields(nil)
	for _, c := range m.composites {
		if c.name != name {
			continue
		}
		stored = nil
		for i := range c.columns {
			member := fields[c.place+1+i].(memberField[T]).member(&value).(field)
			one, err := member.store()
			if stored = append(stored, one); err != nil {
				st.fail(m.fieldError(name, err))
			}
		}
	}
	return stored
}

// relationshipHandle is what the handles of all relationships can do.
type relationshipHandle struct{ handle }

func (h handle) relationship() (*mapper, *relationship, error) {
	m, name, err := h.resolve()
	if err != nil {
		return nil, nil, err
	}
	if m.related[name] == nil {
		return nil, nil, staleCode("%s has no relationship %s", m.name, name)
	}
	return m, m.related[name], nil
}

func (h relationshipHandle) exists(conditions []Condition) Condition {
	conditions = slices.Clone(conditions)
	return Condition{func(st *statement) {
		m, r, err := h.relationship()
		if err != nil {
			st.fail(err)
			return
		}
		s := sides{st.find(h.handle, m, r.owner), newOccurrence(r.target, false), &occurrence{}}
		if s.owner == nil {
			return
		}
		on := st.write("EXISTS (SELECT 1 FROM ").related(r, s, false)
		st.within(s.target, func() { st.conditions(" WHERE ", append(on, conditions...)).write(")") })
	}}
}

// within writes something in which handles mean an occurrence before any other.
func (st *statement) within(o *occurrence, write func()) {
	st.scope = append(st.scope, o)
	write()
	st.scope = st.scope[:len(st.scope)-1]
}

// Joined loads the relationship in the query's own statement, by an outer join.
func (h relationshipHandle) Joined() LoadOption { return LoadOption{handle: h.handle, joined: true} }

// SelectIn loads the relationship with one more statement for all the query's objects.
func (h relationshipHandle) SelectIn() LoadOption { return LoadOption{handle: h.handle} }

// A Collection is the handle of a relationship that is a slice or a map of *M.
type Collection[M any] struct{ relationshipHandle }

// Any is true when some member meets all the conditions.
func (c Collection[M]) Any(conditions ...Condition) Condition { return c.exists(conditions) }

// A Reference is the handle of a relationship that holds one *M.
type Reference[M any] struct{ relationshipHandle }

// Has is true when there is a related object, and it meets all the conditions.
func (r Reference[M]) Has(conditions ...Condition) Condition { return r.exists(conditions) }

// IsNull is true when there is no related object.
func (r Reference[M]) IsNull() Condition { return Not(r.Has()) }

// Eq is true when the related object is the given one, which must have been saved or added.
func (r Reference[M]) Eq(object *M) Condition {
	if object == nil {
		return r.IsNull()
	}
	return r.Has(Condition{func(st *statement) {
		model, _ := any(object).(Model)
		in := existingInstance(model)
		if in == nil || in.isNew() {
			st.fail(fmt.Errorf("orm: %s: the object has no row to compare with; add it to the session first", reflect.TypeFor[M]().Name()))
			return
		}
		o, key := st.scope[len(st.scope)-1], in.mapper.base.key
		for i, c := range key {
			st.separator(i, " AND ").column(o, c).write(" = ").value(c, in.values[c.index])
		}
		if o.union != nil {
			st.write(" AND ").name(st.aliasOf(o, unionName)).write(".").name(branchLabel).write(" = ")
			st.parameter(slices.IndexFunc(o.union.branches, func(b *occurrence) bool { return b.mapper.base == in.mapper.base }))
		}
	}})
}
