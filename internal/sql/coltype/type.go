// Package coltype classifies a column's type from the text that the DDL has for it, so that a rule
// about columns is written once for every ORM.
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

	rest []string // the tokens after the name and its arguments, in lower case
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

// Parse classifies the text of a type in a dialect.
func Parse(text string, d dialect.Dialect) *Type {
	t := &Type{Text: text}
	tokens := t.readArguments(t.readName(sqltext.Tokens(text)))
	for _, token := range tokens {
		t.rest = append(t.rest, strings.ToLower(token.Text))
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

// readName takes the longest known name, or else one word.
func (t *Type) readName(tokens []sqltext.Token) (rest []sqltext.Token) {
	var words []string
	for _, token := range tokens[:min(len(tokens), 3)] {
		if token.Kind != sqltext.Word {
			break
		}
		words = append(words, strings.ToLower(token.Text))
	}
	if len(words) == 0 || len(tokens) > 1 && tokens[1].Is(".") {
		t.Canonical = t.Text
		return nil
	}
	for n := len(words); n > 0; n-- {
		t.Name = strings.Join(words[:n], " ")
		if k, ok := kinds()[t.Name]; ok {
			t.Canonical, t.Family, t.Bits, t.Large = k.canonical, k.family, k.bits, k.large
			return tokens[n:]
		}
	}
	t.Canonical = t.Name
	return tokens[1:]
}

func (t *Type) readArguments(tokens []sqltext.Token) (rest []sqltext.Token) {
	if len(tokens) == 0 || !tokens[0].Is("(") {
		return tokens
	}
	for i, token := range tokens {
		switch number, err := strconv.Atoi(token.Text); {
		case token.Is(")"):
			return tokens[i+1:]
		case err == nil:
			t.Arguments = append(t.Arguments, number)
		case token.Is("max"):
			t.Max = true
		case token.Kind == sqltext.String || token.Kind == sqltext.Quoted:
			t.Labels = append(t.Labels, Unquote(token.Text))
		}
	}
	return nil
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
