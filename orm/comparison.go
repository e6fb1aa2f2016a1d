package orm

import "reflect"

// These do the work of the handles' methods. The compiler makes a copy of each method for every type of field in
// every package with models, so whatever is generic or inlined here would be compiled hundreds of times.

//go:noinline
func comparison(e expression, operator string, pointer any) Condition {
	return Condition{write: func(st *statement) {
		c := st.expression(e)
		st.write(operator).value(c, st.argument(e.handle, pointer))
	}}
}

//go:noinline
func fieldComparison(e expression, operator string, other AnyExpression) Condition {
	return Condition{write: func(st *statement) {
		st.expression(e)
		st.write(operator).expression(expressionOf(other))
	}}
}

//go:noinline
func predicate(e expression, text string) Condition {
	return Condition{write: func(st *statement) {
		st.expression(e)
		st.write(text)
	}}
}

//go:noinline
func membership(e expression, list any) Condition {
	slice := reflect.ValueOf(list)
	values := reflect.MakeSlice(slice.Type(), slice.Len(), slice.Len())
	reflect.Copy(values, slice)
	return Condition{write: func(st *statement) {
		if values.Len() == 0 {
			st.write(never)
			return
		}
		c, stored := st.expression(e), make([]any, values.Len())
		for i := range stored {
			stored[i] = st.argument(e.handle, values.Index(i).Addr().Interface())
		}
		st.among(c, stored)
	}}
}

//go:noinline
func between(e expression, low, high any) Condition {
	return Condition{write: func(st *statement) {
		c := st.expression(e)
		st.write(" BETWEEN ").value(c, st.argument(e.handle, low)).write(" AND ").value(c, st.argument(e.handle, high))
	}}
}

//go:noinline
func like(e expression, pattern string) Condition {
	return Condition{write: func(st *statement) {
		st.expression(e)
		st.write(" LIKE ").parameter(pattern).when(st.dialect == SQLite, ` ESCAPE '\'`)
	}}
}

//go:noinline
func ordering(e expression, direction string) Order {
	return Order{func(st *statement) { st.sortKey(e).write(direction) }}
}

//go:noinline
func assignment(h handle, pointer any) Assignment {
	return Assignment{handle: h, values: func(st *statement) []any { return []any{st.argument(h, pointer)} }}
}
