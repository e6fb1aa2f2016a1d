package catalog

import (
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// serialTypes gives the integer type behind each of PostgreSQL's serial ones.
var serialTypes = map[string]string{
	"smallserial": "smallint", "serial2": "smallint", "serial": "integer", "serial4": "integer", "bigserial": "bigint", "serial8": "bigint",
}

// SerialType returns the serial type of PostgreSQL's for one of its integer types.
func SerialType(integer string) string {
	return strings.TrimSuffix(strings.TrimSuffix(integer, "integer"), "int") + "serial"
}

// startsClause reports whether a column's type or default has ended.
func startsClause(p sqltext.Phrase) bool {
	return startsAny(p, "not", "null", "default", "primary", "unique", "check", "references", "constraint",
		"collate", "generated", "as", "on", "autoincrement") ||
		p.Dialect == dialect.MySQL && (startsAny(p, "auto_increment", "comment", "charset", "invisible", "srid", "compressed", "ref_system_id",
			"column_format", "storage", "engine_attribute") || p.Starts("without", "system") || p.Starts("character", "set"))
}

// column reads a column's definition. The type of a GORM or Bun tag may hold any of its clauses.
func (b *Builder) column(table *Table, p sqltext.Phrase) {
	if p.Empty() {
		return
	}
	column := &Column{Name: p.Name(), Nullable: true}
	column.Type = p.Until(startsClause).String()
	table.Columns = append(table.Columns, column)
	switch lower := strings.ToLower(column.Type); {
	case b.Dialect == dialect.PostgreSQL && serialTypes[lower] != "":
		column.Type, column.Serial, column.Nullable = serialTypes[lower], true, false
	case b.Dialect == dialect.MySQL && lower == "serial":
		column.Type, column.Serial, column.Nullable = "bigint unsigned", true, false
		table.Indexes = append(table.Indexes, column.constraint(""))
	}
	for !p.Empty() {
		name := ""
		if p.Take("constraint") {
			name = p.Name()
		}
		if !b.columnConstraint(table, column, name, &p) {
			column.readClause(&p)
		}
	}
}

func (c *Column) constraint(name string) *Index {
	return &Index{Name: name, Keys: []Key{{Column: c.Name}}, Unique: true, Constraint: true}
}

func (b *Builder) columnConstraint(table *Table, column *Column, name string, p *sqltext.Phrase) bool {
	switch {
	case p.Take("primary", "key"):
		table.PrimaryKey = column.constraint(name)
		table.PrimaryKey.Keys[0].Descending = !p.Take("asc") && p.Take("desc")
		table.PrimaryKey.Options = conflictClause(p)
	case p.Take("unique"):
		p.Take("key")
		index := column.constraint(name)
		index.Options = conflictClause(p)
		table.Indexes = append(table.Indexes, index)
	case p.Take("check"):
		check := readCheck(name, p)
		if table.Checks = append(table.Checks, check); b.MariaDB {
			check.Column = column.Name
		}
	case p.Take("references"):
		table.ForeignKeys = append(table.ForeignKeys, b.reference(name, []string{column.Name}, p))
	default:
		return false
	}
	return true
}

// conflictClause reads SQLite's ON CONFLICT REPLACE and its kin.
func conflictClause(p *sqltext.Phrase) string {
	if !p.Take("on", "conflict") {
		return ""
	}
	return "ON CONFLICT " + strings.ToUpper(p.Name())
}

func (c *Column) readClause(p *sqltext.Phrase) {
	switch {
	case p.Take("not", "null"):
		c.Nullable, c.OnNull = false, conflictClause(p)
	case p.Take("default"):
		c.Default = value(p)
	case p.Take("on", "update"):
		c.OnUpdate = value(p)
	case p.Take("auto_increment"):
		c.Serial, c.Nullable = true, false
	case p.Take("autoincrement"):
		c.Serial = true
	case p.Take("comment"):
		c.Comment = p.Name()
	case p.Take("collate"):
		_, c.Collation = p.QualifiedName()
	case p.Take("charset"), p.Take("character", "set"):
		c.Charset = p.Name()
	case p.Take("generated", "always", "as", "identity"):
		c.Identity, c.Nullable = identity(true, p.Group()), false
	case p.Take("generated", "by", "default", "as", "identity"):
		c.Identity, c.Nullable = identity(false, p.Group()), false
	case p.Take("null"), p.Take("virtual"):
	case p.Starts("generated", "always", "as", "row"): // MariaDB's bounds of a version
		c.Extra, p.Tokens = p.String(), nil
	case p.Take("generated", "always", "as"), p.Take("as"):
		c.Computed = p.Group().Unwrapped().String()
	case p.Take("stored"), p.Take("persistent"):
		c.Stored = true
	case p.Dialect == dialect.MySQL:
		c.Extra = source.Words(c.Extra, value(p))
	default:
		p.Next()
	}
}

// value reads an expression that runs to the next clause.
func value(p *sqltext.Phrase) string {
	start := *p
	p.Next()
	p.Until(startsClause)
	return start.Before(*p).String()
}

func identity(always bool, options sqltext.Phrase) *Identity {
	number := func() int64 {
		_ = options.Take("with") || options.Take("by")
		start := options
		options.Take("-")
		options.Next()
		n, _ := strconv.ParseInt(start.Before(options).String(), 10, 64)
		return n
	}
	id, started := &Identity{Always: always, Start: 1, Increment: 1}, false
	for !options.Empty() {
		switch {
		case options.Take("start"):
			id.Start, started = number(), true
		case options.Take("increment"):
			id.Increment = number()
		default:
			options.Next()
		}
	}
	if id.Increment < 0 && !started {
		id.Start = -1
	}
	return id
}
