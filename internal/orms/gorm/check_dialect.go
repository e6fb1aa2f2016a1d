package gorm

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// createdTables yields the tables that GORM creates in a known database, each with that database.
func createdTables(p *check.Pass) iter.Seq2[*schema.Table, dialect.Dialect] {
	return func(yield func(*schema.Table, dialect.Dialect) bool) {
		for table := range p.OwnTables() {
			if !isCreated(table) {
				continue
			}
			if d := p.DialectOf(table); d.Real() && !yield(table, d) {
				return
			}
		}
	}
}

// checkDrivers finds the options that one of GORM's drivers writes wrongly, or not at all.
func checkDrivers(p *check.Pass) {
	for table, d := range createdTables(p) {
		for _, index := range table.Indexes {
			hasLength := slices.ContainsFunc(index.Parts, func(part schema.IndexPart) bool { return part.Length > 0 && part.Expression == "" })
			switch {
			case p.Troubled(index.Span):
			case d == dialect.SQLite && index.Using != "":
				p.Report(finding.Errorf(finding.DialectUnsupported, index.Span,
					"SQLite has no index methods, and rejects the USING %s that GORM writes; remove the type", index.Using))
			case d == dialect.MySQL && collation(index).Valid():
				p.Report(finding.Errorf(finding.DialectUnsupported, collation(index), "MySQL takes no collation in an index; put it in the column's type"))
			case d == dialect.MSSQL && hasLength:
				p.Report(finding.Errorf(finding.DialectUnsupported, index.Span, "SQL Server cannot index a part of a column; remove the length"))
			}
		}
		for _, column := range table.Columns {
			switch t := column.Field.Tag; {
			case d == dialect.PostgreSQL && column.System && column.Comment != "" && column.Field.Kind == schema.ColumnField && !p.TroubledColumns(column):
				f := finding.Warningf(finding.DialectUnsupported, column.OptionSpan("comment"),
					"GORM comments on %q although it does not create it, so AutoMigrate fails on a new table; remove the comment", column.Name)
				p.Report(fix.WithoutOption(f, t, "comment"))
			case d != dialect.PostgreSQL && (column.Computed != nil || column.Identity != nil && !column.AutoIncrement):
				f := finding.Warningf(finding.IneffectiveOption, column.OptionSpan("generated"),
					"only the PostgreSQL driver reads generated; for %s, write the clause in the type", d.Title())
				p.Report(fix.WithoutOption(f, t, "generated"))
			}
		}
	}
}

// checkTextKeys finds a foreign key on a string with no length. The drivers give one to a
// primary key, but not to the field that refers to it.
func checkTextKeys(p *check.Pass) {
	for table, d := range createdTables(p) {
		for _, key := range table.CertainForeignKeys() {
			for i, column := range key.Columns {
				own, target := p.TypeOf(column, d), p.TypeOf(key.TargetColumns[i], d)
				if d != dialect.MySQL && d != dialect.MSSQL || own == nil || target == nil ||
					!own.Large || target.Length() == 0 || p.TroubledColumns(column) {
					continue
				}
				size := fmt.Sprint("size:", target.Length())
				f := finding.Errorf(finding.DialectUnsupported, column.Span(),
					"%q is %s, and %s takes no foreign key on a column with no length; add %s", column.Name, own.Text, d.Title(), size).
					See(key.Span, "the relation").FromWorkspace()
				if column.Field.Tag.Option("size") == nil {
					f = f.WithFix("Add "+size, column.Field.Tag.Add(size))
				}
				p.Report(f)
			}
		}
	}
}

// checkCycles finds tables that refer to each other. GORM writes each key inside CREATE TABLE,
// and only SQLite takes one to a table that does not exist yet.
func checkCycles(p *check.Pass) {
	const open, done = 1, 2
	state := map[*schema.Table]int{}
	var visit func(*schema.Table, dialect.Dialect)
	visit = func(table *schema.Table, d dialect.Dialect) {
		state[table] = open
		for _, key := range table.CertainForeignKeys() {
			switch {
			case key.Target == table || state[key.Target] == done || p.Troubled(key.Span):
			case state[key.Target] != open:
				visit(key.Target, d)
			default:
				f := finding.Warningf(finding.DialectUnsupported, key.Span,
					"the foreign keys of %s and %s form a cycle, so AutoMigrate cannot create either first in an empty %s database; "+
						"turn one off with constraint:-, and add it afterwards", table.Name, key.TargetName, d.Title())
				p.Report(f.See(key.Target.Span, "the other table").FromWorkspace())
			}
		}
		state[table] = done
	}
	for table := range p.OwnTables() {
		if len(table.ForeignKeys) == 0 || !isCreated(table) || state[table] != 0 {
			continue
		}
		if d := p.DialectOf(table); d.Real() && d != dialect.SQLite {
			visit(table, d)
		}
	}
}

