// Package ddl writes the statements that create the tables of orm models, as SQLAlchemy would.
package ddl

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// Statements returns the statements that create tables, in an order that runs. A table that they refer to
// and that is not among them is taken to exist, and so is a view.
func Statements(tables []*schema.Table, d dialect.Dialect) []schema.Statement {
	tables, cyclic := schema.SortTables(slices.DeleteFunc(slices.Clone(tables), func(t *schema.Table) bool { return t.View }))
	statements := enumTypes(tables, d)
	var afterwards []schema.Statement
	for _, table := range tables {
		var inline []*schema.ForeignKey
		for _, key := range table.ForeignKeys {
			waits := cyclic[table] || d.Real() && needsOwnIndex(table, key)
			// SQLite cannot add a key later, and does not mind one to a table that is yet to come.
			if d == dialect.SQLite || !waits {
				inline = append(inline, key)
				continue
			}
			w := &writer{d: d, table: table}
			afterwards = append(afterwards, w.statement("ALTER TABLE "+w.tableName()+" ADD "+w.foreignKey(key)))
		}
		statements = append(statements, createTable(table, inline, d))
		for _, index := range table.Indexes {
			statements = append(statements, createIndex(table, index, d))
		}
		statements = append(statements, comments(table, d)...)
	}
	return append(statements, afterwards...)
}

// A writer makes one statement about a table, and gathers its notes.
type writer struct {
	d     dialect.Dialect
	table *schema.Table
	notes []string
}

func (w *writer) note(text string) { w.notes = append(w.notes, text) }

func (w *writer) statement(sql string) schema.Statement {
	return schema.Statement{SQL: sql, Table: w.table, Notes: w.notes}
}

func (w *writer) tableName() string { return w.d.Qualify(w.table.Schema, w.table.Name) }

// when returns text if the condition holds, and otherwise nothing.
func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func list[T any](items []T, spell func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = spell(item)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// enumTypes creates each of PostgreSQL's enum types once.
func enumTypes(tables []*schema.Table, d dialect.Dialect) []schema.Statement {
	if d != dialect.PostgreSQL {
		return nil
	}
	var statements []schema.Statement
	created := map[string]bool{}
	for _, table := range tables {
		for _, column := range table.Columns {
			enum := sqltype.Of(column.Type, d).NamedEnum()
			if enum == nil || column.System {
				continue
			}
			if name := d.Qualify(enum.Schema, enum.Name); !created[name] {
				created[name] = true
				statements = append(statements, schema.Statement{
					SQL: "CREATE TYPE " + name + " AS ENUM " + list(enum.Labels, d.Literal), Table: table, TypeSchema: enum.Schema, TypeName: enum.Name,
				})
			}
		}
	}
	return statements
}
