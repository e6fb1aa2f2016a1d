package orm

import (
	"bytes"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// write sends the statements of a flush.
func (u *unitOfWork) write() error {
	if err := u.deletePairs(); err != nil {
		return err
	}
	if err := u.updateTables(u.detached, false); err != nil {
		return err
	}
	// The deletes that nothing else waits for come after the post_update keys, which may still refer to their rows.
	last := len(u.batches)
	for last > 0 && u.batches[last-1][0].kind == deletion {
		last--
	}
	for i, batch := range slices.Insert(u.batches, last, nil) {
		var err error
		switch {
		case i == last:
			err = u.postUpdate()
		case batch[0].kind == insertion:
			err = u.insert(batch)
		case batch[0].kind == update:
			err = u.update(batch)
		default:
			err = u.delete(batch)
		}
		if err != nil {
			return err
		}
	}
	return u.insertPairs()
}

// A tableRow is the part of a change that goes to one table.
type tableRow struct {
	*change
	table   *table
	columns []tableColumn // those that the statement writes
}

// byTable splits a batch into the rows of its models' nth tables, in groups that write the same columns.
// choose appends those columns, and is false for a row that needs no statement.
func byTable(batch []*change, n int, choose func(to []tableColumn, c *change, t *table) ([]tableColumn, bool)) [][]tableRow {
	type run struct{ start, group int } // of rows that follow each other in the batch
	var runs []run
	var chosen, previous []tableColumn
	var signature, lastSignature []byte
	rows, numbers := make([]tableRow, 0, len(batch)), map[string]int{}
	for _, c := range batch {
		if n >= len(c.mapper.tables) {
			continue
		}
		t, needed := c.mapper.tables[n], false
		if chosen, needed = choose(chosen[:0], c, t); !needed {
			continue
		}
		alike := len(rows) > 0 && rows[len(rows)-1].table == t && c.kind != update
		if !slices.Equal(chosen, previous) {
			previous, alike = slices.Clone(chosen), false
		}
		if rows = append(rows, tableRow{c, t, previous}); alike {
			continue
		}
		if signature = rows[len(rows)-1].appendSignature(signature[:0]); !bytes.Equal(signature, lastSignature) {
			if _, known := numbers[string(signature)]; !known {
				numbers[string(signature)] = len(numbers)
			}
			runs, signature, lastSignature = append(runs, run{len(rows) - 1, numbers[string(signature)]}), lastSignature, signature
		}
	}
	// A few more statements are worth keys that are numbered in the order of Add.
	const fewRuns = 4
	inOrder := len(runs) == len(numbers) || n == 0 && len(runs) <= fewRuns && batch[0].kind == insertion
	groups := make([][]tableRow, 0, len(numbers))
	for i, r := range runs {
		end := len(rows)
		if i+1 < len(runs) {
			end = runs[i+1].start
		}
		if inOrder || r.group == len(groups) {
			groups = append(groups, rows[r.start:end:end])
		} else {
			groups[r.group] = append(groups[r.group], rows[r.start:end]...)
		}
	}
	return groups
}

// appendSignature appends what the rows of one statement have in common.
func (r tableRow) appendSignature(to []byte) []byte {
	to = append(to, r.table.Name...)
	for _, column := range r.columns {
		if to = append(append(to, 0), column.sqlName...); r.kind == update && r.next[column.index] == nil {
			to = append(to, 1)
		}
	}
	return to
}

func tableCount(batch []*change) (count int) {
	for _, c := range batch {
		count = max(count, len(c.mapper.tables))
	}
	return count
}

// identify writes the condition that picks one row.
func (st *statement) identify(r tableRow, version *tableColumn) *statement {
	for i, column := range r.table.key {
		st.separator(i, " AND ").name(column.sqlName).write(" = ").value(column.column, r.old[column.index])
	}
	switch {
	case version == nil || isAbsent(r.old[version.index]):
	case r.old[version.index] == nil:
		st.write(" AND ").name(version.sqlName).write(" IS NULL")
	default:
		st.write(" AND ").name(version.sqlName).write(" = ").value(version.column, r.old[version.index])
	}
	return st
}

func (st *statement) where(rows []tableRow, version *tableColumn) *statement {
	st.write(" WHERE ")
	if key := rows[0].table.key; len(key) == 1 && version == nil && len(rows) > 1 {
		values := make([]any, len(rows))
		for i, r := range rows {
			values[i] = r.old[r.table.key[0].index]
		}
		return st.name(key[0].sqlName).among(key[0].column, values)
	}
	for i, r := range rows {
		st.separator(i, " OR ").identify(r, version)
	}
	return st
}

func (u *unitOfWork) delete(batch []*change) error {
	for n := tableCount(batch) - 1; n >= 0; n-- {
		for _, group := range byTable(batch, n, func(to []tableColumn, _ *change, _ *table) ([]tableColumn, bool) { return to, true }) {
			t, version := group[0].table, group[0].table.version(group[0].mapper)
			size := maxAlternatives
			if len(t.key) == 1 && version == nil {
				size = u.db.dialect.maxParameters()
			}
			for rows := range slices.Chunk(group, size) {
				st := u.db.statement().about(rows[0].mapper, "delete from", t.Name).write("DELETE FROM ").tableName(t.Name).where(rows, version)
				result, err := u.exec(u.ctx, st)
				if err != nil {
					return err
				}
				// As in SQLAlchemy, a row with no version may be gone already.
				if count, err := result.RowsAffected(); version != nil && err == nil && count != int64(len(rows)) {
					return staleError(st, count, len(rows))
				}
			}
		}
	}
	for _, c := range batch {
		u.forget(c.instance)
		c.gone, c.deleted = true, false
	}
	return nil
}

// readBack loads the values that the database worked out for the rows that the flush wrote.
func (u *unitOfWork) readBack() error {
	var instances []*instance
	for _, c := range u.changes {
		needed := false
		for i := 0; c.written && i < len(c.mapper.columns); i++ {
			column := c.mapper.columns[i]
			fetched := column.is(mapping.FetchedOnInsert) && c.kind == insertion || column.is(mapping.FetchedOnUpdate) && c.kind == update
			if fetched && !slices.Contains(c.mapper.key, column) || c.mapper.unwritten[i] && c.kind == update {
				c.values[i] = absent{}
				if column.deferred() {
					_ = c.force(c.fields(nil), column, absent{})
				}
			}
			needed = needed || isAbsent(c.values[i]) && !column.deferred()
		}
		if needed {
			instances = append(instances, c.instance)
		}
	}
	if instances == nil {
		return nil
	}
	return u.newLoader(u.ctx).fetchMade(instances)
}
