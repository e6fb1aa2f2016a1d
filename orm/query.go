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
	joins         []join
	where         []Condition
	order         []Order
	loads         []LoadOption
	limit, offset int
	limited       bool
	lock          lock
	text          *fragment // of FromSQL
	everyRow      bool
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

// Load says which relationships and fields are loaded with the objects, whatever their lazy and deferred options say.
func (q Selection[M]) Load(options ...LoadOption) Selection[M] {
	q.loads = slices.Concat(q.loads, options)
	return q
}

// atMost returns criteria that need give no more than n objects.
func (c criteria) atMost(n int) criteria {
	if c.text == nil && (!c.limited || n < c.limit) {
		c.limit, c.limited = n, true
	}
	return c
}

// prepare flushes before a query, and returns its model.
func (s *Session) prepare(ctx context.Context, model reflect.Type, c *criteria) (*mapper, error) {
	m, err := s.modelOf(model)
	switch {
	case err != nil:
		return nil, err
	case c.limit < 0 || c.offset < 0:
		return nil, m.errorf("a limit or an offset is negative: %d and %d", c.limit, c.offset)
	}
	return m, s.autoflush(ctx)
}

func (s *Session) modelOf(model reflect.Type) (*mapper, error) {
	if err := s.usable(); err != nil {
		return nil, err
	}
	m, err := mapperOf(model)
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
	m, err := q.session.prepare(ctx, reflect.TypeFor[*M](), &q.criteria)
	if err != nil {
		return nil, err
	}
	instances, err := q.session.newLoader(ctx).load(m, &q.criteria)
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
	q.criteria = q.atMost(2)
	objects, err := q.All(ctx)
	return only(reflect.TypeFor[*M](), objects, err)
}

// First returns the first object. Its error is [ErrNotFound] when there is none.
func (q Selection[M]) First(ctx context.Context) (*M, error) {
	q.criteria = q.atMost(1)
	objects, err := q.All(ctx)
	return only(reflect.TypeFor[*M](), objects[:min(len(objects), 1)], err)
}

func only[R any](model reflect.Type, results []R, err error) (result R, _ error) {
	switch {
	case err != nil:
		return result, err
	case len(results) == 0:
		return result, fmt.Errorf("orm: %s: %w", model.Elem().Name(), ErrNotFound)
	case len(results) > 1:
		return result, fmt.Errorf("orm: %s: %w", model.Elem().Name(), ErrSeveralRows)
	}
	return results[0], nil
}

// Count returns how many objects All would return, without loading or locking them.
func (q Selection[M]) Count(ctx context.Context) (int, error) {
	st, from, err := q.session.countable(ctx, reflect.TypeFor[*M](), &q.criteria)
	if err != nil {
		return 0, err
	}
	if st.write("SELECT COUNT(*)"); from.repeats {
		st.write(" FROM (").distinctObjects(from).write(") AS objects")
	} else {
		st.tables(from).filter(from)
	}
	count := 0
	err = q.session.query(ctx, st, func(row []any) error { return loadValue(&count, row[0]) })
	if count = max(0, count-q.offset); q.limited {
		count = min(count, q.limit)
	}
	return count, err
}

// Exists reports whether All would return an object, without loading or locking one.
func (q Selection[M]) Exists(ctx context.Context) (bool, error) {
	q.criteria = q.atMost(1)
	st, from, err := q.session.countable(ctx, reflect.TypeFor[*M](), &q.criteria)
	if err != nil {
		return false, err
	}
	found := false
	err = q.session.query(ctx, st.distinctObjects(from).page(&q.criteria), func([]any) error { found = true; return nil })
	return found, err
}

// countable flushes, and begins the statement of a query that loads nothing.
func (s *Session) countable(ctx context.Context, model reflect.Type, c *criteria) (*statement, source, error) {
	m, err := s.prepare(ctx, model, c)
	if err != nil {
		return nil, source{}, err
	}
	if c.text != nil {
		return nil, source{}, m.errorf("Count and Exists cannot follow FromSQL; count in the SQL, and read that with Bundle")
	}
	chosen, err := newChoice(m, c.loads, nil)
	if err != nil {
		return nil, source{}, err
	}
	st, from := s.db.selectFrom(chosen.occurrence(false), c)
	return st, from, nil
}

// Iter streams the objects in constant memory, and ends after an error.
//
// The session lets go of each object that the loop leaves unchanged; to keep one for later changes, pass it to
// [Session.Add]. Changes that the loop makes are written by the next flush. The session can send no other statement
// while the loop runs, so Load takes only Joined relationships that hold one object.
func (q Selection[M]) Iter(ctx context.Context) iter.Seq2[*M, error] {
	return func(yield func(*M, error) bool) {
		m, err := q.session.prepare(ctx, reflect.TypeFor[*M](), &q.criteria)
		stopped := false
		if err == nil {
			err = q.session.newLoader(ctx).stream(m, &q.criteria, func(in *instance) bool {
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
	m, err := s.modelOf(reflect.TypeFor[*M]())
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
	objects, err := Query[M](s).Where(Condition{write: func(st *statement) {
		for i, c := range columns {
			st.separator(i, " AND ").column(st.sources[0], c).write(" = ").value(c, values[i])
		}
	}}).All(ctx)
	return only(m.goType, objects, err)
}

// Load loads fields and relationships of objects that are at hand, with one statement for each table or relationship.
//
//	err := orm.Load(ctx, s, staff, orm.Undefer(EmployeeFields.Photo), EmployeeFields.Department.SelectIn())
func Load[M any](ctx context.Context, s *Session, objects []*M, options ...LoadOption) error {
	m, err := s.prepare(ctx, reflect.TypeFor[*M](), &criteria{})
	if err != nil {
		return err
	}
	instances := make([]*instance, len(objects))
	for i, object := range objects {
		model, _ := any(object).(Model)
		if instances[i] = existingInstance(model); instances[i] == nil || !s.holds(instances[i]) || !instances[i].includes(object) {
			return m.errorf("an object is not in this session, so nothing can be loaded for it; add it first")
		}
	}
	return s.newLoader(ctx).loadInto(m, distinct(instances, nil), options, nil)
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
		f := columns[i].blank()
		stored, err := storeAny(part)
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
