package drift

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

const (
	checksTable = "temp.ormls_checks"
	probePrefix = "ormls_dropped_"
)

// isRowID reports whether a column is the one that SQLite numbers.
func (p *planner) isRowID(table *catalog.Table, column *catalog.Column) bool {
	return p.Dialect == dialect.SQLite && !table.WithoutRowID && p.InKey(table, column.Name) && len(table.PrimaryKey.Keys) == 1 &&
		strings.EqualFold(column.Type, "integer")
}

// wasRowID is false for a descending key too, which is the row id in only one of its spellings.
func (p *planner) wasRowID(table *catalog.Table, column *catalog.Column) bool {
	return p.isRowID(table, column) && !table.PrimaryKey.Keys[0].Descending
}

// alterSQLite adds columns and indexes in place, and rebuilds the table for any other change.
func (p *planner) alterSQLite(t *pair) {
	next := stage(t.have)
	added := t.want.Columns[min(len(t.have.Columns), len(t.want.Columns)):]
	next.Columns = append(next.Columns, added...)
	same := func(a, b *catalog.Table) bool { return len(p.constraintsSQL(a, b))+len(p.constraintsSQL(b, a)) == 0 }
	if !same(t.have, t.want) || len(p.columnClauses(next, t.want)) > 0 || slices.ContainsFunc(added, p.needsRebuild) {
		p.rebuild(t)
		return
	}
	for _, column := range added {
		next = stage(t.have)
		next.Columns = append(next.Columns, column)
		p.step(t, next)
	}
	p.step(t, t.want)
}

// needsRebuild reports whether ADD COLUMN refuses a column.
func (p *planner) needsRebuild(column *catalog.Column) bool {
	if column.Default == "" {
		return column.Stored || !column.Nullable
	}
	_, constant := canonical.Constant(sqltext.Read(p.Dialect, column.Default))
	return !constant
}

// rebuild takes steps 3 to 9 of SQLite's procedure for changing a table; encloseSQLite takes the others.
func (p *planner) rebuild(t *pair) {
	d, table, temporary := p.Dialect, t.have.Name.Name, "ormls_new_"+t.have.Name.Name
	old, fresh := d.Quote(table), d.Quote(temporary)
	losses, notes := p.losses(t, t.want), p.notes(t, t.want)
	for _, column := range t.have.Columns {
		if p.Column(t.want, column.Name) == nil {
			p.probe(p.users(t.have, column.Name), "ALTER TABLE "+old+" RENAME COLUMN "+d.Quote(column.Name)+" TO ",
				fmt.Sprintf("column %q", qualified(t.have, column.Name)), column.Name)
		}
	}
	options := without([]string{when(t.want.Strict, "STRICT"), when(t.want.WithoutRowID, "WITHOUT ROWID")}, []string{""})
	p.add(source.Words("CREATE TABLE", fresh, p.bodySQL(p.unqualified(t.want)), strings.Join(options, ", ")),
		fmt.Sprintf("SQLite cannot make this change in place, so table %q is rebuilt", table))
	if counts := func(c *catalog.Column) bool { return c.Serial }; slices.ContainsFunc(t.want.Columns, counts) && slices.ContainsFunc(t.have.Columns, counts) {
		p.addAuxiliary(fmt.Sprintf("INSERT INTO sqlite_sequence SELECT %s, seq FROM sqlite_sequence WHERE name = %s", d.Literal(temporary), d.Literal(table)))
	}
	var rowID []string // a full-text index may rest on it
	if !t.want.WithoutRowID && p.Column(t.have, "rowid") == nil && !slices.ContainsFunc(t.want.Columns, func(c *catalog.Column) bool {
		return p.isRowID(t.want, c) || p.SameName(c.Name, "rowid")
	}) {
		rowID = []string{"rowid"}
	}
	// OR ABORT overrides the table's conflict clauses, which could skip rows or end the transaction.
	p.addAuxiliary(p.copyRows(t, "INSERT OR ABORT", fresh, old, func(name string) string { return name }, rowID...), notes...)
	p.require(fmt.Sprintf("(SELECT count(*) FROM %s) = (SELECT count(*) FROM %s)", fresh, old), fmt.Sprintf("the rows of table %q are not all copied", table))
	p.addAuxiliary("SAVEPOINT ormls") // a full disk ends the transaction; this starts one that the end rolls back
	p.Statements = append(p.Statements, Statement{SQL: "DROP TABLE " + old, Losses: losses})
	p.addAuxiliary("PRAGMA legacy_alter_table = on") // or the views of the missing table would stop the rename
	p.add("ALTER TABLE " + fresh + " RENAME TO " + old)
	p.addAuxiliary("PRAGMA legacy_alter_table = off")
	p.createIndexes(t, t.want.Indexes)
	for _, trigger := range t.have.Triggers {
		p.add(trigger.SQL)
	}
	t.have = t.want
}

// unqualified returns a table whose checks do not name it, so that they hold under another name.
func (p *planner) unqualified(table *catalog.Table) *catalog.Table {
	table = stage(table)
	for i, check := range table.Checks {
		phrase := sqltext.Read(p.Dialect, check.SQL)
		for at := len(phrase.Tokens) - 2; at >= 0; at-- {
			if phrase.Tokens[at+1].Is(".") && p.SameName(phrase.Tokens[at].Name(), table.Name.Name) {
				phrase.Tokens = slices.Delete(phrase.Tokens, at, at+2)
				at = min(at, len(phrase.Tokens)-1)
			}
		}
		table.Checks[i] = &catalog.Check{Name: check.Name, SQL: phrase.String()}
	}
	return table
}

