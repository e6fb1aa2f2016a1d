package drift

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// users names the views and triggers whose text mentions a table and, if one is given, its column.
func (p *planner) users(table *catalog.Table, column string) []string {
	return p.usersAmong(table, column, true)
}

func (p *planner) usersAmong(table *catalog.Table, column string, views bool) []string {
	subject := fmt.Sprintf("table %q", table.Name)
	if column != "" {
		subject = fmt.Sprintf("column %q", qualified(table, column))
	}
	var notes []string
	sources := []*catalog.Table{table}
	if column != "" { // SELECT * passes it on
		sources = p.withViews(table)
	}
	note := func(kind, name, sql string, own bool) {
		phrase := sqltext.Read(p.Dialect, sql)
		reads := slices.ContainsFunc(sources, func(source *catalog.Table) bool { return phrase.Mentions(source.Name.Name) })
		if (own && column != "" || !own && reads) && (column == "" || phrase.Mentions(column)) {
			outcome := "this fails"
			if p.Dialect == dialect.MySQL || p.Dialect == dialect.PostgreSQL && kind == "trigger" || kind == string(catalog.VirtualTable) {
				outcome = "this breaks it"
			}
			notes = append(notes, fmt.Sprintf("the %s %q seems to use %s; if it does, %s", kind, name, subject, outcome))
		}
	}
	for _, other := range p.tables {
		if views && (other.Kind == catalog.View || other.Kind == catalog.MaterializedView) {
			note(string(other.Kind), other.Name.String(), other.SQL, false)
		}
		if other.Kind == catalog.VirtualTable { // which may name its content table in a string
			note(string(other.Kind), other.Name.String(), strings.ReplaceAll(other.SQL, "'", `"`), false)
		}
		for _, trigger := range other.Triggers {
			if p.Dialect == dialect.SQLite && !views { // a rename rewrites them
				break
			}
			if !slices.Contains(p.dropped, other) {
				note("trigger", trigger.Name, trigger.SQL, other.Name == table.Name)
			}
		}
	}
	return notes
}

// withViews returns some tables, and then the views that mention them or each other.
func (p *planner) withViews(tables ...*catalog.Table) []*catalog.Table {
	for i := 0; i < len(tables); i++ {
		for _, view := range p.tables {
			if view.Kind == catalog.View && !slices.Contains(tables, view) && sqltext.Read(p.Dialect, view.SQL).Mentions(tables[i].Name.Name) {
				tables = append(tables, view)
			}
		}
	}
	return tables
}

// positionalWriters names the triggers that insert into a table without naming its columns.
func (p *planner) positionalWriters(table *catalog.Table) []string {
	var notes []string
	for _, other := range p.tables {
		for _, trigger := range other.Triggers {
			for rest := sqltext.Read(p.Dialect, trigger.SQL); !rest.Empty() && !slices.Contains(p.dropped, other); {
				if !rest.Next().Starts("into") {
					continue
				}
				if _, name := rest.QualifiedName(); p.SameName(name, table.Name.Name) && (rest.Starts("values") || rest.Starts("select")) {
					notes = append(notes, fmt.Sprintf("the trigger %q inserts into table %q without naming its columns, so this may break it", trigger.Name, name))
					break
				}
			}
		}
	}
	return notes
}

// checkNeighbours fails when no script can work, whatever the rows are: a table that stays as it is has a
// name that a model needs or a key to something that goes, or MySQL would refuse a key.
func (p *planner) checkNeighbours() {
	owners := map[catalog.Name]*catalog.Table{}
	for _, table := range p.tables {
		if table.Kind != catalog.BaseTable || p.models.find(table.Name) != nil || slices.Contains(p.dropped, table) {
			continue
		}
		for _, name := range p.schemaWideNames(table) {
			owners[name] = table
		}
		for _, key := range table.ForeignKeys {
			if p.breaks(key) {
				p.fail(fmt.Errorf("table %q is left as it is, but has a key to (%s) of table %q, which would change or go; "+
					"compare its model too, or drop that key first", table.Name, strings.Join(key.TargetColumns, ", "), key.Target))
			}
		}
	}
	for _, m := range p.models.list {
		for _, name := range p.schemaWideNames(m.want) {
			if owner := owners[name]; owner != nil {
				p.fail(fmt.Errorf("table %q needs the name %q, which table %q has taken and no model mentions; "+
					"write --rename %[3]s=%[4]s if it was renamed, or else --drop-tables or another name", m.want.Name, name.Name, owner.Name, m.want.Name.Name))
			}
		}
		if p.Dialect == dialect.MySQL {
			p.findRefusals(m.want)
		}
	}
}

// schemaWideNames returns the names of a table's indexes and constraints that no other table of its schema can use.
func (p *planner) schemaWideNames(table *catalog.Table) []catalog.Name {
	var names []catalog.Name
	add := func(counts bool, name string) {
		if counts && name != "" {
			names = append(names, catalog.Name{Schema: table.Name.Schema, Name: sqltext.Fold(p.Dialect, name)})
		}
	}
	for _, index := range table.AllIndexes() {
		add(p.Dialect == dialect.PostgreSQL || !p.inTable(index), index.Name)
	}
	for _, key := range table.ForeignKeys {
		add(p.Dialect == dialect.MySQL, key.Name)
	}
	for _, check := range table.Checks {
		add(p.Dialect == dialect.MySQL && !p.MariaDB, check.Name)
	}
	return names
}

// breaks reports whether the plan takes away what a key refers to, or changes it in a way that MySQL refuses.
func (p *planner) breaks(key *catalog.ForeignKey) bool {
	t := p.pairOf(key.Target)
	if t == nil {
		return slices.Contains(p.dropped, p.live[p.Key(key.Target)])
	}
	for _, name := range key.TargetColumns {
		have, want := p.Column(t.have, name), p.Column(t.want, name)
		if have != nil && (want == nil || p.Dialect == dialect.MySQL &&
			(have.Type != want.Type || have.Collation != want.Collation || have.Serial != want.Serial)) {
			return true
		}
	}
	covers := func(table *catalog.Table) bool {
		return slices.ContainsFunc(table.AllIndexes(), func(index *catalog.Index) bool {
			return p.Supports(index, &catalog.ForeignKey{Columns: key.TargetColumns}) &&
				(p.Dialect == dialect.MySQL || index.Unique && len(index.Keys) == len(key.TargetColumns))
		})
	}
	return covers(t.have) && !covers(t.want)
}
