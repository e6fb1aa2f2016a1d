package orm

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"
)

// Rows is a query whose rows are values of the program's own type R. Like a [Selection], it is a value.
type Rows[R any] struct {
	session *Session
	model   reflect.Type
	criteria
	outputs  func(*R) []Output
	groups   []AnyExpression
	having   []Condition
	distinct bool
}

// Bundle selects columns, aggregates and objects from the rows of a query, into an R for each. outputs says what goes where.
//
//	orm.Bundle(orm.Query[Department](s).Join(DepartmentFields.Staff), func(r *Payroll) []orm.Output {
//		return []orm.Output{DepartmentFields.Name.Into(&r.Name), orm.Sum(EmployeeFields.Salary).Into(&r.Total)}
//	}).GroupBy(DepartmentFields.Name).All(ctx)
func Bundle[R, M any](q Selection[M], outputs func(*R) []Output) Rows[R] {
	return Rows[R]{session: q.session, model: reflect.TypeFor[*M](), criteria: q.criteria, outputs: outputs}
}

// GroupBy makes one row of all those that agree in some expressions.
func (r Rows[R]) GroupBy(expressions ...AnyExpression) Rows[R] {
	r.groups = slices.Concat(r.groups, expressions)
	return r
}

// Having keeps the groups that meet all the conditions.
func (r Rows[R]) Having(conditions ...Condition) Rows[R] {
	r.having = slices.Concat(r.having, conditions)
	return r
}

// Distinct leaves out the rows that are equal to an earlier one.
func (r Rows[R]) Distinct() Rows[R] {
	r.distinct = true
	return r
}

// OrderBy sorts the rows, after the orders that the query has already.
func (r Rows[R]) OrderBy(orders ...Order) Rows[R] {
	r.order = slices.Concat(r.order, orders)
	return r
}

// Limit keeps at most n rows.
func (r Rows[R]) Limit(n int) Rows[R] {
	r.limit, r.limited = n, true
	return r
}

// All returns the rows.
func (r Rows[R]) All(ctx context.Context) ([]R, error) {
	rows := []R{}
	if err := r.run(ctx, false, func(row R) bool { rows = append(rows, row); return true }); err != nil {
		return nil, err
	}
	return rows, nil
}

// One returns the only row. Its error is [ErrNotFound] when there is none, and [ErrSeveralRows] when there are more.
func (r Rows[R]) One(ctx context.Context) (R, error) {
	r.criteria = r.atMost(2)
	rows, err := r.All(ctx)
	return only(r.model, rows, err)
}

// Iter streams the rows in constant memory, and ends after an error. They cannot have an [Object].
func (r Rows[R]) Iter(ctx context.Context) iter.Seq2[R, error] {
	return func(yield func(R, error) bool) {
		more := true
		if err := r.run(ctx, true, func(row R) bool { more = yield(row, nil); return more }); err != nil && more {
			yield(*new(R), err)
		}
	}
}

func (r Rows[R]) run(ctx context.Context, streaming bool, yield func(R) bool) error {
	m, err := r.session.prepare(ctx, r.model, &r.criteria)
	if err != nil {
		return err
	}
	var row R
	b := &bundle{loader: r.session.newLoader(ctx), loads: r.loads, selectTree: selectTree{flat: true, locks: r.lock.wanted}}
	b.lock = r.lock
	if r.outputs != nil {
		b.outputs = r.outputs(&row)
	}
	c, err := newChoice(m, r.loads, nil)
	if err != nil {
		return err
	}
	var st *statement
	if root := c.occurrence(false); r.text == nil {
		st = r.statement(b, root)
	} else {
		st = r.session.db.handwritten(m, &r.criteria, func(l *labels) error {
			b.labels, b.flat = l, false
			return b.plan(r.session.db.selectOf(root))
		})
		if r.groups != nil || r.having != nil || r.distinct {
			st.fail(m.errorf("a query with FromSQL is grouped in its SQL"))
		}
	}
	if streaming && slices.ContainsFunc(b.outputs, func(o Output) bool { return o.object }) {
		return m.errorf("Iter cannot stream rows that have an Object; use All, or the query's own Iter")
	}
	err = b.query(ctx, st, func(values []any) error {
		for _, take := range b.takers {
			if err := take(values); err != nil {
				return err
			}
		}
		if !yield(row) {
			return errStop
		}
		return nil
	})
	for err, i := b.complete(err), 0; ; i++ {
		if err != nil || i == len(b.nodes) {
			return err
		}
		err = b.loadRelated(b.nodes[i])
	}
}

func (r Rows[R]) statement(b *bundle, root *occurrence) *statement {
	st, from := r.session.db.selectFrom(root, &r.criteria)
	st.fail(b.plan(st))
	st.write("SELECT ").when(r.distinct, "DISTINCT ").items(b.items).tables(from).filter(from)
	st.selected = b.items
	for i, group := range r.groups {
		st.when(i == 0, " GROUP BY ").comma(i).sortKey(expressionOf(group))
	}
	// The model's own order is for its objects: it may name a column that a group or a distinct row does not have.
	return st.conditions(" HAVING ", r.having).orderBy(r.order).page(&r.criteria).lockSource(from)
}

// A bundle is the plan by which the values of a row reach an R.
type bundle struct {
	*loader
	selectTree
	st      *statement // in which handles are resolved
	loads   []LoadOption
	outputs []Output
	takers  []func(row []any) error
	nodes   []*node
}

func (b *bundle) plan(st *statement) error {
	if b.st = st; len(b.outputs) == 0 {
		return st.wrap(errors.New("the bundle has no outputs"))
	}
	for _, output := range b.outputs {
		if output.plan == nil {
			return st.wrap(errors.New("an output is empty or has a nil target; make one with a handle's Into, or with Object"))
		}
		b.takers = append(b.takers, output.plan(b))
	}
	return st.err
}

// positions adds an expression to the SELECT, or finds it there. A composite has several positions.
func (b *bundle) positions(e expression) (positions []int) {
	switch {
	case e.write != nil && b.labels == nil:
		return []int{b.items.add(func(st *statement) { st.expression(e) })}
	case e.write != nil:
		return []int{b.labelled(e.label)}
	case b.labels == nil:
		o, columns := b.st.locate(e.handle)
		for i := 0; o != nil && i < len(columns); i++ {
			positions = append(positions, b.items.addColumn(o, columns[i]))
		}
		return positions
	}
	m, name, err := e.resolve()
	if err != nil {
		b.st.fail(err)
		return nil
	}
	for _, c := range m.columnsNamed(name) {
		prefix, name := (&occurrence{alias: e.alias}).labelOf(c)
		if _, count := b.labels.find(prefix + "." + name); count > 0 || e.alias != "" {
			name = prefix + "." + name
		}
		positions = append(positions, b.labelled(name))
	}
	return positions
}

func (b *bundle) labelled(label string) int {
	position, count := b.labels.find(label)
	if count != 1 {
		b.st.fail(b.st.wrap(fmt.Errorf("the result has %d columns labelled %q, and an output needs one", count, label)))
	}
	return position
}
