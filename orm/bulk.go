package orm

import (
	"context"
	"reflect"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// EveryRow lets Update and Delete run with no condition.
func (q Selection[M]) EveryRow() Selection[M] {
	q.everyRow = true
	return q
}

// Update changes the rows of the objects that All would return, without loading them, and returns how many there are.
// It gives them their onupdate values and next versions, runs no hook or validator, and reads the session's objects again.
func (q Selection[M]) Update(ctx context.Context, assignments ...Assignment) (int, error) {
	b, err := q.session.newBulk(ctx, reflect.TypeFor[*M](), &q.criteria, "Update")
	if err != nil {
		return 0, err
	}
	if err := b.resolve(assignments); err != nil {
		return 0, err
	}
	return b.run()
}

// Delete deletes the rows of the objects that All would return, without loading them, and returns how many there were.
// Only the database's own cascades apply, and no hook runs. The session's objects of those rows become deleted ones.
func (q Selection[M]) Delete(ctx context.Context) (int, error) {
	b, err := q.session.newBulk(ctx, reflect.TypeFor[*M](), &q.criteria, "Delete")
	if err != nil {
		return 0, err
	}
	return b.run()
}

// A bulk is an update or a delete by a condition.
type bulk struct {
	*loader
	*criteria
	model    *mapper
	choice   choice
	settings []setting // none for a delete
}

func (s *Session) newBulk(ctx context.Context, model reflect.Type, c *criteria, verb string) (*bulk, error) {
	m, err := s.prepare(ctx, model, c)
	switch {
	case err != nil:
		return nil, err
	case c.text != nil:
		return nil, m.errorf("%s cannot follow FromSQL", verb)
	case !c.everyRow && !slices.ContainsFunc(c.where, func(c Condition) bool { return !c.vacuous }):
		return nil, m.errorf("%s has no condition, and would hit every row; add Where, or EveryRow if that is meant", verb)
	}
	b := &bulk{loader: s.newLoader(ctx), criteria: c, model: m}
	b.choice, err = newChoice(m, c.loads, nil)
	return b, err
}

func (b *bulk) run() (count int, err error) {
	if st := b.single(); st != nil {
		count, err = b.runSingle(st)
	} else {
		count, err = b.runByKeys()
	}
	if err == nil && count > 0 {
		if err = b.synchronize(); err != nil {
			err = b.fail(err)
		}
	}
	return count, err
}

// single returns the one statement that does all the work, or nil if there is none.
func (b *bulk) single() *statement {
	m, o := b.model, b.choice.occurrence(false)
	severalTables := b.settings == nil && slices.ContainsFunc(m.descendants(false), func(d *mapper) bool { return len(d.tables) > 1 })
	// MySQL lets a later assignment see what an earlier one has set.
	inTurn := b.db.dialect == MySQL && len(b.settings) > 1 && b.hasExpressions()
	if o.union != nil || len(m.tables) != 1 || !hasPlainTables(m) ||
		b.joins != nil || b.limited || b.offset > 0 || b.criteria.lock.wanted || severalTables || inTurn {
		return nil
	}
	o.joined = nil
	t := m.tables[0]
	st, from := b.db.selectFrom(o, b.criteria)
	st.aliasOf(o, t.Name)
	if b.settings == nil {
		st.about(m, "delete from", t.Name).write("DELETE FROM ").tableName(t.Name)
	} else {
		st.about(m, "update", t.Name).write("UPDATE ").tableName(t.Name)
		b.writeSettings(st, m, t, func(s setting, c tableColumn) { st.expression(*s.expression) })
	}
	if st.filter(from); st.err != nil || b.db.dialect == MySQL && len(st.aliases) > 1 { // it cannot read the table that it writes
		return nil
	}
	return st
}

// writeSettings writes the SET clause for one of a model's tables, and reports whether it has anything to set.
func (b *bulk) writeSettings(st *statement, m *mapper, t *table, expression func(setting, tableColumn)) bool {
	count := 0
	assign := func(c tableColumn) *statement {
		count++
		return st.when(count == 1, " SET ").comma(count - 1).name(c.sqlName).write(" = ")
	}
	for _, c := range t.columns {
		switch s := b.setting(m, c.column); {
		case s != nil && s.expression != nil:
			assign(c)
			expression(*s, c)
		case s != nil:
			assign(c).value(c.column, s.value)
		case c.column == m.version && !m.VersionExternal && !c.is(mapping.Computed):
			assign(c).write("COALESCE(").name(c.sqlName).write(", 0) + 1")
		}
	}
	return count > 0
}

func (b *bulk) runSingle(st *statement) (int, error) {
	if b.settings == nil || b.db.dialect != MySQL || b.model.version != nil && !b.model.VersionExternal {
		result, err := b.exec(b.ctx, st)
		if err != nil {
			return 0, err
		}
		count, err := result.RowsAffected()
		return int(count), err
	}
	// MySQL would leave out the rows that have the values already.
	count, o := 0, &occurrence{mapper: b.model}
	counting, from := b.db.selectFrom(o, b.criteria)
	counting.write("SELECT COUNT(*)").tables(from).filter(from).lock(lock{wanted: true}, o)
	err := b.query(b.ctx, counting, func(row []any) error { return loadValue(&count, row[0]) })
	if err == nil && count > 0 {
		_, err = b.exec(b.ctx, st)
	}
	return count, err
}
