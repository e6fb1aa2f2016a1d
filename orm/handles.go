package orm

import "slices"

// An Attribute is the handle of a field whose plain value is a T: for a Mapped[*T] too.
type Attribute[T any] struct{ expression }

func (Attribute[T]) of(T) {}

func (a Attribute[T]) compareField(operator string, other Expression[T]) Condition {
	return Condition{write: func(st *statement) {
		st.expression(a.expression)
		st.write(operator).expression(expressionOf(other))
	}}
}

func (a Attribute[T]) compare(operator string, value T) Condition {
	return Condition{write: func(st *statement) {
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

// EqField is Eq with another field or expression.
func (a Attribute[T]) EqField(other Expression[T]) Condition { return a.compareField(" = ", other) }

// NeField is Ne with another field or expression.
func (a Attribute[T]) NeField(other Expression[T]) Condition { return a.compareField(" <> ", other) }

// In is true when the field is equal to one of the values. There may be none, or very many.
func (a Attribute[T]) In(values ...T) Condition {
	values = slices.Clone(values)
	return Condition{write: func(st *statement) {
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
func (a Attribute[T]) IsNull() Condition { return Condition{write: a.suffix(" IS NULL")} }

// IsNotNull is true when the field is not NULL.
func (a Attribute[T]) IsNotNull() Condition { return Condition{write: a.suffix(" IS NOT NULL")} }

// Asc sorts by the field, the least first.
func (a Attribute[T]) Asc() Order { return Order{func(st *statement) { st.sortKey(a.expression) }} }

// Desc sorts by the field, the greatest first.
func (a Attribute[T]) Desc() Order {
	return Order{func(st *statement) { st.sortKey(a.expression).write(" DESC") }}
}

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

// LtField is Lt with another field or expression.
func (a OrderedAttribute[T]) LtField(other Expression[T]) Condition {
	return a.compareField(" < ", other)
}

// LeField is Le with another field or expression.
func (a OrderedAttribute[T]) LeField(other Expression[T]) Condition {
	return a.compareField(" <= ", other)
}

// GtField is Gt with another field or expression.
func (a OrderedAttribute[T]) GtField(other Expression[T]) Condition {
	return a.compareField(" > ", other)
}

// GeField is Ge with another field or expression.
func (a OrderedAttribute[T]) GeField(other Expression[T]) Condition {
	return a.compareField(" >= ", other)
}

// Between is true when the field is at least low and at most high.
func (a OrderedAttribute[T]) Between(low, high T) Condition {
	return Condition{write: func(st *statement) {
		c := st.expression(a.expression)
		st.write(" BETWEEN ").value(c, argument(st, a.handle, low)).write(" AND ").value(c, argument(st, a.handle, high))
	}}
}

// A TextAttribute is the handle of a field that holds text.
type TextAttribute[T any] struct{ OrderedAttribute[T] }

// Like is true when the field matches a pattern, in which % is any text and _ any character. On every
// database a backslash makes the next character plain.
func (a TextAttribute[T]) Like(pattern string) Condition {
	return Condition{write: func(st *statement) {
		st.expression(a.expression)
		st.write(" LIKE ").parameter(pattern).when(st.dialect == SQLite, ` ESCAPE '\'`)
	}}
}
