package drift

import (
	"fmt"
	"slices"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// stage returns a copy of a table that can be changed without changing the original.
func stage(table *catalog.Table) *catalog.Table {
	next := *table
	next.Indexes, next.Checks, next.ForeignKeys = slices.Clone(table.Indexes), slices.Clone(table.Checks), slices.Clone(table.ForeignKeys)
	next.Columns = make([]*catalog.Column, len(table.Columns))
	for i, column := range table.Columns {
		next.Columns[i] = new(*column)
	}
	return &next
}

// loosen drops the foreign keys that go or are in the way, and then the indexes that go, whose names
// other tables may take.
func (p *planner) loosen() {
	for _, t := range p.pairs {
		next := stage(t.have)
		next.ForeignKeys = slices.DeleteFunc(next.ForeignKeys, func(key *catalog.ForeignKey) bool {
			return p.Dialect != dialect.SQLite && (!slices.Contains(t.want.ForeignKeys, key) ||
				p.disturbs(t, key.Columns, p.Dialect == dialect.MySQL) || p.disturbs(p.pairOf(key.Target), key.TargetColumns, true))
		})
		p.step(t, next)
	}
	for _, t := range p.pairs {
		next := stage(t.have)
		next.Indexes = slices.DeleteFunc(next.Indexes, func(index *catalog.Index) bool {
			return p.Dialect != dialect.MySQL && !index.Constraint && !slices.Contains(t.want.Indexes, index)
		})
		p.step(t, next)
	}
}

// disturbs reports whether one end of a foreign key gets another type, or loses an index that it may rest on.
func (p *planner) disturbs(t *pair, columns []string, needsIndex bool) bool {
	if t == nil {
		return false
	}
	for _, name := range columns {
		have, want := p.Column(t.have, name), p.Column(t.want, name)
		if have != nil && (want == nil || have.Type != want.Type || have.Collation != want.Collation || have.Charset != want.Charset ||
			p.Dialect == dialect.MySQL && (have.Serial != want.Serial || have.Nullable != want.Nullable) || p.mustReplace(t, have)) {
			return true
		}
	}
	return needsIndex && slices.ContainsFunc(t.have.AllIndexes(), func(index *catalog.Index) bool {
		return !slices.Contains(t.want.AllIndexes(), index) && p.Contains(columns, index.Keys[0].Column)
	})
}

// dropTables first cuts the keys between the tables, so that any order will do.
func (p *planner) dropTables() {
	for _, table := range p.dropped {
		next := stage(table)
		next.ForeignKeys = slices.DeleteFunc(next.ForeignKeys, func(key *catalog.ForeignKey) bool {
			return p.Dialect != dialect.SQLite && key.Target != table.Name && slices.Contains(p.dropped, p.live[p.Key(key.Target)])
		})
		p.step(&pair{model: &model{want: next}, have: table, before: table}, next)
	}
	for _, table := range p.dropped {
		users := p.users(table, "")
		p.probe(users, "ALTER TABLE "+table.Name.SQL(p.Dialect)+" RENAME TO ", fmt.Sprintf("table %q", table.Name), table.Name.Name)
		name := table.Name.SQL(p.Dialect)
		if p.Dialect == dialect.SQLite && users != nil {
			name = p.Dialect.Quote(probePrefix + table.Name.Name)
		}
		p.Statements = append(p.Statements, Statement{
			SQL: "DROP TABLE " + name, Losses: []string{fmt.Sprintf("drops table %q and its rows", table.Name)}, Notes: users,
		})
	}
}

// alter makes every change to a table but for adding foreign keys.
func (p *planner) alter(t *pair) {
	if p.Dialect == dialect.SQLite {
		p.alterSQLite(t)
		return
	}
	p.clearTheWay(t)
	goal := stage(t.want)
	goal.ForeignKeys = t.have.ForeignKeys
	renumber := p.stopNumbering(t, goal)
	p.fillRows(t, goal)
	p.step(t, goal)
	renumber()
	t.have.Columns = t.want.Columns
}

// addForeignKeys is the last stage, at which every target exists.
func (p *planner) addForeignKeys(t *pair) {
	if p.Dialect == dialect.MySQL { // it could give a key the name that another of the same statement has
		named := stage(t.want)
		named.ForeignKeys = slices.DeleteFunc(named.ForeignKeys, func(key *catalog.ForeignKey) bool { return key.Name == "" })
		p.step(t, named)
	}
	p.step(t, t.want)
}

// mustReplace reports whether a column can only be changed by dropping it and adding it again.
func (p *planner) mustReplace(t *pair, have *catalog.Column) bool {
	want, reads := p.Column(t.want, have.Name), sqltext.Read(p.Dialect, have.Computed)
	virtual := func(column *catalog.Column) bool { return column.Computed != "" && !column.Stored }
	// One that it reads may be replaced too. A computed one can only be earlier in the table.
	readsReplaced := func() bool {
		at := slices.IndexFunc(t.have.Columns, func(other *catalog.Column) bool { return other.Name == have.Name })
		for i, other := range t.have.Columns {
			if (i < at || other.Computed == "") && reads.Mentions(other.Name) && p.mustReplace(t, other) {
				return true
			}
		}
		return false
	}
	switch {
	case want == nil || p.Dialect == dialect.SQLite:
		return false
	case p.Dialect == dialect.MySQL:
		return virtual(have) != virtual(want) || readsReplaced()
	case want.Computed == "":
		return virtual(have)
	}
	return have.Computed != want.Computed || have.Stored != want.Stored || have.Type != want.Type || readsReplaced() ||
		slices.ContainsFunc(t.have.Columns, func(other *catalog.Column) bool {
			changed := p.Column(t.want, other.Name)
			return changed != nil && changed.Type != other.Type && reads.Mentions(other.Name)
		})
}

// clearTheWay drops the columns that must be replaced, and whatever could not follow a column to its new type.
func (p *planner) clearTheWay(t *pair) {
	next := stage(t.have)
	for _, have := range t.have.Columns {
		want := p.Column(t.want, have.Name)
		mentions := func(sql string) bool { return sqltext.Read(p.Dialect, sql).Mentions(have.Name) }
		if p.Dialect == dialect.PostgreSQL && have.Stored && want != nil && want.Computed == "" { // no statement can also change its type
			p.Column(next, have.Name).Computed = ""
		}
		// A computed column must go before those that it reads.
		replaced := p.mustReplace(t, have) || want == nil && have.Computed != ""
		switch {
		case replaced:
			next.Columns = slices.DeleteFunc(next.Columns, func(column *catalog.Column) bool { return column.Name == have.Name })
		case want != nil && p.conversion(have, want) != "":
			p.Column(next, have.Name).Default = ""
		default:
			continue
		}
		next.Checks = slices.DeleteFunc(next.Checks, func(check *catalog.Check) bool { return mentions(check.SQL) })
		next.Indexes = slices.DeleteFunc(next.Indexes, func(index *catalog.Index) bool {
			return !index.Exclusion && (replaced || index.Where != "" || !index.Plain()) && mentions(p.indexSQL(index))
		})
	}
	p.step(t, next)
}
