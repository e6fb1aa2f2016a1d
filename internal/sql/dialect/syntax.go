package dialect

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

var syntax = [...]struct {
	open, close string // around a quoted name
	numbered    string // before a parameter's number; empty where every parameter is ?
	nameLimit   int
}{
	Unknown:    {`"`, `"`, "", 0},
	Generic:    {`"`, `"`, "", 0},
	PostgreSQL: {`"`, `"`, "$", 63},
	MySQL:      {"`", "`", "", 64},
	SQLite:     {`"`, `"`, "", 0},
	MSSQL:      {"[", "]", "@p", 128},
}

// Quote returns a name as SQL: bare when it is a lower-case word that is not reserved, else quoted.
func (d Dialect) Quote(name string) string {
	if bare(name) && !d.Reserved(name) {
		return name
	}
	s := &syntax[d]
	return s.open + strings.ReplaceAll(name, s.close, s.close+s.close) + s.close
}

func bare(name string) bool {
	for i, c := range []byte(name) {
		if letter := 'a' <= c && c <= 'z' || c == '_'; !letter && (i == 0 || c != '$' && (c < '0' || c > '9')) {
			return false
		}
	}
	return name != ""
}

// Qualify returns a name as SQL, after its schema if it has one. SQL Server takes database.owner
// as a schema.
func (d Dialect) Qualify(schema, name string) string {
	if schema == "" {
		return d.Quote(name)
	}
	if database, owner, ok := strings.Cut(schema, "."); ok && d == MSSQL {
		return d.Quote(database) + "." + d.Quote(owner) + "." + d.Quote(name)
	}
	return d.Quote(schema) + "." + d.Quote(name)
}

var mysqlEscapes = strings.NewReplacer(`'`, `''`, `\`, `\\`, "\x00", `\0`)

// Literal returns text as a string literal, for a server with its default settings.
func (d Dialect) Literal(text string) string {
	if d == MySQL {
		return "'" + mysqlEscapes.Replace(text) + "'"
	}
	literal := "'" + strings.ReplaceAll(text, "'", "''") + "'"
	if d == MSSQL && utf8.RuneCountInString(text) != len(text) {
		return "N" + literal
	}
	return literal
}

// Bool returns the literal for a truth value.
func (d Dialect) Bool(value bool) string {
	switch {
	case d == PostgreSQL || d == MySQL:
		return strconv.FormatBool(value)
	case value:
		return "1"
	}
	return "0"
}

// Placeholder returns a statement's nth parameter, from 1, as the usual Go drivers take it.
func (d Dialect) Placeholder(n int) string {
	if prefix := syntax[d].numbered; prefix != "" {
		return prefix + strconv.Itoa(n)
	}
	return "?"
}

// NameLimit returns the length of the longest name, or 0 when there is no limit. PostgreSQL counts
// bytes, and the others characters.
func (d Dialect) NameLimit() int { return syntax[d].nameLimit }

// NameTooLong reports whether a name is past the limit.
func (d Dialect) NameTooLong(name string) bool {
	limit := d.NameLimit()
	return limit > 0 && len(name) > limit && (d == PostgreSQL || utf8.RuneCountInString(name) > limit)
}
