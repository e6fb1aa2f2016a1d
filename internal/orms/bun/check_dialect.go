package bun

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkUntyped finds a column for which Bun has no SQL type, which only SQLite accepts.
func checkUntyped(p *check.Pass, d *fieldDecl, column *schema.Column) {
	table := column.Table
	in := p.DialectOf(table)
	if !in.Real() || in == dialect.SQLite || table.Frozen || table.External || d.holds.kind == unsupportedKind || p.TroubledField(column.Field) {
		return
	}
	if definition, known := d.definition(in); !known || definition != "" && definition != "[]" {
		return
	}
	f := finding.Errorf(finding.DialectUnsupported, d.syntax.Type,
		"Bun has no SQL type for %s on %s and writes the column without one, so CREATE TABLE fails; add a type", d.typeText(), in.Title())
	if sqlType := typeFor(d, in); sqlType != "" {
		f = f.WithFix("Add type:"+sqlType, d.tag.Add("type:"+sqlType))
	}
	p.Report(f)
}

// typeFor returns a type that holds what Bun writes for a field, or "".
func typeFor(d *fieldDecl, in dialect.Dialect) string {
	switch {
	case d.holds.kind == interfaceKind:
		return "json"
	case d.holds.kind != arrayKind || !d.holds.isUUID():
		return ""
	case in == dialect.MSSQL:
		return "uniqueidentifier"
	}
	return "char(36)"
}

// checkNumbering finds a column that is meant to be numbered, and that the database or Bun does not let be.
func checkNumbering(p *check.Pass, d *fieldDecl, column *schema.Column) {
	if !d.autoIncrement && !d.identity && !d.numberedByType() || d.has("default") {
		return
	}
	in, table := p.DialectOf(column.Table), column.Table
	definition, known := d.definition(in)
	upper := strings.ToUpper(definition)
	switch kind := d.holds.kind; {
	case !d.autoIncrement:
		// MySQL numbers a row that is given 0.
		if kind == integerKind && !d.nullZero && !d.holds.isPointer &&
			(in == dialect.PostgreSQL || in == dialect.Unknown && (d.identity || strings.Contains(upper, "SERIAL"))) {
			p.Report(finding.Warningf(finding.AutoIncrement, d.tag.Span("identity").Or(d.tag.Span("type")),
				"Bun inserts the field's 0 instead of letting the database number the row; add autoincrement").
				WithFix("Add autoincrement", d.tag.Add("autoincrement")))
		}
	case d.numberedByType() || !known || kind == unknownKind || table.External:
	case p.Troubled(d.tag.Span("autoincrement"), finding.AutoIncrement): // it holds no integer
	case in == dialect.PostgreSQL && !d.identity && d.has("type") && !strings.Contains(upper, "SERIAL"):
		f := finding.Warningf(finding.AutoIncrement, d.tag.Span("type"),
			"Bun adds a sequence only to the types SMALLINT, INTEGER and BIGINT, in capitals, so this column has none and inserts fail")
		if meant := serialSpellings[upper]; meant != "" {
			f = f.WithFix("Change to type:"+meant, d.tag.Replace(d.tag.Span("type"), "type:"+meant))
		}
		p.Report(f)
	case in == dialect.SQLite && (upper != "INTEGER" || !d.primaryKey || len(table.PrimaryKey.Columns) > 1):
		p.Report(finding.Warningf(finding.AutoIncrement, d.tag.Span("autoincrement"),
			"SQLite numbers only an INTEGER that is the whole primary key, so %s gets no value", column.Field.Name))
	}
}

var serialSpellings = map[string]string{
	"SMALLINT": "SMALLINT", "INT2": "SMALLINT", "INTEGER": "INTEGER", "INT": "INTEGER", "INT4": "INTEGER", "BIGINT": "BIGINT", "INT8": "BIGINT",
}
