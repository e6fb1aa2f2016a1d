// Package coltype is the one parser of SQL types. It classifies and compares the text that DDL has for
// a column's type, so that a rule about columns is written once for every ORM.
package coltype

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A Family is a set of types that hold the same kind of value.
type Family uint8

// The families.
const (
	Unknown Family = iota // an extension's type, a user's, or a mistake
	Integer
	Decimal
	Float
	Boolean
	Text
	Bytes
	Temporal
	UUID
	JSON
	Enum
	Array
	Other
)

// Numeric reports whether the family holds numbers.
func (f Family) Numeric() bool { return f == Integer || f == Decimal || f == Float }

// A Type is what the text of a column's type says.
type Type struct {
	Text      string // as it was given
	Name      string // as written, in lower case and without arguments
	Canonical string // the same for all the names of one type: integer for int4
	Family    Family

	Arguments []int    // a length, or a precision and a scale
	Max       bool     // the length is SQL Server's max
	Labels    []string // of an enum or a set
	Bits      int      // of an integer
	Unsigned  bool
	Large     bool   // stored outside the row, like TEXT and BLOB
	Charset   string // in lower case, when the text names one or a collation of one

	words []string // the arguments that are neither numbers nor labels
	rest  []string // the tokens after the name and its arguments, in lower case
}

// Length returns the most characters or bytes that a string type holds, or 0 when it names none.
func (t *Type) Length() int {
	if len(t.Arguments) == 0 || t.Large || t.Family != Text && t.Family != Bytes {
		return 0
	}
	return t.Arguments[0]
}

// Precision returns the digits of a decimal in all and after the point, or zeros when it names none.
func (t *Type) Precision() (precision, scale int) {
	if t.Family != Decimal {
		return 0, 0
	}
	numbers := append(slices.Clone(t.Arguments), 0, 0)
	return numbers[0], numbers[1]
}

// Range returns the least and the greatest value of an integer type.
func (t *Type) Range() (least, most float64) {
	if t.Unsigned {
		return 0, math.Ldexp(1, t.Bits) - 1
	}
	return -math.Ldexp(1, t.Bits-1), math.Ldexp(1, t.Bits-1) - 1
}

// Mentions reports whether some words, in lower case, follow the type's name and arguments.
func (t *Type) Mentions(words ...string) bool {
	for i := range t.rest {
		if len(t.rest)-i >= len(words) && slices.Equal(t.rest[i:i+len(words)], words) {
			return true
		}
	}
	return false
}

// Parse classifies the text of a type in a dialect. Other clauses of a column may follow the type.
func Parse(text string, d dialect.Dialect) *Type {
	t := &Type{Text: text}
	p := sqltext.Read(d, text)
	t.readName(&p)
	t.readArguments(p.Group())
	for _, token := range p.Tokens {
		t.rest = append(t.rest, strings.ToLower(token.Text))
	}
	if d == dialect.PostgreSQL && t.Name == "interval" && t.Arguments == nil { // whose precision follows its fields
		p.Until(func(rest sqltext.Phrase) bool { return rest.Starts("(") })
		t.readArguments(p.Group())
	}
	if t.Mentions("with", "time", "zone") && (t.Canonical == "timestamp" || t.Canonical == "time") {
		t.Canonical += "tz"
	}
	t.Unsigned = t.Unsigned || t.Mentions("unsigned") || t.Mentions("zerofill")
	t.Large = t.Large || t.Max
	t.readCharset()
	if len(t.rest) > 0 && (strings.HasPrefix(t.rest[0], "[") || t.rest[0] == "array") {
		t.Family, t.Canonical = Array, t.Canonical+"[]"
	}
	switch {
	case t.Canonical == "bit" && d == dialect.MSSQL:
		t.Family = Boolean
	case t.Canonical == "tinyint" && d == dialect.MSSQL:
		t.Unsigned = true
	case t.Family == Integer && d == dialect.SQLite:
		t.Bits, t.Unsigned = 64, false
	}
	return t
}

// readName takes the longest known name, or else one name.
func (t *Type) readName(p *sqltext.Phrase) {
	p.Take("pg_catalog", ".")
	var words []string
	for _, token := range p.Tokens[:min(len(p.Tokens), 3)] {
		if token.Kind != sqltext.Word {
			break
		}
		words = append(words, strings.ToLower(token.Text))
	}
	if len(p.Tokens) > 1 && p.Tokens[1].Is(".") {
		words = nil
	}
	for n := len(words); n > 0; n-- {
		t.Name = strings.Join(words[:n], " ")
		if k, ok := kinds()[t.Name]; ok {
			t.Canonical, t.Family, t.Bits, t.Large, p.Tokens = k.canonical, k.family, k.bits, k.large, p.Tokens[n:]
			return
		}
	}
	if p.Peek().Text == `"char"` { // PostgreSQL's one byte, and not a CHAR
		t.Canonical = p.Next().String()
	} else if !p.Empty() {
		schema, name := p.QualifiedName()
		t.Canonical = strings.TrimPrefix(schema+"."+sqltext.Fold(p.Dialect, name), ".")
	}
}

func (t *Type) readArguments(list sqltext.Phrase) {
	for _, argument := range list.Split(",") {
		switch number, err := strconv.Atoi(argument.String()); {
		case err == nil:
			t.Arguments = append(t.Arguments, number)
		case argument.Starts("max"):
			t.Max = true
		case argument.Peek().Kind == sqltext.String:
			t.Labels = append(t.Labels, argument.Name())
		case argument.Peek().Kind == sqltext.Quoted:
			t.Labels = append(t.Labels, argument.Peek().Name())
		case argument.Peek().Kind == sqltext.Number: // as in Oracle's 10 CHAR
			if number, err := strconv.Atoi(argument.Peek().Text); err == nil {
				t.Arguments = append(t.Arguments, number)
			}
		case !argument.Empty():
			t.words = append(t.words, strings.ToLower(argument.String()))
		}
	}
}

// Unquote returns the value of a string literal in single or double quotes.
func Unquote(literal string) string {
	if len(literal) < 2 {
		return literal
	}
	quote := literal[:1]
	return strings.ReplaceAll(literal[1:len(literal)-1], quote+quote, quote)
}

func (t *Type) readCharset() {
	for i := 1; i < len(t.rest) && t.Charset == ""; i++ {
		if before := t.rest[i-1]; before == "set" || before == "charset" || before == "collate" {
			t.Charset, _, _ = strings.Cut(strings.Trim(t.rest[i], "'\"`"), "_")
		}
	}
}
