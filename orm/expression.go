package orm

import (
	"errors"
	"slices"
)

// A Condition is true or false of a row. The methods of a model's handles make one.
type Condition struct {
	write   func(*statement)
	vacuous bool // it is true whatever the row, as the And of nothing is
}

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
	c := combine(" AND ", always, slices.Clone(conditions))
	c.vacuous = !slices.ContainsFunc(conditions, func(c Condition) bool { return !c.vacuous })
	return c
}

// Or is true when one of the conditions is, and so false when there are none.
func Or(conditions ...Condition) Condition {
	c := combine(" OR ", never, slices.Clone(conditions))
	c.vacuous = slices.ContainsFunc(conditions, func(c Condition) bool { return c.vacuous })
	return c
}

func combine(operator, empty string, conditions []Condition) Condition {
	if half := len(conditions) / 2; len(conditions) > maxAlternatives { // a flat list would nest too deep for SQLite
		conditions = []Condition{combine(operator, empty, conditions[:half]), combine(operator, empty, conditions[half:])}
	}
	return Condition{write: func(st *statement) {
		st.write("(").when(len(conditions) == 0, empty)
		for i, condition := range conditions {
			st.separator(i, operator).condition(condition)
		}
		st.write(")")
	}}
}

// Not is true when the condition is false. As in SQL, a comparison with NULL is neither.
func Not(condition Condition) Condition {
	return Condition{write: func(st *statement) { st.write("NOT (").condition(condition).write(")") }}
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

// AnyExpression is the handle of a field that is not a relationship, or what [SQL] or an aggregate returns.
type AnyExpression interface{ asExpression() expression }

// An Expression is an [AnyExpression] whose value is a T.
type Expression[T any] interface {
	AnyExpression
	of(T)
}

// An expression is a value in SQL. write returns the column whose kind of value it is, if it is one.
type expression struct {
	handle
	write func(*statement) *column // nil for the handle's own field
	label string                   // by which it is found in the result of hand-written SQL
}

func (e expression) asExpression() expression { return e }

// expressionOf takes nil for an empty handle, which is an error once it is resolved.
func expressionOf(e AnyExpression) expression {
	if e == nil {
		return expression{}
	}
	return e.asExpression()
}

func computed[T any](write func(*statement) *column) OrderedAttribute[T] {
	return OrderedAttribute[T]{Attribute[T]{expression{write: write}}}
}

func (st *statement) expression(e expression) *column {
	if e.write != nil {
		return e.write(st)
	}
	o, columns := st.locate(e.handle)
	if o == nil {
		return nil
	}
	for i, c := range columns {
		st.comma(i).column(o, c)
	}
	return columns[0]
}

// sortKey writes an item of ORDER BY or GROUP BY. One that is selected too goes by its position, since a database does not
// take two expressions with parameters for the same.
func (st *statement) sortKey(e expression) *statement {
	if e.write != nil && st.selected != nil {
		preview := func(write func(*statement)) (string, []any) {
			scratch := &statement{dialect: st.dialect, aliases: slices.Clone(st.aliases), scope: st.scope}
			write(scratch)
			return scratch.String(), scratch.arguments
		}
		text, arguments := preview(func(st *statement) { st.expression(e) })
		for i := 0; len(arguments) > 0 && i < len(st.selected); i++ {
			if theirs, others := preview(func(scratch *statement) { scratch.item(st.selected[i]) }); text == theirs && slices.EqualFunc(arguments, others, sameStored) {
				return st.number(i + 1)
			}
		}
	}
	selected := st.selected
	st.selected = nil // an order inside the expression is a window's or a subquery's
	st.expression(e)
	st.selected = selected
	return st
}

// argument returns the program's value behind a pointer as a driver takes it.
func (st *statement) argument(h handle, pointer any) any {
	stored, err := storeValue(pointer)
	if m, _, _ := h.resolve(); err != nil && m != nil {
		st.fail(m.fieldError(h.name, err))
	} else if err != nil {
		st.fail(st.wrap(err))
	}
	return stored
}
