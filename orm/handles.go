package orm

// An Attribute is the handle of a field whose plain value is a T: for a Mapped[*T] too.
type Attribute[T any] struct{ expression }

func (Attribute[T]) of(T) {}

// Eq is true when the field is equal to value.
func (a Attribute[T]) Eq(value T) Condition { return comparison(a.expression, " = ", &value) }

// Ne is true when the field is neither NULL nor equal to value.
func (a Attribute[T]) Ne(value T) Condition { return comparison(a.expression, " <> ", &value) }

// EqField is Eq with another field or expression.
func (a Attribute[T]) EqField(other Expression[T]) Condition {
	return fieldComparison(a.expression, " = ", other)
}

// NeField is Ne with another field or expression.
func (a Attribute[T]) NeField(other Expression[T]) Condition {
	return fieldComparison(a.expression, " <> ", other)
}

// In is true when the field is equal to one of the values. There may be none, or very many.
func (a Attribute[T]) In(values ...T) Condition {
	return membership(a.expression, values)
}

// IsNull is true when the field is NULL.
func (a Attribute[T]) IsNull() Condition { return predicate(a.expression, " IS NULL") }

// IsNotNull is true when the field is not NULL.
func (a Attribute[T]) IsNotNull() Condition { return predicate(a.expression, " IS NOT NULL") }

// Asc sorts by the field, the least first.
func (a Attribute[T]) Asc() Order { return ordering(a.expression, "") }

// Desc sorts by the field, the greatest first.
func (a Attribute[T]) Desc() Order { return ordering(a.expression, " DESC") }

// An OrderedAttribute is the handle of a field whose values have an order, such as numbers and times.
type OrderedAttribute[T any] struct{ Attribute[T] }

// Lt is true when the field is less than value.
func (a OrderedAttribute[T]) Lt(value T) Condition { return comparison(a.expression, " < ", &value) }

// Le is true when the field is at most value.
func (a OrderedAttribute[T]) Le(value T) Condition { return comparison(a.expression, " <= ", &value) }

// Gt is true when the field is greater than value.
func (a OrderedAttribute[T]) Gt(value T) Condition { return comparison(a.expression, " > ", &value) }

// Ge is true when the field is at least value.
func (a OrderedAttribute[T]) Ge(value T) Condition { return comparison(a.expression, " >= ", &value) }

// LtField is Lt with another field or expression.
func (a OrderedAttribute[T]) LtField(other Expression[T]) Condition {
	return fieldComparison(a.expression, " < ", other)
}

// LeField is Le with another field or expression.
func (a OrderedAttribute[T]) LeField(other Expression[T]) Condition {
	return fieldComparison(a.expression, " <= ", other)
}

// GtField is Gt with another field or expression.
func (a OrderedAttribute[T]) GtField(other Expression[T]) Condition {
	return fieldComparison(a.expression, " > ", other)
}

// GeField is Ge with another field or expression.
func (a OrderedAttribute[T]) GeField(other Expression[T]) Condition {
	return fieldComparison(a.expression, " >= ", other)
}

// Between is true when the field is at least low and at most high.
func (a OrderedAttribute[T]) Between(low, high T) Condition {
	return between(a.expression, &low, &high)
}

// A TextAttribute is the handle of a field that holds text.
type TextAttribute[T any] struct{ OrderedAttribute[T] }

// Like is true when the field matches a pattern, in which % is any text and _ any character. On every
// database a backslash makes the next character plain.
func (a TextAttribute[T]) Like(pattern string) Condition { return like(a.expression, pattern) }
