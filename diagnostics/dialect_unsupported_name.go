package diagnostics

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

var postgresSystemColumns = []string{"tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"}

// The longest comments that MySQL keeps, in characters.
const (
	mysqlColumnComment = 1024
	mysqlTableComment  = 2048
)

func (c *tableCheck) checkNames() {
	table := c.table
	if f, ok := c.nameRejection("table", table.Name, table.Span); ok && !table.NameGuessed {
		c.reject(f)
		return // the names that are made from it are no better
	}
	if c.d == dialect.MySQL && utf8.RuneCountInString(table.Comment) > mysqlTableComment {
		c.reject(unsupported(table.Model.Tag.Span("comment").Or(table.Span),
			"MySQL allows %d characters in a table's comment; shorten it", mysqlTableComment))
	}
	for _, column := range table.Columns {
		if column.System {
			continue
		}
		if f, ok := c.nameRejection("column", column.Name, source.Span{}); ok {
			f.Span = column.OptionSpan("column")
			c.reject(f, column)
		} else if c.d == dialect.MySQL && utf8.RuneCountInString(column.Comment) > mysqlColumnComment {
			c.reject(unsupported(column.OptionSpan("comment"), "MySQL allows %d characters in a column's comment; shorten it", mysqlColumnComment), column)
		}
	}
	for _, object := range namedObjects(nil, table) {
		if f, ok := c.nameRejection(objectNouns[object.kind], object.name, object.span); ok && c.keepsName(object) {
			f.Span = writtenName(c.Pass, &object).Or(object.span)
			c.reject(f)
		}
	}
}

// keepsName reports whether an object gets its name as it stands. The names that orm and GORM
// generate are cut to fit.
func (c *tableCheck) keepsName(object namedObject) bool {
	if c.orm.IndexName == nil {
		return writtenName(c.Pass, &object).Valid()
	}
	return !slices.ContainsFunc(c.table.Indexes, func(index *schema.Index) bool {
		return index.Name == object.name && c.orm.IndexName(c.table, index, c.d) != index.Name
	})
}

func (c *tableCheck) nameRejection(noun, name string, at source.Span) (finding.Finding, bool) {
	d := c.d
	switch {
	case d.NameTooLong(name) && d == dialect.PostgreSQL:
		f := unsupported(at, "the %s name %q is longer than the %d bytes that PostgreSQL keeps, so it would be cut short; use a shorter one",
			noun, name, d.NameLimit())
		return withSeverity(strictness(c.table.ORM), f), true
	case d.NameTooLong(name):
		return unsupported(at, "the %s name %q is longer than the %d characters that %s allows; use a shorter one",
			noun, name, d.NameLimit(), d.Title()), true
	case d == dialect.MySQL && strings.HasSuffix(name, " "):
		return unsupported(at, "MySQL takes no %s name that ends with a space; remove it from %q", noun, name), true
	case d == dialect.PostgreSQL && noun == "column" && slices.Contains(postgresSystemColumns, name):
		return unsupported(at, "PostgreSQL has a system column %q in every table, and cannot create another; %s",
			name, systemColumnAdvice[c.table.ORM]), true
	case d == dialect.SQLite && (noun == "table" || noun == "index") && strings.HasPrefix(strings.ToLower(name), "sqlite_"),
		d == dialect.MySQL && noun == "index" && strings.EqualFold(name, "primary"):
		return unsupported(at, "%s keeps the %s name %q for itself; use another", d.Title(), noun, name), true
	}
	return finding.Finding{}, false
}

var systemColumnAdvice = [...]string{
	schema.Mapped: "rename it, or add system to map PostgreSQL's",
	schema.GORM:   "rename it, or add -:migration to read PostgreSQL's",
	schema.Bun:    "rename it, or add scanonly to read PostgreSQL's",
}
