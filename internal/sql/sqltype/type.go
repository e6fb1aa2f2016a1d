// Package sqltype reads the notation that orm tags have for types, which is SQLAlchemy's, and renders it
// as each dialect's SQL. Package coltype reads that SQL.
package sqltype

import (
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Type is one parsed type. The reader may copy one and fill in its Enum.
type Type struct {
	Name      string // as in the table of types: String, BIGINT, Enum; empty for a quoted type
	Verbatim  string // a quoted type, without its quotes
	Arguments []int  // length, or precision and scale
	Timezone  bool
	Element   *Type // of ARRAY
	Enum      *Enum // of Enum and ENUM

	Dimensions         int      // of ARRAY; 0 means 1
	Members            []string // of SET
	Fields             string   // of INTERVAL: DAY TO SECOND
	Collation, Charset string
	Unsigned, Zerofill bool
	Varying            bool // of BIT
}

// An Enum is the arguments of Enum(…).
type Enum struct {
	Labels        []string
	Name          string // without one it is a VARCHAR
	Schema        string // set by the reader, from InheritSchema or the registry
	Length        int
	NotNative     bool
	InheritSchema bool
}

// Family returns the kind of value that the type holds; Other for a quoted type.
func (t *Type) Family() Family {
	if definition := Lookup(t.Name); definition != nil {
		return definition.Family
	}
	return Other
}

// NamedEnum returns the enum that PostgreSQL needs a CREATE TYPE for before it can use t, or nil.
func (t *Type) NamedEnum() *Enum {
	for t != nil && t.Element != nil {
		t = t.Element
	}
	if t == nil || t.Enum == nil || t.Enum.NotNative || t.Enum.Name == "" {
		return nil
	}
	return t.Enum
}

// String returns the type as a tag spells it. Parse reads it back, but for an enum's Schema.
func (t *Type) String() string {
	if t.Name == "" {
		return quote(t.Verbatim)
	}
	var arguments []string
	add := func(present bool, text string) {
		if present {
			arguments = append(arguments, text)
		}
	}
	if t.Element != nil {
		add(true, t.Element.String())
	}
	for _, number := range t.Arguments {
		add(true, strconv.Itoa(number))
	}
	for _, member := range t.Members {
		add(true, quote(member))
	}
	if e := t.Enum; e != nil {
		for _, label := range e.Labels {
			add(true, quote(label))
		}
		add(e.Name != "", "name="+wordOrQuoted(e.Name))
		add(e.Length > 0, "length="+strconv.Itoa(e.Length))
		add(e.NotNative, "native_enum=false")
		add(e.InheritSchema, "inherit_schema")
	}
	add(t.Timezone, "timezone")
	add(t.Unsigned, "unsigned")
	add(t.Zerofill, "zerofill")
	add(t.Varying, "varying")
	add(t.Dimensions > 0, "dimensions="+strconv.Itoa(t.Dimensions))
	add(t.Fields != "", "fields="+wordOrQuoted(t.Fields))
	add(t.Charset != "", "charset="+wordOrQuoted(t.Charset))
	add(t.Collation != "", "collation="+wordOrQuoted(t.Collation))
	if len(arguments) == 0 {
		return t.Name
	}
	return t.Name + "(" + strings.Join(arguments, ",") + ")"
}

func quote(text string) string { return dialect.Generic.Literal(text) }

func wordOrQuoted(text string) string {
	if isWord(text) {
		return text
	}
	return quote(text)
}

// A Column is a column's type with its variants. It implements schema.Type.
type Column struct {
	Default  *Type
	Variants map[dialect.Dialect]*Type
}

// In returns the type that a dialect uses. It is nil when there are only variants for others.
func (c *Column) In(d dialect.Dialect) *Type {
	if variant := c.Variants[d]; variant != nil {
		return variant
	}
	return c.Default
}

// Of returns the type that a dialect uses for a schema.Column's Type, or nil when it is not known or
// not an orm model's.
func Of(columnType any, d dialect.Dialect) *Type {
	if c, ok := columnType.(*Column); ok && c != nil {
		return c.In(d)
	}
	return nil
}

// SQL returns the type as a dialect's DDL spells it. It is not certain when the dialect rejects
// the type, and empty when there is no type for the dialect.
func (c *Column) SQL(d dialect.Dialect) (text string, certain bool) {
	t := c.In(d)
	if t == nil {
		return "", false
	}
	return t.SQL(d), t.Unsupported(d) == ""
}

// Unsupported says why a dialect rejects the type, and what to write instead. It is empty when the
// dialect takes it.
func (c *Column) Unsupported(d dialect.Dialect) (reason string) {
	if t := c.In(d); t != nil {
		return t.Unsupported(d)
	}
	return ""
}

// An Error is a mistake in a type's text.
type Error struct {
	Start, End int // bytes of the text
	Message    string
	Unknown    bool   // there is no such type or argument; else the text is malformed
	Nearest    string // what Start:End may have meant
}

func (e *Error) Error() string { return e.Message }
