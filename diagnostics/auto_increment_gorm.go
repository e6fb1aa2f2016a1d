package diagnostics

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func checkGORMNumbering(p *pass) {
	for table, d := range p.gormTables() {
		var first *schema.Column
		for _, column := range table.Columns {
			t := p.typeOf(column, d)
			if !column.AutoIncrement || column.System || p.troubledColumns(column) || t == nil || t.Family != coltype.Integer {
				continue
			}
			switch {
			case isLeftUnnumbered(column, t, d):
				f := finding.Warningf(finding.AutoIncrement, optionOfColumn(column, "type"), "GORM writes this type as it is, so %s does not number %q; remove the type", d.Title(), column.Name)
				p.report(withoutOption(f, column.Field.Tag, "type"))
			case d != dialect.SQLite:
				checkNumberedDefault(p, column, d)
			case t.Text == "integer" && !strings.EqualFold(typeText(column.Field), t.Text):
				checkSQLiteNumbering(p, column, first)
				first = column
			}
		}
	}
}

// isLeftUnnumbered reports whether a type option takes the place of the driver's numbering.
func isLeftUnnumbered(column *schema.Column, t *coltype.Type, d dialect.Dialect) bool {
	written := typeText(column.Field)
	if written != t.Text || strings.EqualFold(written, "int") || column.Default != "" {
		return false
	}
	return d == dialect.MSSQL && !t.Mentions("identity") || d == dialect.SQLite && t.Name != "integer"
}

func checkNumberedDefault(p *pass, column *schema.Column, d dialect.Dialect) {
	text := strings.ToLower(column.Default)
	if text == "" || d == dialect.MySQL && (text == "null" || text == "auto_random()") || d == dialect.MSSQL && typeText(column.Field) != "" {
		return
	}
	f := finding.Errorf(finding.AutoIncrement, column.DefaultSpan.Or(spanOfColumn(column)),
		"GORM has %s number %q, which then takes no default; remove the default, or add autoIncrement:false", d.Title(), column.Name)
	p.report(withoutNumbering(withoutDefault(f, column), column))
}

// checkSQLiteNumbering finds a column that the driver's "integer PRIMARY KEY AUTOINCREMENT" makes
// the whole key, though it is not.
func checkSQLiteNumbering(p *pass, column, earlier *schema.Column) {
	key := column.Table.PrimaryKey
	if earlier == nil && (key == nil || len(key.Columns) == 1 && column.PrimaryKey) {
		return
	}
	f := finding.Warningf(finding.AutoIncrement, optionOfColumn(column, "autoIncrement", "primaryKey"), "")
	others := func() []*schema.Column {
		return slices.DeleteFunc(slices.Clone(key.Columns), func(other *schema.Column) bool { return other == column })
	}
	switch {
	case earlier != nil:
		f.Severity, f.Message = finding.Error, "on SQLite GORM makes each numbered column the primary key, and the table can have only one"
		f = f.See(spanOfColumn(earlier), "the other numbered column")
	case !column.PrimaryKey && slices.ContainsFunc(key.Columns, func(other *schema.Column) bool { return other.AutoIncrement }):
		return // the key comes later, and has the finding
	default:
		f.Message = "on SQLite GORM makes the numbered column " + column.Name + " the whole primary key of " + column.Table.Name + ", and drops " + joinColumnNames(others()) + " from it"
		f = f.See(spanOfColumn(others()[0]), "this is left out of the key")
	}
	if f.Message += "; set autoIncrement:false"; !f.Span.Valid() || !p.Program.Package(column.Field.Var).Workspace {
		f.Span, f.Message = column.Field.Outermost().Span(), f.Message+" in a field of its own"
		p.report(f)
		return
	}
	p.report(withoutNumbering(f, column))
}

func withoutNumbering(f finding.Finding, column *schema.Column) finding.Finding {
	const off = "autoIncrement:false"
	if option := column.Field.Tag.Option("autoIncrement"); option != nil {
		return withRewrite(f, column.Field.Tag, option.Span, off, false)
	}
	return f.WithFix("Add "+off, column.Field.Tag.Add(off))
}
