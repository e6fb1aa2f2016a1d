package drift

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// formerNames are those that a table and its columns have until the renames have run.
type formerNames struct {
	table   catalog.Name
	columns map[string]string // by their new names
}

func (f *formerNames) column(name string) string { return cmp.Or(f.columns[name], name) }

// rename adds the statements for the wanted renames, tables first, and gives the catalog the new names. A
// rename that has been made is passed over, so that the command which made a script finds no drift after it.
func (p *planner) rename() (map[*catalog.Table]*formerNames, error) {
	renamed := map[*catalog.Table]*formerNames{}
	former := func(table *catalog.Table) *formerNames {
		renamed[table] = cmp.Or(renamed[table], &formerNames{table: table.Name, columns: map[string]string{}})
		return renamed[table]
	}
	flags, err := inOrder(p.Renames)
	if err != nil {
		return nil, err
	}
	var columns []string
	for _, flag := range flags {
		old, name, _ := strings.Cut(flag, "=")
		if old == "" || name == "" {
			return nil, fmt.Errorf("--rename %s is malformed; write table.old=new for a column, or old_table=new_table", flag)
		}
		from, to := p.tableName(old), p.tableName(name)
		if to.Schema = cmp.Or(to.Schema, from.Schema); p.models.find(to) == nil || to.Schema != from.Schema {
			columns = append(columns, flag)
			continue
		}
		switch table, existing := p.live[p.Key(from)], p.live[p.Key(to)]; {
		case existing != nil && (table == nil || table == existing || p.models.find(from) != nil):
		case existing != nil:
			return nil, fmt.Errorf("--rename %s: the database has both tables; drop one of them first", flag)
		case table == nil || table.Kind != catalog.BaseTable:
			return nil, fmt.Errorf("--rename %s: the database has no table %q", flag, from)
		default:
			former(table)
			p.renameTable(table, p.models.find(to).want.Name)
		}
	}
	for _, flag := range columns {
		table, old, name, err := p.columnRename(flag)
		if err != nil {
			return nil, fmt.Errorf("--rename %s: %w", flag, err)
		}
		if old != nil {
			former(table).columns[name] = former(table).column(old.Name)
			p.renameColumn(table, old, name)
		}
	}
	return renamed, p.renameInTriggers()
}

// inOrder puts each rename after the one that frees its new name.
func inOrder(flags []string) (ordered []string, err error) {
	for left := slices.Clone(flags); len(left) > 0; {
		at := slices.IndexFunc(left, func(flag string) bool {
			old, name, _ := strings.Cut(flag, "=")
			owner := old[:strings.LastIndex(old, ".")+1]
			return !slices.ContainsFunc(left, func(other string) bool {
				return other != flag && strings.HasPrefix(other, owner+strings.TrimPrefix(name, owner)+"=")
			})
		})
		if at < 0 {
			return nil, fmt.Errorf("--rename %s: no schema shows whether names have been swapped; go by way of a third name, in two runs", left[0])
		}
		ordered, left = append(ordered, left[at]), slices.Delete(left, at, at+1)
	}
	return ordered, nil
}

// tableName reads [schema.]table, unless the whole text is a table's name.
func (p *planner) tableName(text string) catalog.Name {
	whole := catalog.Name{Name: text}
	if schema, name, ok := strings.Cut(text, "."); ok && p.live[p.Key(whole)] == nil && p.models.find(whole) == nil {
		return p.Name(schema, name)
	}
	return whole
}

// columnRename reads table.old=new, in which the table has either of its names. The column is nil when the rename has been made.
func (p *planner) columnRename(flag string) (table *catalog.Table, old *catalog.Column, name string, err error) {
	path, name, _ := strings.Cut(flag, "=")
	dot := strings.LastIndex(path, ".")
	if dot < 0 {
		return nil, nil, "", fmt.Errorf("no model has the table %q", name)
	}
	tableName, name := path[:dot], strings.TrimPrefix(name, path[:dot+1])
	for _, other := range p.Renames {
		if from, to, _ := strings.Cut(other, "="); from == tableName && p.models.find(p.tableName(tableName)) == nil {
			tableName = catalog.Name{Schema: p.tableName(from).Schema, Name: p.tableName(to).Name}.String()
		}
	}
	m, table := p.models.find(p.tableName(tableName)), p.live[p.Key(p.tableName(tableName))]
	if m == nil || table == nil || table.Kind != catalog.BaseTable {
		return nil, nil, "", fmt.Errorf("%q is not a table of both the database and the models", tableName)
	}
	old, existing, want := p.Column(table, path[dot+1:]), p.Column(table, name), p.Column(m.want, name)
	switch {
	case want == nil:
		return nil, nil, "", fmt.Errorf("the model of table %q has no column %q", table.Name, name)
	case existing != nil && (old == nil || p.Column(m.want, old.Name) != nil):
		return table, nil, name, nil
	case existing != nil:
		return nil, nil, "", fmt.Errorf("table %q has both columns; drop one of them first", table.Name)
	case old == nil:
		return nil, nil, "", fmt.Errorf("table %q has no column %q", table.Name, path[dot+1:])
	}
	return table, old, want.Name, nil
}

// strandedUsers returns the notes for a rename. Only MySQL leaves the views as they are, and only SQLite rewrites triggers.
func (p *planner) strandedUsers(table *catalog.Table, column string) []string {
	return p.usersAmong(table, column, p.Dialect == dialect.MySQL)
}

