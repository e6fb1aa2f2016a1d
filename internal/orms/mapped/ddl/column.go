package ddl

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// column returns a column's definition. Each database wants the clauses in an order of its own.
func (w *writer) column(c *schema.Column) string {
	name, notNull := w.d.Quote(c.Name), when(!c.Nullable, "NOT NULL")
	initial := Default(c, w.d)
	initial = when(initial != "", "DEFAULT "+initial)
	w.noteIdentity(c)
	switch w.d {
	case dialect.MySQL:
		return source.Words(name, w.columnType(c), w.computed(c), w.mysqlNull(c), when(c.Comment != "", "COMMENT "+w.d.Literal(c.Comment)),
			when(Numbered(c, w.d), "AUTO_INCREMENT"), initial)
	case dialect.SQLite:
		return source.Words(name, w.columnType(c), initial, notNull, when(w.keyIsInline(c), "PRIMARY KEY AUTOINCREMENT"), w.computed(c))
	case dialect.MSSQL:
		if c.Computed != nil {
			// Only a persisted column may say NOT NULL.
			persisted := c.Computed.Persisted != nil && *c.Computed.Persisted
			return source.Words(name, "AS ("+sqltext.Embed(c.Computed.SQL)+")", when(persisted, source.Words("PERSISTED", notNull)))
		}
		required := !c.Nullable || c.PrimaryKey || c.Identity != nil
		return source.Words(name, w.columnType(c), when(required, "NOT"), "NULL", when(Numbered(c, w.d), mssqlIdentity(c.Identity)), initial)
	}
	if c.Identity != nil {
		return source.Words(name, w.columnType(c), identity(c.Identity))
	}
	if w.d == dialect.PostgreSQL && Numbered(c, w.d) {
		return source.Words(name, serial(sqltype.Of(c.Type, w.d).SQL(w.d)), notNull)
	}
	return source.Words(name, w.columnType(c), initial, w.computed(c), notNull)
}

// noteIdentity says what becomes of an identity column in the databases that have none.
func (w *writer) noteIdentity(c *schema.Column) {
	switch {
	case c.Identity == nil || w.d != dialect.MySQL && w.d != dialect.SQLite:
	case !Numbered(c, w.d):
		key := "an integer primary key"
		if w.d == dialect.SQLite {
			key = "a primary key of type INTEGER"
		}
		w.note(fmt.Sprintf("%s numbers only %s, so column %q gets no values of its own", w.d.Title(), key, c.Name))
	case orOne(c.Identity.Start) != "1" || orOne(c.Identity.Increment) != "1":
		w.note(fmt.Sprintf("%s has no identity columns, so column %q counts from 1 in steps of 1", w.d.Title(), c.Name))
	}
}

func (w *writer) columnType(c *schema.Column) string {
	t := sqltype.Of(c.Type, w.d)
	if t == nil {
		w.note(fmt.Sprintf("the type of column %q is not known", c.Name))
		return schema.UnknownType
	}
	if reason := t.Unsupported(w.d); reason != "" {
		w.note(fmt.Sprintf("column %q: %s", c.Name, reason))
	}
	return t.SQL(w.d)
}

// Numbered reports whether the database gives a column its values when an INSERT leaves it out.
func Numbered(c *schema.Column, d dialect.Dialect) bool {
	if c.Identity != nil && d != dialect.MySQL && d != dialect.SQLite {
		return true
	}
	t := sqltype.Of(c.Type, d)
	switch {
	case t == nil || c.Computed != nil || c.Identity == nil && !c.AutoIncrement:
		return false
	case !isSoleKey(c) && (c.Identity != nil || d == dialect.SQLite):
		return false
	case d == dialect.SQLite:
		return strings.EqualFold(t.SQL(d), "INTEGER") // only that makes it the row id
	}
	// A variant may make it something else than the integer that the reader saw.
	return t.Family() == sqltype.Integer
}

