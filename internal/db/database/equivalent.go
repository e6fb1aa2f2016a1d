package database

import (
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// Equivalent reports whether PostgreSQL reads two expressions over a table's columns alike. Its
// planner writes each out in a normal form; nothing is executed, and the table is not touched.
// An expression that it rejects equals no other.
func (r *Reader) Equivalent(table *catalog.Table, a, b string) (bool, error) {
	if r.Dialect != dialect.PostgreSQL || !selfContained(a) || !selfContained(b) {
		return false, nil
	}
	var columns []string
	for _, column := range table.Columns {
		columns = append(columns, r.Dialect.Quote(column.Name)+" "+column.Type)
	}
	from := " FROM json_to_record('{}') AS " + r.Dialect.Quote(table.Name.Name) + " (" + strings.Join(columns, ", ") + ")"
	if _, err := r.tx.ExecContext(r.ctx, "SAVEPOINT comparison"); err != nil {
		return false, err
	}
	explain := func(expression string) string {
		plan, _ := r.Rows("EXPLAIN (VERBOSE, COSTS OFF, FORMAT YAML) SELECT (" + sqltext.Read(r.Dialect, expression).String() + ")" + from)
		if len(plan) == 0 {
			return ""
		}
		text, _, _ := strings.Cut(plan[0][0], "\n  Query Identifier:")
		return text
	}
	first := explain(a)
	same := first != "" && first == explain(b)
	_, err := r.tx.ExecContext(r.ctx, "ROLLBACK TO SAVEPOINT comparison; RELEASE SAVEPOINT comparison")
	return same, err
}

// selfContained reports whether SQL stays inside the parentheses that are put around it, and reads no table.
func selfContained(sql string) bool {
	depth := 0
	for _, token := range sqltext.Tokens(sql) {
		switch {
		case token.Is("("):
			depth++
		case token.Is(")"):
			depth--
		}
		if depth < 0 || token.Is(";") || token.Is("select") || token.Is("table") {
			return false
		}
	}
	return depth == 0
}
