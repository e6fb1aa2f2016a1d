package orm

import (
	"slices"
)

// tableRows are the rows of one table that an update or a delete has picked.
type tableRows struct {
	*table
	mapper *mapper
	depth  int     // how many tables come before it in the hierarchy
	keys   [][]any // of the table
	rows   [][]any // as they were picked, where an expression's value is needed
}

// runByKeys picks and locks the rows first, since writing one table could change which rows of the next the condition means.
func (b *bulk) runByKeys() (int, error) {
	var tables []*tableRows
	count := 0
	err := b.match(func(layout *rowLayout, row []any) {
		if count++; b.hasExpressions() {
			row = slices.Clone(row)
		}
		for depth, t := range layout.mapper.tables {
			i := slices.IndexFunc(tables, func(other *tableRows) bool { return other.Name == t.Name })
			if i < 0 {
				i, tables = len(tables), append(tables, &tableRows{table: t, mapper: layout.mapper, depth: depth})
			}
			key := make([]any, len(t.key))
			for j, c := range t.key {
				key[j] = c.canonical(row[layout.positions[c.index]])
			}
			if !slices.ContainsFunc(key, func(part any) bool { return part == nil }) { // the far side of an outer join may have no row
				tables[i].keys, tables[i].rows = append(tables[i].keys, key), append(tables[i].rows, row)
			}
		}
	})
	if err != nil {
		return 0, err
	}
	slices.SortStableFunc(tables, func(a, b *tableRows) int { return b.depth - a.depth })
	for _, t := range tables {
		if err := b.writeTable(t); err != nil {
			return 0, b.fail(err)
		}
	}
	return count, nil
}

func (b *bulk) hasExpressions() bool {
	return slices.ContainsFunc(b.settings, func(s setting) bool { return s.expression != nil })
}

// match passes on each row that the condition means, with the layout of the model that is to be written.
func (b *bulk) match(take func(*rowLayout, []any)) error {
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
	return b.query(b.ctx, t.statement(b.db, &c), func(row []any) error {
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
		take(n.layout(b.Session, m), row)
		return nil
	})
}

func (b *bulk) writeTable(t *tableRows) error {
	key := make([]*column, len(t.key))
	for i, c := range t.key {
		key[i] = c.column
	}
	if len(key) == 0 {
		return t.mapper.errorf("the rows of %s have no key by which to find them", unescape(t.Name))
	}
	size := keysPerStatement(key)
	if b.hasExpressions() {
		size = max(1, min(100, b.db.dialect.maxParameters()/((len(b.settings)+1)*(len(key)+1))))
	}
	for start := 0; start < len(t.keys); start += size {
		st, keys := b.db.statement(), t.keys[start:min(start+size, len(t.keys))]
		name := func(i int) { st.name(t.key[i].sqlName) }
		eachRow := func(s setting, c tableColumn) {
			st.write("CASE")
			for i := range keys {
				st.write(" WHEN ").amongRows(key, name, keys[i:i+1]).write(" THEN ").value(c.column, c.canonical(t.rows[start+i][s.position]))
			}
			st.write(" ELSE ").name(c.sqlName).write(" END")
		}
		if b.settings == nil {
			st.about(t.mapper, "delete from", t.Name).write("DELETE FROM ").tableName(t.Name)
		} else if !b.writeSettings(st.about(t.mapper, "update", t.Name).write("UPDATE ").tableName(t.Name), t.mapper, t.table, eachRow) {
			return nil
		}
		if _, err := b.exec(b.ctx, st.write(" WHERE ").amongRows(key, name, keys)); err != nil {
			return err
		}
	}
	return nil
}
