package orm

import (
	"fmt"
	"slices"
)

func (u *unitOfWork) update(batch []*change) error {
	var changed []*change
	for _, c := range batch {
		if err := u.copyKeys(c, false); err != nil {
			return err
		}
		if m := c.mapper; slices.Contains(c.dirty, true) {
			changed = append(changed, c)
			if err := u.stamp(c); err != nil {
				return err
			}
		} else if m.version != nil && c.modified {
			if err := c.force(c.fields(nil), m.version, c.values[m.version.index]); err != nil {
				return err
			}
		}
	}
	return u.writeUpdates(changed)
}

func (u *unitOfWork) writeUpdates(changed []*change) error {
	if err := u.updateTables(changed, true); err != nil {
		return err
	}
	for _, c := range changed {
		if err := u.store(c, func(column *column) bool { return column == c.mapper.version }); err != nil {
			return err
		}
		if c.changesKey() {
			u.followNewKey(c)
		}
	}
	return nil
}

// postUpdate writes the keys that had to wait for the INSERTs.
func (u *unitOfWork) postUpdate() error {
	var changed []*change
	for _, first := range u.changes {
		if first.kind == deletion || first.notes == nil || !slices.ContainsFunc(first.links, u.isLate) {
			continue
		}
		m := first.mapper
		c := &change{instance: first.instance, old: first.values, next: slices.Clone(first.values), dirty: make([]bool, len(m.columns))}
		if err := u.copyKeys(c, true); err != nil {
			return err
		}
		if !first.written {
			if err := u.stamp(c); err != nil {
				return err
			}
		}
		changed, first.written = append(changed, c), true
	}
	return u.writeUpdates(changed)
}

// followNewKey gives the session's children of a row the key that ON UPDATE CASCADE gave their rows.
func (u *unitOfWork) followNewKey(parent *change) {
	for _, in := range u.instances {
		for i := 0; !in.isNew() && !in.gone && i < len(in.mapper.tables); i++ {
			for _, key := range in.mapper.tables[i].ForeignKeys {
				own, theirs := in.mapper.columnsOf(key.Pairs, childSide), parent.mapper.columnsOf(key.Pairs, parentSide)
				now, complete := keyOf(own, in.values)
				if before, _ := keyOf(theirs, parent.old); !complete || theirs == nil || now != before {
					continue
				}
				in.keepCommitted()
				u.forget(in)
				for j, column := range own {
					value := parent.next[theirs[j].index]
					if in.changedField(in.fields(nil), column) == nil {
						_ = in.force(in.fields(nil), column, value) // it has the type of the key
					}
					in.values[column.index] = value
				}
				u.remember(in)
			}
		}
	}
	for _, c := range u.changes { // their next rows were copied from the old ones
		for i := 0; c.kind == update && !c.written && i < len(c.dirty); i++ {
			if !c.dirty[i] {
				c.next[i] = c.values[i]
			}
		}
	}
}

func (u *unitOfWork) updateTables(changed []*change, checked bool) error {
	for n := range tableCount(changed) {
		groups := byTable(changed, n, func(to []tableColumn, c *change, t *table) ([]tableColumn, bool) {
			for _, column := range t.columns {
				if c.dirty[column.index] {
					to = append(to, column)
				}
			}
			if len(to) == 0 && checked && t.version(c.mapper) != nil {
				to = append(to, t.key[0]) // the version has to be checked for the sake of the other tables
			}
			return to, len(to) > 0
		})
		// A row that gives up a unique value by becoming NULL goes before one that may take it.
		slices.SortStableFunc(groups, func(a, b []tableRow) int { return b[0].nulls() - a[0].nulls() })
		for _, group := range groups {
			if err := u.updateRows(group); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r tableRow) nulls() int {
	if slices.ContainsFunc(r.columns, func(c tableColumn) bool { return r.next[c.index] == nil }) {
		return 1
	}
	return 0
}

// version returns the model's version column, if this table has it.
func (t *table) version(m *mapper) *tableColumn {
	for i := 0; m.version != nil && i < len(t.columns); i++ {
		if t.columns[i].column == m.version {
			return &t.columns[i]
		}
	}
	return nil
}

// updateRows sets the same columns in many rows. Where the rows differ, a CASE picks each one's value.
func (u *unitOfWork) updateRows(rows []tableRow) error {
	first := rows[0]
	t, version := first.table, first.table.version(first.mapper)
	size := min(100, max(1, u.db.dialect.maxParameters()/((len(first.columns)+1)*(len(t.key)+2))))
	movesKey := slices.ContainsFunc(t.key, func(c tableColumn) bool { return first.dirty[c.index] })
	if movesKey {
		size = 1
	}
	for rows := range slices.Chunk(rows, size) {
		st := u.db.statement().about(rows[0].mapper, "update", t.Name).write("UPDATE ").tableName(t.Name).write(" SET ")
		for i, column := range first.columns {
			st.comma(i).name(column.sqlName).write(" = ")
			value := func(r tableRow) any { return r.next[r.columns[i].index] }
			if !slices.ContainsFunc(rows, func(r tableRow) bool { return !sameStored(value(r), value(rows[0])) }) {
				st.value(column.column, value(rows[0]))
				continue
			}
			st.write("CASE")
			for _, r := range rows {
				st.write(" WHEN ").identify(r, nil).write(" THEN ").value(column.column, value(r))
			}
			st.write(" ELSE ").name(column.sqlName).write(" END")
		}
		result, err := u.exec(u.ctx, st.where(rows, version))
		if err != nil {
			return err
		}
		count, err := result.RowsAffected()
		bumped := version != nil && !slices.ContainsFunc(rows, func(r tableRow) bool { return !r.dirty[version.index] })
		switch {
		case err != nil:
			return st.wrap(err)
		case count == int64(len(rows)):
		case movesKey && t.key[0].copied:
			// ON UPDATE CASCADE has moved it with the parent's row.
			moved := *rows[0].change
			moved.old, moved.dirty = moved.next, slices.Clone(moved.dirty)
			for _, column := range t.key {
				moved.dirty[column.index] = false
			}
			err = u.updateRows([]tableRow{{&moved, t, first.columns}})
		case u.db.dialect == MySQL && !bumped && !movesKey:
			err = u.checkMatched(rows, version)
		default:
			err = staleError(st, count, len(rows))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkMatched counts the rows of an UPDATE again, since MySQL leaves out those that had the values already.
func (u *unitOfWork) checkMatched(rows []tableRow, version *tableColumn) error {
	name, count := rows[0].table.Name, int64(0)
	st := u.db.statement().about(rows[0].mapper, "update", name).write("SELECT 1 FROM ").tableName(name).where(rows, version).write(" FOR UPDATE")
	if err := u.query(u.ctx, st, func([]any) error { count++; return nil }); err != nil || count == int64(len(rows)) {
		return err
	}
	return staleError(st, count, len(rows))
}

func staleError(st *statement, count int64, wanted int) error {
	return st.wrap(fmt.Errorf("%d of %d rows matched: %w", count, wanted, ErrStale))
}
