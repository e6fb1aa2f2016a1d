package gorm

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// DDL returns the statements that create tables, in an order that runs. A table that they refer to
// and that is not among them is taken to exist.
func DDL(tables []*schema.Table, d dialect.Dialect) []schema.Statement {
	if !d.Real() {
		d = dialect.PostgreSQL
	}
	pending := make(map[*schema.Table]bool, len(tables))
	for _, table := range tables {
		pending[table] = true
	}
	var statements []schema.Statement
	open := map[*schema.Table]bool{}
	var create func(*schema.Table)
	create = func(table *schema.Table) {
		if !pending[table] {
			return
		}
		pending[table], open[table] = false, true
		w := &writer{driver: driverOf(d), dialect: d, table: table, detail: detailOfTable(table), notes: slices.Clone(table.Notes)}
		for _, key := range table.ForeignKeys {
			if open[key.Target] && key.Target != table && d != dialect.SQLite {
				w.notes = append(w.notes, key.TargetName+" refers back to this table and does not exist yet, so AutoMigrate fails here")
			}
			create(key.Target)
		}
		delete(open, table)
		statements = append(statements, w.statements()...)
	}
	for _, table := range tables {
		create(table)
	}
	return statements
}

// A writer writes the statements of one table.
type writer struct {
	driver  driver
	dialect dialect.Dialect
	table   *schema.Table
	detail  *tableDetail
	notes   []string // for the statement being written
}

func (w *writer) statements() []schema.Statement {
	var statements []schema.Statement
	add := func(sql string) {
		statements, w.notes = append(statements, schema.Statement{SQL: sql, Table: w.table, Notes: w.notes}), nil
	}
	add(w.createTable())
	if w.dialect != dialect.MySQL {
		for _, x := range slices.Backward(w.detail.indexes) {
			add(w.createIndex(x))
		}
	}
	for _, column := range w.table.Columns {
		if column.Comment != "" && w.dialect == dialect.PostgreSQL {
			add("COMMENT ON COLUMN " + w.quote(w.detail.table) + "." + w.quote(column.Name) + " IS " + sqlLiteral(column.Comment, w.dialect, w.detail.release))
		}
	}
	return statements
}

func (w *writer) createTable() string {
	items, keyInType := w.columns()
	if key := w.table.PrimaryKey; key != nil && !keyInType {
		items = append(items, "PRIMARY KEY "+w.list(key.Columns))
	}
	if w.dialect == dialect.MySQL {
		for _, x := range w.detail.indexes {
			items = append(items, w.inlineIndex(x))
		}
	}
	for i, key := range w.table.ForeignKeys {
		items = append(items, source.Words(w.constraint(w.detail.foreignNames[i]), "FOREIGN KEY", w.list(key.Columns),
			"REFERENCES", w.quote(detailOfTable(key.Target).table), w.list(key.TargetColumns),
			clause("ON DELETE", key.OnDelete), clause("ON UPDATE", key.OnUpdate)))
	}
	for _, unique := range w.detail.uniques {
		items = append(items, w.constraint(unique.name)+" UNIQUE ("+w.quote(unique.field.column)+")")
	}
	for _, check := range w.detail.checks {
		items = append(items, w.constraint(check.name)+" CHECK ("+check.sql+")")
	}
	if len(items) == 0 {
		return "CREATE TABLE " + w.quote(w.detail.table) + " ()"
	}
	return "CREATE TABLE " + w.quote(w.detail.table) + " (\n\t" + strings.Join(items, ",\n\t") + "\n)"
}

// columns returns the definitions of the columns, and whether the type of one makes it the key.
func (w *writer) columns() (items []string, keyInType bool) {
	var doubts []string
	doubted := map[string][]string{}
	for _, column := range w.table.Columns {
		if column.System {
			continue
		}
		c := detailOfColumn(column)
		t := c.typeIn(w.dialect)
		if t.doubt != "" {
			if doubted[t.doubt] == nil {
				doubts = append(doubts, t.doubt)
			}
			doubted[t.doubt] = append(doubted[t.doubt], column.Name)
		}
		if t.full == "" && t.doubt != "" {
			t.full = schema.UnknownType
		}
		searched := t.full
		if !c.release.has(keyInDriverType) {
			searched = string(c.dataType)
		}
		keyInType = keyInType || strings.Contains(strings.ToUpper(searched), "PRIMARY KEY")
		items = append(items, source.Words(w.quote(column.Name), t.full, w.columnOptions(c)))
	}
	for _, doubt := range doubts {
		w.notes = append(w.notes, strings.Join(doubted[doubt], ", ")+": "+doubt)
	}
	return items, keyInType
}

func (w *writer) columnOptions(c *columnDetail) string {
	var options []string
	if c.notNull {
		options = append(options, "NOT NULL")
	}
	if c.unique && !c.release.has(namedUniques) {
		options = append(options, "UNIQUE")
	}
	if c.hasDefault && (w.dialect != dialect.MySQL || !c.autoRandom()) {
		options = append(options, clause("DEFAULT", c.fallback.sql(w.dialect, c.release)))
		if c.doubtsDefault() {
			w.notes = append(w.notes, c.column+": GORM quotes the default if "+c.Syntax.Type.Text()+" is a string, which could not be told")
		}
		if c.fallback.changing {
			w.notes = append(w.notes, c.column+": GORM takes the parts that the default leaves out from the clock")
		}
	}
	if comment := c.settings.find("COMMENT"); comment != nil && w.dialect == dialect.MySQL {
		options = append(options, "COMMENT "+sqlLiteral(comment.value, w.dialect, c.release))
	}
	return source.Words(options...)
}

func (w *writer) constraint(name sqlName) string { return "CONSTRAINT " + w.quote(name.in(w.dialect)) }

func (w *writer) list(columns []*schema.Column) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = w.quote(column.Name)
	}
	return "(" + strings.Join(names, ", ") + ")"
}

// quote quotes each part of a dotted name, unless the user has.
func (w *writer) quote(name string) string {
	mark := w.driver.quote
	parts := strings.Split(name, ".")
	for i, part := range parts {
		if w.dialect == dialect.MSSQL {
			parts[i] = mark + part + mark // this driver escapes nothing
		} else if len(part) < 2 || !strings.HasPrefix(part, mark) || !strings.HasSuffix(part, mark) {
			parts[i] = mark + strings.ReplaceAll(strings.ReplaceAll(part, mark+mark, mark), mark, mark+mark) + mark
		}
	}
	return strings.Join(parts, ".")
}

// clause returns a keyword with its value, or nothing when there is no value.
func clause(keyword, value string) string {
	if value == "" {
		return ""
	}
	return keyword + " " + value
}
