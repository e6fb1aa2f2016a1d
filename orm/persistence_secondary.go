package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// secondaryRows are rows of one secondary table, or the parts of them that one side gives.
type secondaryRows struct {
	*relationship
	names   []string
	columns []*column
	rows    [][]any
}

// A secondarySet gathers rows by relationship, and keeps the order in which those came.
type secondarySet []*secondaryRows

// add adds the row of an owner and a member; with no member, just the owner's columns.
func (set *secondarySet) add(r *relationship, owner, member *instance) {
	i := slices.IndexFunc(*set, func(rows *secondaryRows) bool { return rows.relationship == r })
	if i < 0 {
		i, *set = len(*set), append(*set, &secondaryRows{relationship: r})
	}
	group := (*set)[i]
	var row []any
	for side, in := range []*instance{owner, member} {
		for _, pair := range [][]mapping.Pair{r.Pairs, r.SecondaryPairs}[side] {
			if in == nil {
				break
			}
			_, name := splitName(pair[1])
			column := in.mapper.column(pair[0])
			if len(group.rows) == 0 && !slices.Contains(group.names, name) {
				group.names, group.columns = append(group.names, name), append(group.columns, column)
			}
			if slices.Index(group.names, name) == len(row) { // the two sides may share a column
				row = append(row, in.values[column.index])
			}
		}
	}
	group.rows = append(group.rows, row)
}

// each runs a statement on the rows, a few at a time.
func (g *secondaryRows) each(db *DB, verb string, run func(st *statement, rows [][]any) error) error {
	for rows := range slices.Chunk(g.rows, maxAlternatives) {
		if err := run(db.statement().about(g.owner, verb, g.Secondary), rows); err != nil {
			return err
		}
	}
	return nil
}

func (g *secondaryRows) where(st *statement, rows [][]any) *statement {
	return st.write(" WHERE ").amongRows(g.columns, func(i int) { st.name(g.names[i]) }, rows)
}

// deletePairs deletes the secondary rows that were removed, and those of the objects that are deleted.
func (u *unitOfWork) deletePairs() error {
	var removed, ofDeleted secondarySet
	for _, p := range u.pairs {
		if !p.wanted && p.was != missing {
			removed.add(p.relationship, p.owner, p.member)
		}
	}
	for _, c := range u.changes {
		for i := 0; c.kind == deletion && i < len(c.mapper.relationships); i++ {
			if r := c.mapper.relationships[i]; r.Secondary != "" && len(r.Pairs) > 0 && !r.is(mapping.ViewOnly|mapping.PassiveDeletes) {
				ofDeleted.add(r, c.instance, nil)
			}
		}
	}
	for _, g := range slices.Concat(removed, ofDeleted) {
		err := g.each(u.db, "delete from", func(st *statement, rows [][]any) error {
			_, err := u.exec(u.ctx, g.where(st.write("DELETE FROM ").tableName(g.Secondary), rows))
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// insertPairs inserts the secondary rows that were added, unless they turn out to be there.
func (u *unitOfWork) insertPairs() error {
	var certain, doubtful secondarySet
	for _, p := range u.pairs {
		switch {
		case !p.wanted || u.deletions[p.member]:
		case p.was == missing:
			certain.add(p.relationship, p.owner, p.member)
		case p.was == unknown:
			doubtful.add(p.relationship, p.owner, p.member)
		}
	}
	for _, g := range doubtful {
		if err := u.dropExisting(g); err != nil {
			return err
		}
	}
	for _, g := range slices.Concat(certain, doubtful) {
		err := g.each(u.db, "insert into", func(st *statement, rows [][]any) error {
			st.write("INSERT INTO ").tableName(g.Secondary).write(" (")
			for i, name := range g.names {
				st.comma(i).name(name)
			}
			st.write(") VALUES ")
			for i, row := range rows {
				st.comma(i).write("(")
				for j, value := range row {
					st.comma(j).value(g.columns[j], value)
				}
				st.write(")")
			}
			_, err := u.exec(u.ctx, st)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (u *unitOfWork) dropExisting(g *secondaryRows) error {
	key := func(row []any) rowKey {
		key, _ := keyBy(g.columns, func(i int) any { return row[i] })
		return key
	}
	existing := map[rowKey]bool{}
	err := g.each(u.db, "select from", func(st *statement, rows [][]any) error {
		st.write("SELECT ")
		for i, name := range g.names {
			st.comma(i).name(name)
		}
		return u.query(u.ctx, g.where(st.write(" FROM ").tableName(g.Secondary), rows), func(row []any) error {
			existing[key(row)] = true
			return nil
		})
	})
	g.rows = slices.DeleteFunc(g.rows, func(row []any) bool { return existing[key(row)] })
	return err
}
