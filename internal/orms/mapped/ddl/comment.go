package ddl

import (
	"cmp"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// comments returns the statements that set a table's comments. MySQL has them inside CREATE TABLE,
// and SQLite has none.
func comments(table *schema.Table, d dialect.Dialect) []schema.Statement {
	if d != dialect.PostgreSQL && d != dialect.MSSQL {
		return nil
	}
	w := &writer{d: d, table: table}
	var statements []schema.Statement
	if table.Comment != "" {
		statements = append(statements, w.statement(w.comment("", table.Comment)))
	}
	for _, column := range table.Columns {
		if column.Comment != "" && !column.System {
			statements = append(statements, w.statement(w.comment(d.Quote(column.Name), column.Comment)))
		}
	}
	return statements
}

// comment sets the comment of a quoted column, or with none that of the table.
func (w *writer) comment(column, text string) string {
	d, literal := w.d, w.d.Literal(text)
	switch {
	case d == dialect.MSSQL:
		return "execute sp_addextendedproperty 'MS_Description', N" + strings.TrimPrefix(literal, "N") +
			", 'schema', " + d.Quote(cmp.Or(w.table.Schema, "dbo")) + ", 'table', " + d.Quote(w.table.Name) + when(column != "", ", 'column', "+column)
	case column != "":
		return "COMMENT ON COLUMN " + w.tableName() + "." + column + " IS " + literal
	}
	return "COMMENT ON TABLE " + w.tableName() + " IS " + literal
}
