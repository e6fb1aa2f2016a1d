package diagnostics

import (
	"cmp"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkNumberedValues finds a column that is to be numbered, and whose field holds no integer.
func checkNumberedValues(p *check.Pass) {
	for column := range p.OwnColumns() {
		if !column.AutoIncrement || column.Holds == schema.UnknownValue || column.Holds == schema.IntegerValue || column.Table.External {
			continue
		}
		field := column.Field
		option, written := cmp.Or(field.Tag.Option("autoIncrement"), field.Tag.Option("autoincrement")), strings.ToLower(field.Tag.ValueOf("type"))
		// Beside a default, Bun's option only has the value read back.
		if option == nil || strings.Contains(written, "int") || strings.Contains(written, "serial") ||
			column.Default != "" && field.Model.ORM == schema.Bun {
			continue
		}
		f := finding.Warningf(finding.AutoIncrement, option.Span,
			"a database numbers only integers, and %s is %s; use an integer, or give the column a default",
			field.Name, program.TypeString(field.Type, field.Var.Pkg()))
		p.ReportIn(column.Table, fix.WithRemoval(f, field.Tag, option))
	}
}