// probe has SQLite tell whether some suspected views and triggers do use what is to be dropped: it is
// renamed first, which rewrites those that do.
func (p *planner) probe(suspects []string, rename, subject, name string) {
	if p.Dialect != dialect.SQLite || suspects == nil {
		return
	}
	p.add(rename + p.Dialect.Quote(probePrefix+name))
	const unused = "NOT EXISTS (SELECT 1 FROM sqlite_master WHERE type IN ('view', 'trigger') AND instr(sql, '%s') AND tbl_name NOT GLOB '%[1]s*')"
	p.require(fmt.Sprintf(unused, probePrefix), "a view or a trigger uses "+subject)
}

// require adds a statement that fails with a message unless a condition holds, and that otherwise leaves a row.
func (p *planner) require(condition, message string) {
	p.requirements = append(p.requirements, message)
	p.addAuxiliary(fmt.Sprintf("INSERT INTO %s SELECT %d, %s", checksTable, len(p.requirements), condition))
}

// encloseSQLite puts the statements in a transaction. The sqlite3 shell goes on after an error and would
// commit, so the end rolls back unless each check has left its row and each change has raised schema_version.
func (p *planner) encloseSQLite(planned []Statement) {
	p.Statements = planned
	p.requireKeysAndViews()
	if len(p.Statements) == 1 && p.dropped == nil {
		return
	}
	planned, p.Statements = p.Statements, nil
	p.require("NOT foreign_keys FROM pragma_foreign_keys", "this script must not run inside a transaction")
	planned, p.Statements = append(p.Statements, planned...), nil
	const version = "(SELECT schema_version FROM pragma_schema_version)"
	items := []string{"step INTEGER PRIMARY KEY", "result", `CONSTRAINT "a statement has failed, so nothing is changed" CHECK (step <> 0 OR result IS 1)`}
	for i, message := range p.requirements {
		items = append(items, fmt.Sprintf("CONSTRAINT %s CHECK (step <> %d OR result)", p.Dialect.Quote(strings.ReplaceAll(message, `"`, "'")), i+1))
	}
	p.add("PRAGMA foreign_keys = off", "run this outside a transaction, or dropping a table would delete the rows that refer to it")
	p.add("PRAGMA legacy_alter_table = off")
	p.add("DROP TABLE IF EXISTS " + checksTable)
	p.add("CREATE TABLE " + checksTable + " (\n\t" + strings.Join(items, ",\n\t") + "\n)")
	p.add("BEGIN")
	p.add("INSERT INTO " + checksTable + " SELECT -1, " + version)
	p.Statements = append(p.Statements, planned...)
	changes := len(slices.DeleteFunc(slices.Clone(planned), func(s Statement) bool { return s.auxiliary }))
	p.add(fmt.Sprintf("INSERT OR ROLLBACK INTO %s\nSELECT 0, count(*) = %d AND %s = %d + (SELECT result FROM %[1]s WHERE step = -1) FROM %[1]s",
		checksTable, len(p.requirements)+1, version, changes), "this undoes everything unless every statement has succeeded")
	p.add("COMMIT")
	p.add("DROP TABLE " + checksTable)
	p.add("PRAGMA foreign_keys = on")
}

// requireKeysAndViews checks the foreign keys that the changes can break, and the views of tables whose columns change.
func (p *planner) requireKeysAndViews() {
	d, changed := p.Dialect, slices.Clone(p.dropped)
	for _, table := range without(p.tables, p.dropped) {
		if p.pairOf(table.Name) == nil {
			p.requireKeys(table, slices.DeleteFunc(slices.Clone(table.ForeignKeys), func(key *catalog.ForeignKey) bool {
				return !p.changesValues(p.pairOf(key.Target), key.TargetColumns)
			}))
		}
	}
	for _, t := range p.pairs {
		p.requireKeys(t.have, p.keysAtRisk(t))
		if !slices.EqualFunc(t.before.Columns, t.want.Columns, func(a, b *catalog.Column) bool { return a.Name == b.Name }) {
			changed = append(changed, t.have)
		}
	}
	for _, view := range p.withViews(changed...)[len(changed):] {
		if works := len(view.Columns) > 0; works {
			p.require("NOT EXISTS (SELECT * FROM "+view.Name.SQL(d)+" LIMIT 0)", fmt.Sprintf("view %q no longer works", view.Name))
		}
	}
}

func (p *planner) requireKeys(table *catalog.Table, keys []*catalog.ForeignKey) {
	var targets []string
	for _, key := range keys {
		targets = append(targets, key.Target.Name)
	}
	if d := p.Dialect; targets != nil {
		p.require(fmt.Sprintf("NOT EXISTS (SELECT 1 FROM pragma_foreign_key_check(%s) WHERE parent COLLATE NOCASE IN %s)",
			d.Literal(table.Name.Name), list(slices.Compact(targets), d.Literal)), fmt.Sprintf("a row of table %q refers to no row", table.Name))
	}
}
