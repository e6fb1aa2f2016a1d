package orm

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// maxInsertedRows keeps one statement within what a server takes in one packet.
const (
	maxInsertedRows  = 1000
	maxInsertedBytes = 1 << 20
)

func (u *unitOfWork) insert(batch []*change) error {
	made := make([]bool, 0, len(batch)*len(batch[0].next))
	for _, c := range batch {
		if err := u.copyKeys(c, false); err != nil {
			return err
		}
		for i, value := range c.next {
			made = append(made, isAbsent(value))
			if column := c.mapper.columns[i]; value == nil && slices.Contains(c.mapper.key, column) {
				return c.mapper.fieldError(column.name, errors.New("it is part of the key and has no value; set it, or the relationship that fills it"))
			}
		}
	}
	for n := range tableCount(batch) {
		groups := byTable(batch, n, func(to []tableColumn, c *change, t *table) ([]tableColumn, bool) {
			for _, column := range t.columns {
				if !isAbsent(c.next[column.index]) {
					to = append(to, column)
				}
			}
			return to, true
		})
		for _, group := range groups {
			for len(group) > 0 {
				size := u.insertSize(group)
				if err := u.insertRows(group[:size]); err != nil {
					return err
				}
				group = group[size:]
			}
		}
	}
	for _, c := range batch {
		if err := u.store(c, func(column *column) bool { return made[column.index] }); err != nil {
			return err
		}
		made = made[len(c.next):]
	}
	return nil
}

// insertSize returns how many of some rows go in the next statement.
func (u *unitOfWork) insertSize(rows []tableRow) int {
	width := len(rows[0].columns) + len(rows[0].table.Constants)
	if width == 0 && u.db.dialect == SQLite && u.numberedColumn(rows[0]) == nil {
		return 1
	}
	limit, bytes := min(len(rows), maxInsertedRows, max(1, u.db.dialect.maxParameters()/max(width, 1))), 0
	for i, r := range rows[:limit] {
		for _, column := range r.columns {
			switch value := r.next[column.index].(type) {
			case string:
				bytes += len(value)
			case []byte:
				bytes += len(value)
			}
		}
		if bytes > maxInsertedBytes {
			return max(i, 1)
		}
	}
	return limit
}

// numberedColumn returns the column that the database is to number, or nil.
func (u *unitOfWork) numberedColumn(r tableRow) *tableColumn {
	for i, column := range r.table.columns {
		if column.is(u.db.dialect.numbered()) && isAbsent(r.next[column.index]) {
			return &r.table.columns[i]
		}
	}
	return nil
}

// omitted returns the columns whose values the database makes and the session wants.
func (r tableRow) omitted(to []tableColumn) []tableColumn {
	for _, column := range r.table.columns {
		if isAbsent(r.next[column.index]) && !column.deferred() {
			to = append(to, column)
		}
	}
	return to
}

func (u *unitOfWork) insertRows(rows []tableRow) error {
	first, numbered := rows[0], u.numberedColumn(rows[0])
	t := first.table
	st := u.db.statement().about(first.mapper, "insert into", t.Name).write("INSERT INTO ").tableName(t.Name)
	u.writeValues(st, rows, numbered)

	// Models that share a table may want different columns of it back.
	var wanted []string
	var omitted []tableColumn
	keyIsMade := false
	for i, r := range rows {
		if i > 0 && r.mapper == rows[i-1].mapper {
			continue
		}
		omitted = r.omitted(omitted[:0])
		for _, column := range omitted {
			wanted = union(wanted, []string{column.sqlName})
			keyIsMade = keyIsMade || slices.Contains(r.table.key, column) && (numbered == nil || column != *numbered)
		}
	}
	if len(wanted) > 0 && (u.db.dialect != MySQL || keyIsMade) {
		return u.insertReturning(st, rows, wanted)
	}
	result, err := u.exec(u.ctx, st)
	if err != nil || numbered == nil {
		return err
	}
	id, err := result.LastInsertId()
	if err != nil {
		return st.wrap(err)
	}
	// MySQL reserves the numbers of one statement together. The other values are read back by key.
	step, err := u.keyStep(len(rows))
	for i, r := range rows {
		r.next[u.numberedColumn(r).index] = id + int64(i)*step
	}
	return err
}

func (u *unitOfWork) writeValues(st *statement, rows []tableRow, numbered *tableColumn) {
	first, constants := rows[0], slices.Sorted(maps.Keys(rows[0].table.Constants))
	if len(first.columns)+len(constants) == 0 {
		names, values := "", "DEFAULT"
		switch {
		case u.db.dialect == MySQL:
			values = ""
		case u.db.dialect == SQLite && numbered == nil:
			st.write(" DEFAULT VALUES")
			return
		case u.db.dialect == SQLite:
			names, values = numbered.sqlName, "NULL"
		default:
			names = first.table.key[0].sqlName
		}
		if st.write(" ("); names != "" {
			st.name(names)
		}
		st.write(") VALUES ")
		for i := range rows {
			st.comma(i).write("(" + values + ")")
		}
		return
	}
	st.write(" (")
	for i, column := range first.columns {
		st.comma(i).name(column.sqlName)
	}
	for i, name := range constants {
		_, last := splitName(name)
		st.comma(i + len(first.columns)).name(last)
	}
	st.write(") VALUES ")
	count := len(rows) * (len(first.columns) + len(constants))
	st.arguments, st.text = slices.Grow(st.arguments, count), slices.Grow(st.text, (count+len(rows))*len("$1000, "))
	for i, r := range rows {
		st.comma(i).write("(")
		for j, column := range r.columns {
			st.comma(j).value(column.column, r.next[column.index])
		}
		for j, name := range constants {
			st.comma(j + len(r.columns)).parameter(r.table.Constants[name])
		}
		st.write(")")
	}
}

// insertReturning runs an INSERT that returns some columns, in the order of its rows.
func (u *unitOfWork) insertReturning(st *statement, rows []tableRow, wanted []string) error {
	st.write(" RETURNING ")
	for i, name := range wanted {
		st.comma(i).name(name)
	}
	if err := u.ready(u.ctx, st); err != nil {
		return err
	}
	if err := u.beforeWrite(u.ctx); err != nil {
		return err
	}
	var omitted []tableColumn
	count := 0
	err := u.query(u.ctx, st, func(values []any) error {
		if count++; count <= len(rows) {
			omitted = rows[count-1].omitted(omitted[:0])
			for _, column := range omitted {
				rows[count-1].next[column.index] = values[slices.Index(wanted, column.sqlName)]
			}
		}
		return nil
	})
	switch {
	case err != nil && u.db.dialect == MySQL:
		return fmt.Errorf("%w; only MariaDB can return a key that it does not number, so on MySQL set the key in the program", err)
	case err == nil && count != len(rows):
		return st.wrap(fmt.Errorf("the database stored %d of %d rows, so their keys cannot be told apart", count, len(rows)))
	}
	return err
}

// keyStep returns the distance between the numbers that MySQL gives to the rows of one statement.
func (u *unitOfWork) keyStep(rows int) (int64, error) {
	if rows == 1 || u.db.keyStep.Load() != 0 {
		return u.db.keyStep.Load(), nil
	}
	var step int64
	err := u.query(u.ctx, u.db.statement().write("SELECT @@auto_increment_increment"), func(row []any) error { return loadValue(&step, row[0]) })
	u.db.keyStep.Store(step)
	return step, err
}
