package diagnostics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkDriverValues finds a type option that suits the Go type on paper, while the database or its driver
// gives back something else than was stored.
func checkDriverValues(p *check.Pass) {
	for column := range p.OwnColumns() {
		field, d := column.Field, p.DialectOf(column.Table)
		if column.Holds == schema.UnknownValue || column.Table.External || field.Tag.Option("type") == nil || isSerialized(field) {
			continue
		}
		t := p.TypeOf(column, d)
		if t == nil || encodesItself(field.Type) || p.TroubledField(field) {
			continue
		}
		problem, meant := driverProblem(column, t, d)
		if problem == "" {
			continue
		}
		option := field.Tag.Option("type")
		f := finding.Warningf(finding.TypeMismatch, option.Span, "%s", problem)
		if meant != "" {
			f.Message += "; write type:" + meant
			f = fix.WithRewrite(f, field.Tag, option.Value.Span(), meant, false)
		}
		p.ReportIn(column.Table, f)
	}
}

// sqliteTimes are the declared types whose values SQLite's drivers turn back into a time.
var sqliteTimes = []string{"date", "datetime", "timestamp"}

func driverProblem(column *schema.Column, t *coltype.Type, d dialect.Dialect) (problem, meant string) {
	// Bun parses the text of a time itself.
	scansTime := column.Holds == schema.TimeValue && column.Table.ORM == schema.GORM
	switch {
	case column.Holds == schema.FloatValue && t.Family == coltype.Decimal &&
		len(t.Arguments) == 0 && (d == dialect.MySQL || d == dialect.MSSQL) && t.Name != "money":
		return fmt.Sprintf("to %s a bare %s has no digits after the point, so each value is rounded to a whole number",
			d.Title(), t.Name), t.Name + "(18,6)"
	case column.Holds == schema.BoolValue && t.Canonical == "bit" && d == dialect.MySQL && column.Table.ORM == schema.GORM:
		return "MySQL's driver returns a bit as a raw byte, which cannot be scanned into a bool", "boolean"
	case scansTime && d == dialect.SQLite && !slices.Contains(sqliteTimes, strings.ToLower(t.Text)):
		return fmt.Sprintf("SQLite's drivers return %s as text, which cannot be scanned into a time", t.Text), "datetime"
	case scansTime && d != dialect.MSSQL && (t.Canonical == "time" || t.Canonical == "timetz"):
		return "the driver returns a time of day as text, which cannot be scanned into a time; use a string or datatypes.Time", ""
	}
	return "", ""
}
