package ddl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

func createTable(table *schema.Table, keys []*schema.ForeignKey, d dialect.Dialect) schema.Statement {
	w := &writer{d: d, table: table, notes: slices.Clone(table.Notes)}
	if table.Incomplete && len(w.notes) == 0 {
		w.note("columns or keys may be missing, because part of the model could not be read")
	}
	columnChecks := map[*schema.Column]string{}
	var tableChecks []string
	for _, check := range table.Checks {
		text := source.Words(w.constraintName(check.Name), "CHECK ("+sqltext.Embed(check.SQL)+")")
		if check.Column == nil {
			tableChecks = append(tableChecks, text)
		} else {
			columnChecks[check.Column] = source.Words(columnChecks[check.Column], text)
		}
	}

	var items []string
	for _, column := range table.Columns {
		if !column.System {
			items = append(items, source.Words(w.column(column), columnChecks[column]))
		}
	}
	if key := table.PrimaryKey; key != nil && len(key.Columns) > 0 && !w.keyIsInline(key.Columns[0]) {
		items = append(items, source.Words(w.constraintName(key.Name), "PRIMARY KEY", w.columnList(key.Columns)))
	}
	for _, key := range table.Uniques {
		items = append(items, source.Words(w.constraintName(key.Name), "UNIQUE", w.columnList(key.Columns)))
	}
	for _, key := range keys {
		if targetSchema, targetName := target(key); d == dialect.SQLite && targetSchema != table.Schema {
			w.note(fmt.Sprintf("the foreign key to %q is left out, because SQLite has none between schemas", targetName))
		} else {
			items = append(items, w.foreignKey(key))
		}
	}
	body := strings.Join(append(items, tableChecks...), ",\n\t")
	return w.statement(source.Words("CREATE TABLE", w.tableName(), "(\n\t"+body+"\n)", when(d == dialect.MySQL, w.mysqlOptions())))
}

func (w *writer) constraintName(name string) string {
	return when(name != "", "CONSTRAINT "+w.d.Quote(name))
}

func (w *writer) columnList(columns []*schema.Column) string {
	return list(columns, func(c *schema.Column) string { return w.d.Quote(c.Name) })
}

func target(key *schema.ForeignKey) (schemaName, name string) {
	if key.Target != nil {
		return key.Target.Schema, key.Target.Name
	}
	return key.TargetSchema, key.TargetName
}

func (w *writer) foreignKey(key *schema.ForeignKey) string {
	targetSchema, targetName := target(key)
	if w.d == dialect.SQLite {
		targetSchema = ""
	} else if w.d == dialect.MySQL && targetSchema == "" && w.table.Schema != "" {
		w.note(fmt.Sprintf("MySQL looks for %q in schema %q; give that table a schema if it is in another", targetName, w.table.Schema))
	}
	return source.Words(w.constraintName(key.Name), "FOREIGN KEY"+w.columnList(key.Columns),
		"REFERENCES", w.d.Qualify(targetSchema, targetName), list(key.TargetColumnNames, w.d.Quote),
		w.action("ON DELETE", key.OnDelete), w.action("ON UPDATE", key.OnUpdate), w.deferral(key))
}

func (w *writer) deferral(key *schema.ForeignKey) string {
	if key.Deferrable && !defersKeys(w.d) {
		w.note(w.d.Title() + " checks every foreign key at once, so DEFERRABLE is left out")
		return ""
	}
	return source.Words(when(key.Deferrable, "DEFERRABLE"), when(key.InitiallyDeferred, "INITIALLY DEFERRED"))
}

func defersKeys(d dialect.Dialect) bool { return d != dialect.MySQL && d != dialect.MSSQL }

var actions = []string{"CASCADE", "RESTRICT", "SET NULL", "SET DEFAULT", "NO ACTION"}

func (w *writer) action(event, action string) string {
	action = strings.Join(strings.Fields(action), " ")
	if action != "" && !slices.Contains(actions, strings.ToUpper(action)) {
		w.note(fmt.Sprintf("%s is left out, because %q is not an action", event, action))
		return ""
	}
	return when(action != "", event+" "+action)
}

func (w *writer) mysqlOptions() string {
	option := func(name, value string) string {
		if !isWord(value) {
			value = w.d.Literal(value)
		}
		return name + "=" + value
	}
	t := w.table
	return source.Words(when(t.Comment != "", "COMMENT="+w.d.Literal(t.Comment)),
		when(t.MySQLEngine != "", option("ENGINE", t.MySQLEngine)), when(t.MySQLCharset != "", option("CHARSET", t.MySQLCharset)))
}