func (p *planner) renameTable(table *catalog.Table, name catalog.Name) {
	d, old := p.Dialect, table.Name
	p.add("ALTER TABLE "+old.SQL(d)+" RENAME TO "+cmp.Or(when(d == dialect.MySQL, name.SQL(d)), d.Quote(name.Name)), p.strandedUsers(table, "")...)
	delete(p.live, p.Key(old))
	table.Name, p.live[p.Key(name)] = name, table
	generated := func(constraint *string, infix string) { // MySQL renames the constraints that it has named
		if number, ok := strings.CutPrefix(*constraint, old.Name+infix); ok && d == dialect.MySQL {
			*constraint = name.Name + infix + number
		}
	}
	for _, key := range table.ForeignKeys {
		generated(&key.Name, "_ibfk_")
	}
	for _, check := range table.Checks {
		if check.SQL = p.respelled(check.SQL, old.Name, name.Name, true); !p.MariaDB {
			generated(&check.Name, "_chk_")
		}
	}
	for _, other := range p.tables {
		if other.Kind == catalog.View && d != dialect.MySQL {
			other.SQL += " " + d.Quote(name.Name) // it is only ever searched for names
		}
		for _, key := range other.ForeignKeys {
			if p.Key(key.Target) == p.Key(old) {
				key.Target = name
			}
		}
	}
}

// respelled returns an expression with a new name for a column, or for the table before a column.
func (p *planner) respelled(sql, old, name string, table bool) string {
	phrase := sqltext.Read(p.Dialect, sql)
	for i, token := range phrase.Tokens {
		rest := sqltext.Phrase{Dialect: p.Dialect, Tokens: phrase.Tokens[i:]}
		isName := (token.Kind == sqltext.Word || token.Kind == sqltext.Quoted) && p.SameName(rest.Name(), old)
		if isName && !rest.Starts("(") && rest.Starts(".") == table && (i == 0 || !phrase.Tokens[i-1].Is("::") && !phrase.Tokens[i-1].Is("as")) {
			phrase.Tokens[i].Text = p.Dialect.Quote(name)
		}
	}
	return phrase.String()
}

// renameColumn restates, for MySQL, the expressions that use the column; the other servers follow by themselves.
func (p *planner) renameColumn(table *catalog.Table, column *catalog.Column, name string) {
	d, old := p.Dialect, column.Name
	notes, drops, restated := p.strandedUsers(table, old), []string{}, []string{}
	respell := func(sql *string) bool {
		before := *sql
		*sql = p.respelled(before, old, name, false)
		return *sql != before && d == dialect.MySQL && !p.MariaDB
	}
	rename := func(names ...*string) {
		for _, at := range names {
			if p.SameName(*at, old) {
				*at = name
			}
		}
	}
	if sqltext.Read(d, table.Partitioning).Mentions(old) && !p.MariaDB {
		p.fail(fmt.Errorf("MySQL cannot rename column %q, by which its table is partitioned", qualified(table, old)))
	}
	column.Name = name
	for _, other := range table.Columns {
		if respell(&other.Computed) || d == dialect.MySQL && respell(&other.Default) {
			restated = append(restated, "MODIFY COLUMN "+p.columnSQL(table, other))
		}
	}
	for _, check := range table.Checks {
		if rename(&check.Column); respell(&check.SQL) {
			drops, restated = append(drops, p.named("DROP CHECK", check.Name)), append(restated, "ADD "+p.checkSQL(check))
		}
	}
	for _, index := range table.AllIndexes() {
		restate := respell(&index.Where)
		for i := range index.Keys {
			rename(&index.Keys[i].Column)
			restate = respell(&index.Keys[i].Expression) || restate
		}
		if d == dialect.PostgreSQL {
			respell(&index.Options)
		}
		if restate {
			drops, restated = append(drops, p.named("DROP INDEX", index.Name)), append(restated, "ADD "+p.tableIndexSQL(index))
		}
	}
	for _, other := range p.tables {
		for _, key := range other.ForeignKeys {
			for i := range key.Columns {
				if other == table {
					rename(&key.Columns[i])
				}
				if p.Key(key.Target) == p.Key(table.Name) && i < len(key.TargetColumns) {
					rename(&key.TargetColumns[i])
				}
			}
		}
	}
	p.add(p.alterSQL(table, slices.Concat(drops, []string{"RENAME COLUMN " + d.Quote(old) + " TO " + d.Quote(name)}, restated)), notes...)
}

// renameInTriggers updates the text from which a rebuilt SQLite table gets its triggers back.
func (p *planner) renameInTriggers() error {
	hasTriggers := func(table *catalog.Table) bool { return len(table.Triggers) > 0 }
	if p.Dialect != dialect.SQLite || len(p.Statements) == 0 || !slices.ContainsFunc(p.tables, hasTriggers) {
		return nil
	}
	var renames []string
	for _, statement := range p.Statements {
		renames = append(renames, statement.SQL)
	}
	triggers, err := p.TriggersAfter(renames)
	for _, table := range p.tables {
		for i, trigger := range table.Triggers {
			table.Triggers[i].SQL = cmp.Or(triggers[trigger.Name], trigger.SQL)
		}
	}
	return err
}
