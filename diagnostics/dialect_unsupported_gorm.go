package diagnostics

import (
	"fmt"
	"iter"
	"slices"

	"github.com/ormls/ormls/internal/orms/gorm"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// gormTables yields the tables that GORM creates in a known database, each with that database.
func (p *pass) gormTables() iter.Seq2[*schema.Table, dialect.Dialect] {
	return func(yield func(*schema.Table, dialect.Dialect) bool) {
		for table := range p.ownTables() {
			if table.ORM != schema.GORM || table.Generated || gorm.CreatedElsewhere(table) {
				continue
			}
			if d := p.dialectOf(table); d.Real() && !yield(table, d) {
				return
			}
		}
	}
}

// checkGORMDrivers finds the options that one of GORM's drivers writes wrongly, or not at all.
func checkGORMDrivers(p *pass) {
	for table, d := range p.gormTables() {
		for _, index := range table.Indexes {
			hasLength := slices.ContainsFunc(index.Parts, func(part schema.IndexPart) bool { return part.Length > 0 && part.Expression == "" })
			switch {
			case p.troubled(index.Span):
			case d == dialect.SQLite && index.Using != "":
				p.report(unsupported(index.Span, "SQLite has no index methods, and rejects the USING %s that GORM writes; remove the type", index.Using))
			case d == dialect.MSSQL && hasLength:
				p.report(unsupported(index.Span, "SQL Server cannot index a part of a column; remove the length"))
			}
		}
		for _, column := range table.Columns {
			switch t := column.Field.Tag; {
			case d == dialect.PostgreSQL && column.System && column.Comment != "" && column.Field.Kind == schema.ColumnField && !p.troubledColumns(column):
				f := partlyUnsupported(optionOfColumn(column, "comment"), "GORM comments on %q although it does not create it, so AutoMigrate fails on a new table; remove the comment", column.Name)
				p.report(withoutOption(f, t, "comment"))
			case d != dialect.PostgreSQL && (column.Computed != nil || column.Identity != nil && !column.AutoIncrement):
				f := finding.Warningf(finding.IneffectiveOption, optionOfColumn(column, "generated"), "only the PostgreSQL driver reads generated; for %s, write the clause in the type", d.Title())
				p.report(withoutOption(f, t, "generated"))
			}
		}
	}
}

// checkGORMTextKeys finds a foreign key on a string with no length. The drivers give one to a
// primary key, but not to the field that refers to it.
func checkGORMTextKeys(p *pass) {
	for table, d := range p.gormTables() {
		for _, key := range table.ForeignKeys {
			for i, column := range key.Columns {
				own, target := p.typeOf(column, d), p.typeOf(key.TargetColumns[i], d)
				if d != dialect.MySQL && d != dialect.MSSQL || own == nil || target == nil || !own.Large || target.Length() == 0 || p.troubledColumns(column) {
					continue
				}
				size := fmt.Sprint("size:", target.Length())
				f := unsupported(spanOfColumn(column), "%q is %s, and %s takes no foreign key on a column with no length; add %s", column.Name, own.Text, d.Title(), size).
					See(key.Span, "the relation").FromWorkspace()
				if column.Field.Tag.Option("size") == nil {
					f = f.WithFix("Add "+size, column.Field.Tag.Add(size))
				}
				p.report(f)
			}
		}
	}
}

// checkGORMCycles finds tables that refer to each other. GORM writes each key inside CREATE TABLE,
// and only SQLite takes one to a table that does not exist yet.
func checkGORMCycles(p *pass) {
	const open, done = 1, 2
	state := map[*schema.Table]int{}
	var visit func(*schema.Table, dialect.Dialect)
	visit = func(table *schema.Table, d dialect.Dialect) {
		state[table] = open
		for _, key := range table.ForeignKeys {
			switch {
			case key.Target == table || state[key.Target] == done || p.troubled(key.Span):
			case state[key.Target] != open:
				visit(key.Target, d)
			default:
				f := partlyUnsupported(key.Span, "the foreign keys of %s and %s form a cycle, so AutoMigrate cannot create either first in an empty %s database; "+
					"turn one off with constraint:-, and add it afterwards", table.Name, key.TargetName, d.Title())
				p.report(f.See(key.Target.Span, "the other table").FromWorkspace())
			}
		}
		state[table] = done
	}
	for table, d := range p.gormTables() {
		if d != dialect.SQLite && len(table.ForeignKeys) > 0 && state[table] == 0 {
			visit(table, d)
		}
	}
}