func isSoleKey(c *schema.Column) bool {
	return c.Table != nil && c.Table.PrimaryKey != nil && len(c.Table.PrimaryKey.Columns) == 1 && c.Table.PrimaryKey.Columns[0] == c
}

// AutoincrementKey returns the column that SQLite's DDL declares PRIMARY KEY AUTOINCREMENT, or nil.
func AutoincrementKey(table *schema.Table) *schema.Column {
	if !table.SQLiteAutoincrement || table.PrimaryKey == nil || len(table.PrimaryKey.Columns) != 1 {
		return nil
	}
	c := table.PrimaryKey.Columns[0]
	if t := sqltype.Of(c.Type, dialect.SQLite); t == nil || t.Family() != sqltype.Integer ||
		slices.ContainsFunc(table.ForeignKeys, func(key *schema.ForeignKey) bool { return slices.Contains(key.Columns, c) }) {
		return nil
	}
	return c
}

// keyIsInline reports whether a column's definition holds the primary key, as SQLite's AUTOINCREMENT needs.
func (w *writer) keyIsInline(c *schema.Column) bool {
	return w.d == dialect.SQLite && c == AutoincrementKey(w.table)
}

func serial(integer string) string {
	switch integer {
	case "BIGINT":
		return "BIGSERIAL"
	case "SMALLINT":
		return "SMALLSERIAL"
	}
	return "SERIAL"
}

func (w *writer) mysqlNull(c *schema.Column) string {
	switch t := sqltype.Of(c.Type, w.d); {
	case c.Computed != nil:
		return "" // MariaDB takes neither NULL nor NOT NULL here
	case !c.Nullable:
		return "NOT NULL"
	case t != nil && t.Name == "TIMESTAMP":
		return "NULL" // older servers would make it NOT NULL
	}
	return ""
}

func (w *writer) computed(c *schema.Column) string {
	if c.Computed == nil {
		return ""
	}
	text := "GENERATED ALWAYS AS (" + sqltext.Embed(c.Computed.SQL) + ")"
	switch persisted := c.Computed.Persisted; {
	case persisted == nil:
		return source.Words(text, when(w.d == dialect.PostgreSQL, "STORED"))
	case *persisted:
		return text + " STORED"
	}
	return text + " VIRTUAL"
}

func identity(i *schema.Identity) string {
	text := "GENERATED BY DEFAULT AS IDENTITY"
	if i.Always {
		text = "GENERATED ALWAYS AS IDENTITY"
	}
	options := source.Words(when(i.Increment != nil, "INCREMENT BY "+orOne(i.Increment)), when(i.Start != nil, "START WITH "+orOne(i.Start)))
	return source.Words(text, when(options != "", "("+options+")"))
}

func mssqlIdentity(i *schema.Identity) string {
	if i == nil || i.Start == nil && i.Increment == nil {
		return "IDENTITY"
	}
	return "IDENTITY(" + orOne(i.Start) + "," + orOne(i.Increment) + ")"
}

func orOne(number *int64) string {
	if number == nil {
		return "1"
	}
	return strconv.FormatInt(*number, 10)
}

// mysqlClock matches the defaults that MySQL takes only without parentheses.
var mysqlClock = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)ON +UPDATE|^(now|current_timestamp)\(\d+\)`)
})

// Default returns what follows DEFAULT in a column's definition, or nothing.
func Default(c *schema.Column, d dialect.Dialect) string {
	text := strings.TrimSpace(c.Default)
	switch lower := strings.ToLower(text); {
	case lower == "true" || lower == "false":
		return d.Bool(lower == "true")
	case lower == "now()" && (d == dialect.SQLite || d == dialect.MSSQL):
		return "CURRENT_TIMESTAMP"
	}
	// MySQL and SQLite want an expression in parentheses.
	expression := text != "" && !isWord(text) && !strings.ContainsAny(text[:1], `'"(`)
	if expression && (d == dialect.SQLite || d == dialect.MySQL && !mysqlClock().MatchString(text)) {
		return "(" + sqltext.Embed(text) + ")"
	}
	return sqltext.Embed(text)
}

func isWord(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
