package diagnostics

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A sqlName is a name as a database compares it.
type sqlName struct{ schema, name string }

// tableNameOf returns the name that no other table in a namespace may have.
func tableNameOf(p *check.Pass, table *schema.Table) sqlName {
	return sqlName{table.Schema, foldName(table.Name, p.DialectOf(table))}
}

// foldName gives the names that a database takes for one table or index the same spelling.
func foldName(name string, d dialect.Dialect) string {
	if d == dialect.SQLite || d == dialect.MSSQL {
		return strings.ToLower(name)
	}
	return name
}

func checkDuplicateTables(p *check.Pass, namespace []*schema.Table) {
	first := make(map[sqlName]*schema.Table, len(namespace))
	for _, table := range namespace {
		if table.Frozen || table.NameGuessed || table.Name == "" || table.Generated && table.ORM != schema.Mapped {
			continue
		}
		name := tableNameOf(p, table)
		if earlier := first[name]; earlier == nil {
			first[name] = table
		} else if earlier != table && earlier.Model != table.Model {
			reportDuplicateTable(p, earlier, table)
		}
	}
}

func reportDuplicateTable(p *check.Pass, earlier, table *schema.Table) {
	f := finding.Errorf(finding.DuplicateTable, table.Span, "table %q is already declared by %s, and cannot be created twice; give %s another name",
		table.QualifiedName(), earlier.Model.Name(), table.Model.Name())
	if table.ORM != schema.Mapped {
		common, telling := sharedColumns(earlier, table)
		subset := common == min(len(earlier.Columns), len(table.Columns)) && len(earlier.Columns) != len(table.Columns)
		if subset || earlier.Incomplete || table.Incomplete || earlier.Test != table.Test || earlier.Model.Decl.Local || table.Model.Decl.Local {
			return
		}
		f = finding.Errorf(finding.DuplicateTable, table.Span,
			"table %q already belongs to %s, so the rows of both models would be mixed in it; give %s another table name",
			table.QualifiedName(), earlier.Model.Name(), table.Model.Name())
		if telling {
			f.Severity = finding.Warning
		}
	}
	if parent := table.Model.Parent; parent != nil && parent.Table == earlier {
		f.Message += ", or remove the option to share its parent's table"
	}
	p.Report(f.See(earlier.Span, "first declared here"))
}

// sharedColumns counts the column names that two tables have in common, and reports whether one
// of them suggests a second view of the same rows, as keys and a mixin's columns do not.
func sharedColumns(a, b *schema.Table) (count int, telling bool) {
	names := make(map[string]bool, len(a.Columns))
	for _, column := range a.Columns {
		names[column.Name] = true
	}
	for _, column := range b.Columns {
		if names[column.Name] {
			count++
			telling = telling || !column.PrimaryKey && column.Field != nil && column.Field.Via == nil
		}
	}
	return count, telling
}
