package orm

import (
	"slices"
)

// A matchedSet is the rows of one model that an update or a delete has picked.
type matchedSet struct {
	*rowLayout
	rows [][]any
}

// runByKeys picks and locks the rows first, since writing one table could change which rows of the next the condition means.
func (b *bulk) runByKeys() (int, error) {
	sets, err := b.match()
	if err != nil {
		return 0, err
	}
	count := 0
	for _, set := range sets {
		for _, t := range slices.Backward(set.mapper.tables) {
			if err := b.writeTable(set, t); err != nil {
				return 0, b.fail(err)
			}
		}
		count += len(set.rows)
	}
	return count, nil
}

func (b *bulk) match() ([]*matchedSet, error) {
	o := b.choice.occurrence(b.settings == nil)
	t := &selectTree{root: &node{occurrence: o}}
	n := t.root
	n.rowReader = newRowReader(o, &t.items, func(c *column) bool { return c.joins })
	for i, s := range b.settings {
		if s.expression != nil {
			b.settings[i].position = t.items.add(func(st *statement) { st.expression(*s.expression) })
		}
	}
	c := *b.criteria
	if _, from := b.db.selectFrom(b.choice.occurrence(false), &c); !c.lock.wanted && o.union == nil && !from.repeats && hasPlainTables(b.model) {
		c.lock = lock{wanted: true}
	}
	var sets []*matchedSet
	err := b.query(b.ctx, t.statement(b.db, &c), func(row []any) error {
		m, err := n.branchOf(row)
		if err == nil {
			m, err = n.modelOf(b.Session, m, row)
		}
		if err != nil {
			return err
		}
		for b.settings != nil && m != b.model && m.inherits() {
			m = m.parent // the columns to set are all there
		}
		i := slices.IndexFunc(sets, func(set *matchedSet) bool { return set.mapper == m })
		if i < 0 {
			i, sets = len(sets), append(sets, &matchedSet{rowLayout: n.layout(b.Session, m)})
		}
		sets[i].rows = append(sets[i].rows, slices.Clone(row))
		return nil
	})
	return sets, err
}

// hasPlainTables reports whether a model's rows are those of plain tables. PostgreSQL locks no outer join or grouped subquery.
func hasPlainTables(m *mapper) bool {
	return !slices.ContainsFunc(m.lineage(), func(level *mapper) bool {
		return level.From != "" && (len(level.Tables) != 1 || level.From != "{@"+level.Tables[0].Name+"}")
	})
}

func (b *bulk) writeTable(set *matchedSet, t *table) error {
	m, key := set.mapper, make([]*column, len(t.key))
	for i, c := range t.key {
		key[i] = c.column
	}
	if len(key) == 0 {
		return m.errorf("the rows of %s have no key by which to find them", unescape(t.Name))
	}
	size := min(keysPerStatement(key), b.db.dialect.maxParameters()/2)
	if slices.ContainsFunc(b.settings, func(s setting) bool { return s.expression != nil }) {
		size = max(1, min(100, b.db.dialect.maxParameters()/((len(b.settings)+1)*(len(key)+1))))
	}
	for rows := range slices.Chunk(set.rows, size) {
		st, keys := b.db.statement(), make([][]any, len(rows))
		for i, row := range rows {
			for _, c := range key {
				keys[i] = append(keys[i], c.canonical(row[set.positions[c.index]]))
			}
		}
		name := func(i int) { st.name(t.key[i].sqlName) }
		eachRow := func(s setting, c tableColumn) {
			st.write("CASE")
			for i, row := range rows {
				st.write(" WHEN ").amongRows(key, name, keys[i:i+1]).write(" THEN ").value(c.column, c.canonical(row[s.position]))
			}
			st.write(" ELSE ").name(c.sqlName).write(" END")
		}
		if b.settings == nil {
			st.about(m, "delete from", t.Name).write("DELETE FROM ").tableName(t.Name)
		} else if !b.writeSettings(st.about(m, "update", t.Name).write("UPDATE ").tableName(t.Name), m, t, eachRow) {
			return nil
		}
		if _, err := b.exec(b.ctx, st.write(" WHERE ").amongRows(key, name, keys)); err != nil {
			return err
		}
	}
	return nil
}
