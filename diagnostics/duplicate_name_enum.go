package diagnostics

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// checkEnumNames finds the enum types that PostgreSQL could not create side by side.
func checkEnumNames(p *check.Pass, namespace []*schema.Table) {
	if len(namespace) == 0 || namespace[0].ORM != schema.Mapped {
		return
	}
	type use struct {
		enum   *sqltype.Enum
		column *schema.Column
	}
	first, tables := map[sqlName]use{}, map[sqlName]*schema.Table{}
	for _, table := range namespace {
		if p.DialectOf(table) == dialect.PostgreSQL {
			tables[tableNameOf(p, table)] = table
		}
	}
	for _, table := range namespace {
		if d := p.DialectOf(table); d != dialect.PostgreSQL && d != dialect.Unknown {
			continue
		}
		for _, column := range table.Columns {
			enum := sqltype.Of(column.Type, dialect.PostgreSQL).NamedEnum()
			if enum == nil || p.TroubledField(column.Field) {
				continue
			}
			name, at := sqlName{enum.Schema, enum.Name}, spanOfType(column, dialect.PostgreSQL)
			switch earlier, ok := first[name]; {
			case !ok && tables[name] != nil:
				p.Report(finding.Errorf(finding.DuplicateName, at,
					"the enum type %q has the name of a table, which PostgreSQL keeps as a type too; give it another with type:Enum(name=…)",
					enum.Name).See(tables[name].Span, "the table is declared here"))
				fallthrough
			case !ok:
				first[name] = use{enum, column}
			case !slices.Equal(earlier.enum.Labels, enum.Labels):
				p.Report(finding.Errorf(finding.DuplicateName, at, "the enum type %q already has other labels (%s), "+
					"and PostgreSQL creates only that one; give this one another name with type:Enum(name=…)",
					enum.Name, strings.Join(earlier.enum.Labels, ", ")).See(spanOfType(earlier.column, dialect.PostgreSQL), "first used here"))
			}
		}
	}
}