func checkNumberedColumns(p *check.Pass) {
	for table, d := range createdTables(p) {
		var first *schema.Column
		for _, column := range table.Columns {
			t := p.TypeOf(column, d)
			if !column.AutoIncrement || column.System || p.TroubledColumns(column) || t == nil || t.Family != coltype.Integer {
				continue
			}
			switch {
			case isLeftUnnumbered(column, t, d):
				f := finding.Warningf(finding.AutoIncrement, column.OptionSpan("type"),
					"GORM writes this type as it is, so %s does not number %q; remove the type", d.Title(), column.Name)
				p.Report(fix.WithoutOption(f, column.Field.Tag, "type"))
			case d != dialect.SQLite:
				checkNumberedDefault(p, column, d)
			case t.Text == "integer" && detailOfColumn(column).sqliteNumbers() && !strings.EqualFold(column.Field.Tag.ValueOf("type"), t.Text):
				checkSQLiteNumbering(p, column, first)
				first = column
			}
		}
	}
}

// isLeftUnnumbered reports whether a type option takes the place of the driver's numbering.
func isLeftUnnumbered(column *schema.Column, t *coltype.Type, d dialect.Dialect) bool {
	written := column.Field.Tag.ValueOf("type")
	if written != t.Text || strings.EqualFold(written, "int") || column.Default != "" {
		return false
	}
	return d == dialect.MSSQL && !t.Mentions("identity") || d == dialect.SQLite && t.Name != "integer"
}

func checkNumberedDefault(p *check.Pass, column *schema.Column, d dialect.Dialect) {
	text := strings.ToLower(column.Default)
	if text == "" || d == dialect.MySQL && (text == "null" || text == "auto_random()") || d == dialect.MSSQL && column.Field.Tag.ValueOf("type") != "" {
		return
	}
	f := finding.Errorf(finding.AutoIncrement, column.DefaultSpan.Or(column.Span()),
		"GORM has %s number %q, which then takes no default; remove the default, or add autoIncrement:false", d.Title(), column.Name)
	p.Report(withoutNumbering(fix.WithoutOption(f, column.Field.Tag, "default"), column.Field.Tag))
}

// checkSQLiteNumbering finds a column that the driver's "integer PRIMARY KEY AUTOINCREMENT" makes
// the whole key, though it is not.
func checkSQLiteNumbering(p *check.Pass, column, earlier *schema.Column) {
	key := column.Table.PrimaryKey
	if earlier == nil && (key == nil || len(key.Columns) == 1 && column.PrimaryKey) {
		return
	}
	f := finding.Warningf(finding.AutoIncrement, column.OptionSpan("autoIncrement", "primaryKey"), "")
	others := func() []*schema.Column {
		return slices.DeleteFunc(slices.Clone(key.Columns), func(other *schema.Column) bool { return other == column })
	}
	switch {
	case earlier != nil:
		f.Severity, f.Message = finding.Error, "on SQLite GORM makes each numbered column the primary key, and the table can have only one"
		f = f.See(earlier.Span(), "the other numbered column")
	case !column.PrimaryKey && slices.ContainsFunc(key.Columns, func(other *schema.Column) bool { return other.AutoIncrement }):
		return // the key comes later, and has the finding
	default:
		f.Message = "on SQLite GORM makes the numbered column " + column.Name + " the whole primary key of " +
			column.Table.Name + ", and drops " + schema.ColumnNames(others()) + " from it"
		f = f.See(others()[0].Span(), "this is left out of the key")
	}
	if f.Message += "; set autoIncrement:false"; !f.Span.Valid() || !p.Program.Package(column.Field.Var).Workspace {
		f.Span, f.Message = column.Field.Outermost().Span(), f.Message+" in a field of its own"
		p.Report(f)
		return
	}
	p.Report(withoutNumbering(f, column.Field.Tag))
}

func withoutNumbering(f finding.Finding, t *tag.Tag) finding.Finding {
	const off = "autoIncrement:false"
	if option := t.Option("autoIncrement"); option != nil {
		return fix.WithRewrite(f, t, option.Span, off, false)
	}
	return f.WithFix("Add "+off, t.Add(off))
}

// collation returns the first collate setting of an index, or nowhere.
func collation(made *schema.Index) (at source.Span) {
	for _, part := range made.Detail.(*index).parts {
		at = at.Or(part.settings.span("COLLATE"))
	}
	return at
}

func isCreated(table *schema.Table) bool {
	return table.ORM == schema.GORM && !table.Generated && !table.External
}
