package drift

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// step adds the statements that take a table to its next stage. Both stages hold the very same value for
// a constraint that stays. On SQLite, only indexes and new columns can differ.
func (p *planner) step(t *pair, next *catalog.Table) {
	p.showIndexes(t, next)
	d, have := p.Dialect, t.have
	for _, index := range without(have.Indexes, next.Indexes) {
		if !p.inTable(index) {
			p.add("DROP INDEX " + d.Qualify(have.Name.Schema, index.Name))
		}
	}
	clauses := slices.Concat(p.dropClauses(have, next), p.columnClauses(have, next))
	for _, constraint := range p.constraintsSQL(next, have) {
		clauses = append(clauses, "ADD "+constraint)
	}
	if d == dialect.MySQL {
		clauses = without(append(clauses, when(have.Engine != next.Engine, "ENGINE = "+next.Engine),
			when(have.Charset != next.Charset, "DEFAULT CHARACTER SET "+next.Charset),
			when(have.Comment != next.Comment, "COMMENT = "+d.Literal(next.Comment))), []string{""})
	}
	if len(clauses) > 0 {
		p.Statements = append(p.Statements, Statement{SQL: p.alterSQL(have, clauses), Losses: p.losses(t, next), Notes: p.notes(t, next)})
	}
	p.createIndexes(t, without(next.Indexes, have.Indexes))
	if d == dialect.PostgreSQL {
		p.postgresComments(have, next)
	}
	t.have = next
}

// showIndexes brings MySQL's invisible indexes back into use. It would take dropping one and adding it again for no change.
func (p *planner) showIndexes(t *pair, next *catalog.Table) {
	for _, index := range without(next.Indexes, t.have.Indexes) {
		at := slices.IndexFunc(t.have.Indexes, func(old *catalog.Index) bool {
			shown := *old
			shown.Off = ""
			return p.Dialect == dialect.MySQL && old.Off != "" && p.tableIndexSQL(&shown) == p.tableIndexSQL(index)
		})
		if at >= 0 {
			p.add(p.alterSQL(t.have, []string{p.named("ALTER INDEX", index.Name) + cmp.Or(when(p.MariaDB, " NOT IGNORED"), " VISIBLE")}))
			t.have = stage(t.have)
			t.have.Indexes[at] = index
		}
	}
}

func (p *planner) alterSQL(table *catalog.Table, clauses []string) string {
	return "ALTER TABLE " + table.Name.SQL(p.Dialect) + cmp.Or(when(len(clauses) > 1, "\n\t"), " ") + strings.Join(clauses, ",\n\t")
}

func (p *planner) createIndexes(t *pair, indexes []*catalog.Index) {
	for _, index := range indexes {
		if !p.inTable(index) {
			p.add(p.createIndexSQL(t.have, index), p.indexObstacles(t, index)...)
		}
	}
}

func (p *planner) dropClauses(have, next *catalog.Table) []string {
	var clauses []string
	drop := func(mysqlKind, name string) {
		clauses = append(clauses, p.named("DROP "+cmp.Or(when(p.Dialect == dialect.MySQL, mysqlKind), "CONSTRAINT"), name))
	}
	for _, key := range without(have.ForeignKeys, next.ForeignKeys) {
		drop("FOREIGN KEY", key.Name)
	}
	for _, check := range without(have.Checks, next.Checks) {
		if check.Column == "" {
			drop(when(!p.MariaDB, "CHECK"), check.Name)
		}
	}
	for _, index := range without(have.Indexes, next.Indexes) {
		if p.inTable(index) {
			drop("INDEX", index.Name)
		}
	}
	switch {
	case have.PrimaryKey == nil || have.PrimaryKey == next.PrimaryKey:
	case p.Dialect == dialect.MySQL:
		clauses = append(clauses, "DROP PRIMARY KEY")
	default:
		drop("", have.PrimaryKey.Name)
	}
	return clauses
}

func (p *planner) columnClauses(have, next *catalog.Table) []string {
	var clauses []string
	for _, column := range have.Columns {
		switch want := p.Column(next, column.Name); {
		case want == nil && column.Computed != "": // it goes before those that it reads
			clauses = slices.Insert(clauses, 0, p.named("DROP COLUMN", column.Name))
		case want == nil:
			clauses = append(clauses, p.named("DROP COLUMN", column.Name))
		case p.Dialect == dialect.PostgreSQL:
			clauses = append(clauses, p.postgresClauses(column, want)...)
		case p.columnSQL(have, column) != p.columnSQL(next, want):
			clauses = append(clauses, "MODIFY COLUMN "+p.columnSQL(next, want))
		}
	}
	for _, want := range next.Columns {
		if p.Column(have, want.Name) == nil {
			clauses = append(clauses, "ADD COLUMN "+p.columnSQL(next, want))
		}
	}
	return clauses
}
