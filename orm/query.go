package orm

import (
	"context"
	"fmt"
	"iter"
	"reflect"
	"slices"
)

// A Selection is a query of the model M and its descendants. It is a value: each method that refines it
// returns another, and leaves it as it was.
type Selection[M any] struct {
	session *Session
	criteria
}

// criteria are what a program asks of a query.
type criteria struct {
	where         []Condition
	order         []Order
	loads         []LoadOption
	limit, offset int
	limited       bool
}

// Query returns the query of all objects of a model. Running it flushes the session first.
func Query[M any](s *Session) Selection[M] { return Selection[M]{session: s} }

// Where keeps the objects that meet all the conditions.
func (q Selection[M]) Where(conditions ...Condition) Selection[M] {
	q.where = slices.Concat(q.where, conditions)
	return q
}

// OrderBy sorts the objects, after the orders that the query has already.
func (q Selection[M]) OrderBy(orders ...Order) Selection[M] {
	q.order = slices.Concat(q.order, orders)
	return q
}

// Limit keeps at most n objects. It counts objects, not the rows that joined collections make.
func (q Selection[M]) Limit(n int) Selection[M] {
	q.limit, q.limited = n, true
	return q
}

// Offset skips the first n objects.
func (q Selection[M]) Offset(n int) Selection[M] {
	q.offset = n
	return q
}

// Load loads relationships with the objects, whatever their lazy options say.
func (q Selection[M]) Load(options ...LoadOption) Selection[M] {
	q.loads = slices.Concat(q.loads, options)
	return q
}

func (q Selection[M]) atMost(n int) Selection[M] {
	if q.limited {
		n = min(n, q.limit)
	}
	return q.Limit(n)
}

// prepare flushes, and returns the query's model.
func (q Selection[M]) prepare(ctx context.Context) (*mapper, error) {
	m, err := modelOf[M](q.session)
	switch {
	case err != nil:
		return nil, err
	case q.limit < 0 || q.offset < 0:
		return nil, m.errorf("a limit or an offset is negative: %d and %d", q.limit, q.offset)
	}
	return m, q.session.autoflush(ctx)
}

func modelOf[M any](s *Session) (*mapper, error) {
	if err := s.usable(); err != nil {
		return nil, err
	}
	m, err := mapperOf(reflect.TypeFor[*M]())
	if err == nil && m.extended != nil {
		return nil, m.errorf("it is an extension; query %s, and use orm.Extension", m.extended.name)
	}
	return m, err
}

// autoflush is the flush before a query. While rows are being read there can be none, and the query will say so.
func (s *Session) autoflush(ctx context.Context) error {
	if s.reading {
		return s.usable()
	}
	return s.Flush(ctx)
}

// All returns the objects. Each is the *M of a whole object, which [Actual] returns.
func (q Selection[M]) All(ctx context.Context) ([]*M, error) {
	m, err := q.prepare(ctx)
	if err != nil {
		return nil, err
	}
	instances, err := q.session.newLoader(ctx).load(m, q.criteria)
	if err != nil {
		return nil, err
	}
	objects := make([]*M, len(instances))
	for i, in := range instances {
		objects[i] = in.part(m).(*M)
	}
	return objects, nil
}

// One returns the only object. Its error is [ErrNotFound] when there is none, and [ErrSeveralRows] when there are more.
func (q Selection[M]) One(ctx context.Context) (*M, error) {
	return only(q.atMost(2).All(ctx))
}

// First returns the first object. Its error is [ErrNotFound] when there is none.
func (q Selection[M]) First(ctx context.Context) (*M, error) {
	return only(q.atMost(1).All(ctx))
}

func only[M any](objects []*M, err error) (*M, error) {
	switch {
	case err != nil:
		return nil, err
	case len(objects) == 0:
		return nil, fmt.Errorf("orm: %s: %w", reflect.TypeFor[M]().Name(), ErrNotFound)
	case len(objects) > 1:
		return nil, fmt.Errorf("orm: %s: %w", reflect.TypeFor[M]().Name(), ErrSeveralRows)
	}
	return objects[0], nil
}

