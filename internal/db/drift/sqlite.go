package drift

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// addSQLite adds one of Atlas's statements. To change a table, it copies the rows to a new one under
// a temporary name, and that would lose the triggers and the AUTOINCREMENT counter.
func (p *planner) addSQLite(t *pair, next *catalog.Table, temporary string, statement Statement) {
	d, name := p.Dialect, t.have.Name.Name
	is := func(start string) bool { return strings.HasPrefix(statement.SQL, start) }
	switch {
	case is("CREATE TABLE"):
		p.add(statement.SQL, fmt.Sprintf("SQLite cannot make this change in place, so table %q is rebuilt", name))
		if slices.ContainsFunc(t.have.Columns, func(c *catalog.Column) bool {
			return c.Serial && p.Column(next, c.Name) != nil && p.Column(next, c.Name).Serial
		}) {
			p.add(fmt.Sprintf("INSERT INTO sqlite_sequence SELECT %s, seq FROM sqlite_sequence WHERE name = %s", d.Literal(temporary), d.Literal(name)))
		}
	case is("INSERT INTO"):
		p.add(statement.SQL, p.obstacles(t, next)...)
		p.add(fmt.Sprintf("INSERT INTO temp.ormls_copied SELECT 1 WHERE (SELECT count(*) FROM %s) = (SELECT count(*) FROM %s)", d.Quote(temporary), d.Quote(name)))
		p.rebuilt++
	case is("DROP TABLE"):
		statement.Losses = p.losses(t, next)
		p.Statements = append(p.Statements, statement)
	case is("ALTER TABLE " + d.Quote(temporary) + " RENAME"):
		p.add(statement.SQL)
		for _, trigger := range t.have.Triggers {
			if p.losesColumn(&pair{have: t.have, model: &model{want: next}}, trigger.SQL) {
				p.add(trigger.SQL, "this trigger may use a column that is dropped")
			} else {
				p.add(trigger.SQL)
			}
		}
	case is("ALTER TABLE"):
		p.add(statement.SQL, p.obstacles(t, next)...)
	default:
		p.add(statement.SQL)
	}
}

// protectRebuilds makes a plan that drops SQLite tables safe to run. The sqlite3 shell goes on after
// an error, and would drop a table whose rows it had failed to copy, so the end checks that and rolls back.
func (p *planner) protectRebuilds() {
	if p.Dialect != dialect.SQLite || !slices.ContainsFunc(p.Statements, func(s Statement) bool { return strings.HasPrefix(s.SQL, "DROP TABLE") }) {
		return
	}
	planned := p.Statements
	p.Statements = nil
	p.add("PRAGMA foreign_keys = off", "run this outside a transaction, or dropping a table would delete the rows that refer to it")
	p.add("PRAGMA legacy_alter_table = on")
	p.add("BEGIN")
	if p.rebuilt > 0 {
		p.add("CREATE TEMP TABLE ormls_copied (every_row NOT NULL)")
	}
	if p.Statements = append(p.Statements, planned...); p.rebuilt > 0 {
		p.add(fmt.Sprintf("INSERT OR ROLLBACK INTO temp.ormls_copied SELECT NULL WHERE (SELECT count(*) FROM temp.ormls_copied) < %d", p.rebuilt),
			"this undoes everything unless every row was copied")
		p.add("DROP TABLE temp.ormls_copied")
	}
	p.add("COMMIT")
	p.add("PRAGMA legacy_alter_table = off")
	p.add("PRAGMA foreign_keys = on")
}
