package bun

import (
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A columnType is a column's SQL type in each of Bun's dialects.
type columnType struct {
	written   string // the type option
	portable  string // what Bun derives from the Go type
	postgres  string // the same on PostgreSQL, where array, hstore and composite count too
	serial    bool   // autoincrement without identity
	asWritten bool   // type:varchar gets no length
	guessed   bool   // a mistake in the tag garbled the type, or part of the Go type is unknown
}

// renamed holds the types that a dialect puts in place of Bun's portable ones.
var renamed = map[dialect.Dialect]map[string]string{
	dialect.MySQL:  {sqlTimestamp: "DATETIME"},
	dialect.SQLite: {sqlSmallInt: sqlInteger, sqlBigInt: sqlInteger},
	dialect.MSSQL:  {sqlTimestamp: "DATETIME", sqlBoolean: "BIT", sqlJSON: "NVARCHAR(MAX)", sqlBlob: "VARBINARY(MAX)"},
}

// serials is keyed by the exact spelling, so type:bigint gets no sequence and type:BIGINT does.
var serials = map[string]string{sqlSmallInt: "SMALLSERIAL", sqlInteger: "SERIAL", sqlBigInt: "BIGSERIAL"}

var serialIntegers = map[string]string{
	"smallserial": sqlSmallInt, "serial": sqlInteger, "bigserial": sqlBigInt,
	"serial2": sqlSmallInt, "serial4": sqlInteger, "serial8": sqlBigInt,
}

// typeOf returns the type of a column, or nil when it would rest on an unknown Go type.
func typeOf(d *fieldDecl, version release) *columnType {
	t := &columnType{
		written: d.tag.ValueOf("type"), portable: d.holds.portable, postgres: postgresType(d.holds, version),
		serial: d.autoIncrement && !d.identity, guessed: d.damaged, asWritten: version.bareVarchar,
	}
	if t.written == "" && d.holds.kind == unknownKind {
		return nil
	}
	element, hasElements := d.holds.element()
	switch {
	case d.has("composite"):
		t.postgres = d.tag.ValueOf("composite")
	case d.has("hstore") && version.lowerHstore:
		t.postgres = "hstore"
	case d.has("hstore"):
		t.postgres = "HSTORE"
	case d.holds.kind == pointerKind: // PostgreSQL's dialect looks through a second one
		t.postgres = elementType(fieldTypeOf(d.holds.goType), version)
	case d.has("array") && hasElements:
		t.postgres = elementType(element, version) + "[]"
		t.guessed = t.guessed || t.written == "" && element.kind == unknownKind
	}
	return t
}

func postgresType(v fieldType, version release) string {
	if version.nullStringIsJSON && v.is("database/sql", "NullString") {
		return sqlJSONB
	}
	return v.postgres
}

func elementType(element fieldType, version release) string {
	switch {
	case element.isPointer && version.untypedPointerArrays:
		return ""
	case element.is("net", "IP"): // alone it is BYTEA, like any slice of bytes
		return "INET"
	}
	return postgresType(element, version)
}

// definition returns what follows the column's name in CREATE TABLE; it may be empty.
func (t *columnType) definition(d dialect.Dialect) string {
	renames, portable := renamed[d]
	if !portable {
		text := t.written
		if text == "" {
			text = t.postgres
		}
		if serial := serials[text]; t.serial && serial != "" {
			return serial
		}
		return text
	}
	derived := t.portable
	if other := renames[derived]; other != "" {
		derived = other
	}
	switch {
	case d == dialect.MSSQL && strings.EqualFold(t.written, sqlJSON):
		return renames[sqlJSON]
	case d != dialect.SQLite && derived == sqlVarchar && (t.written == "" || !t.asWritten && strings.EqualFold(t.written, derived)):
		return "VARCHAR(255)"
	case t.written != "":
		return t.written
	}
	return derived
}

// clauses start what a type option may carry besides the type.
var clauses = []string{
	" not null", " null", " primary key", " unique", " default ", " references ", " check", " generated ",
	" auto_increment", " identity", " on update ", " comment ", " constraint ", " as (",
}

// SQL implements schema.Type.
func (t *columnType) SQL(d dialect.Dialect) (text string, certain bool) {
	text = t.definition(d)
	lower := strings.ToLower(text)
	if t.written != "" && len(lower) == len(text) {
		// Labels of an enum may hold any words.
		from := strings.LastIndex(lower, "')") + 1
		if !strings.HasPrefix(lower, "enum") && !strings.HasPrefix(lower, "set") {
			from = 0
		}
		for _, clause := range clauses {
			if i := strings.Index(lower[from:], clause); i >= 0 {
				text, lower = text[:from+i], lower[:from+i]
			}
		}
	}
	if integer := serialIntegers[lower]; integer != "" && d == dialect.PostgreSQL {
		text = integer
	}
	return text, text != "" && !t.guessed
}

// says reports whether the type option holds a clause, given in lower case.
func (t *columnType) says(clause string) bool {
	return t != nil && t.written != "" && strings.Contains(strings.ToLower(t.written), clause)
}