// Count returns how many objects All would return, without loading them.
func (q Selection[M]) Count(ctx context.Context) (int, error) {
	m, err := q.prepare(ctx)
	if err != nil {
		return 0, err
	}
	count, o := 0, newOccurrence(m, false)
	st := q.session.db.selectOf(o).write("SELECT COUNT(*) FROM ").from(o, false).conditions(" WHERE ", append(o.ownRows(), q.where...))
	err = q.session.query(ctx, st, func(row []any) error { return loadValue(&count, row[0]) })
	if count = max(0, count-q.offset); q.limited {
		count = min(count, q.limit)
	}
	return count, err
}

// Exists reports whether All would return an object, without loading one.
func (q Selection[M]) Exists(ctx context.Context) (bool, error) {
	m, err := q.prepare(ctx)
	if err != nil {
		return false, err
	}
	found, o := false, newOccurrence(m, false)
	st := q.session.db.selectOf(o).write("SELECT 1 FROM ").from(o, false).conditions(" WHERE ", append(o.ownRows(), q.where...))
	err = q.session.query(ctx, st.page(q.atMost(1).criteria), func([]any) error { found = true; return nil })
	return found, err
}

// Iter streams the objects in constant memory, and ends after an error.
//
// The session lets go of each object that the loop leaves unchanged; to keep one for later changes, pass it to
// [Session.Add]. Changes that the loop makes are written by the next flush. The session can send no other statement
// while the loop runs, so Load takes only Joined relationships that hold one object.
func (q Selection[M]) Iter(ctx context.Context) iter.Seq2[*M, error] {
	return func(yield func(*M, error) bool) {
		m, err := q.prepare(ctx)
		stopped := false
		if err == nil {
			err = q.session.newLoader(ctx).stream(m, q.criteria, func(in *instance) bool {
				stopped = !yield(in.part(m).(*M), nil)
				return !stopped
			})
		}
		if err != nil && !stopped {
			yield(nil, err)
		}
	}
}

// Get returns the object with a primary key, whose parts come in the key's order. It sends no statement when the
// session has the object. Its error is [ErrNotFound] when there is none.
func Get[M any](ctx context.Context, s *Session, key ...any) (*M, error) {
	m, err := modelOf[M](s)
	if err != nil {
		return nil, err
	}
	columns := m.base.key
	if m.AbstractConcrete {
		for _, d := range slices.Backward(m.descendants(true)) {
			if !d.AbstractConcrete {
				columns = d.base.key
			}
		}
	}
	values, err := m.keyValues(columns, key)
	if err != nil {
		return nil, err
	}
	if in := s.lookUp(m, columns, func(i int) any { return values[i] }); in != nil && !in.deleted && !m.isUnion() {
		return in.part(m).(*M), nil
	}
	object, err := only(Query[M](s).Where(Condition{func(st *statement) {
		for i, c := range columns {
			st.separator(i, " AND ").column(st.scope[len(st.scope)-1], c).write(" = ").value(c, values[i])
		}
	}}).All(ctx))
	return object, err
}

// keyValues returns the parts of a key as they are stored.
func (m *mapper) keyValues(columns []*column, key []any) ([]any, error) {
	if len(key) != len(columns) {
		return nil, m.errorf("its key has %d parts, and Get was given %d", len(columns), len(key))
	}
	values := make([]any, len(key))
	for i, part := range key {
		if isNil(part) {
			return nil, m.errorf("its key cannot be nil: %w", ErrNotFound)
		}
		value, f := reflect.New(reflect.TypeOf(part)).Elem(), columns[i].blank()
		value.Set(reflect.ValueOf(part))
		stored, err := encode(value)
		if err == nil {
			err = f.load(stored)
		}
		if err == nil {
			values[i], err = f.store()
		}
		if err != nil {
			return nil, m.errorf("%v does not fit the key %s (%s): %w", part, columns[i].name, columns[i].goType, err)
		}
	}
	return values, nil
}
