package coltype

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// resolvedNames has the canonical names that a database takes for another type.
var resolvedNames = map[dialect.Dialect]map[string]string{
	dialect.PostgreSQL: {"nchar": "char", "nvarchar": "varchar"},
	dialect.MySQL:      {"nchar": "char", "nvarchar": "varchar", "real": "double precision"},
}

// impliedArguments are what a type's name means when it stands alone.
var impliedArguments = map[dialect.Dialect]map[string][]int{
	dialect.PostgreSQL: {"char": {1}, "bit": {1}, "time": {6}, "timetz": {6}, "timestamp": {6}, "timestamptz": {6}, "interval": {6}},
	dialect.MySQL:      {"char": {1}, "binary": {1}, "bit": {1}, "numeric": {10}, "time": {0}, "datetime": {0}, "timestamp": {0}, "year": {4}},
}

// Resolve is Parse for comparing. The text must be a type and no more. The result is the type that the
// database makes of it, without the numbers that go without saying; an array's name is that of its elements.
func Resolve(text string, d dialect.Dialect) *Type {
	t := Parse(text, d)
	name := strings.TrimSuffix(t.Canonical, "[]")
	if t.Mentions("[") || t.Mentions("array") { // also after WITH TIME ZONE
		t.Family = Array
	}
	switch {
	case t.Name == "bpchar" && t.Arguments == nil, d == dialect.SQLite && (strings.Contains(t.Name, "serial") || t.Name == "long"):
		name = t.Name
	case t.Name == "float4" && d == dialect.MySQL:
		name = "float"
	default:
		name = cmp.Or(resolvedNames[d][name], name)
	}
	t.Canonical = strings.Join(append([]string{name}, t.qualifiers()...), " ")
	if name == "numeric" && len(t.Arguments) == 2 && t.Arguments[1] == 0 {
		t.Arguments = t.Arguments[:1]
	}
	switch size := t.size(); {
	case d == dialect.SQLite:
	case name == "float" && len(t.Arguments) < 2:
		if t.Arguments = nil; size > 24 || size == 0 && d == dialect.PostgreSQL {
			t.Canonical = "double precision"
		} else if d == dialect.PostgreSQL {
			t.Canonical = "real"
		}
	case name == "tinyint" && size == 1 && !t.Unsigned:
		t.Canonical, t.Family, t.Arguments = "boolean", Boolean, nil
	case t.Bits > 0, slices.Equal(t.Arguments, impliedArguments[d][name]):
		t.Arguments = nil
	}
	return t
}

// qualifiers returns the words that make another type of a name, as in interval day and geometry(Point).
func (t *Type) qualifiers() []string {
	return slices.DeleteFunc(slices.Concat(t.words, t.rest), func(word string) bool {
		return slices.Contains([]string{"with", "without", "time", "zone", "signed", "unsigned", "zerofill", "array"}, word) || !unicode.IsLetter(rune(word[0]))
	})
}

func (t *Type) size() int {
	if len(t.Arguments) == 0 {
		return 0
	}
	return t.Arguments[0]
}

// Equal reports whether two resolved types are written alike.
func (t *Type) Equal(other *Type) bool {
	return t.Canonical == other.Canonical && slices.Equal(t.Arguments, other.Arguments) && slices.Equal(t.Labels, other.Labels) &&
		t.Unsigned == other.Unsigned && t.Array() == other.Array()
}

// SameType reports whether a column of one resolved type behaves as one of the other.
func SameType(d dialect.Dialect, current, desired *Type) bool {
	switch {
	case d == dialect.SQLite:
		return current.Storage() == desired.Storage() &&
			(current.Arguments == nil || desired.Arguments == nil || slices.Equal(current.Arguments, desired.Arguments))
	case d == dialect.MySQL && (desired.Canonical == "text" || desired.Canonical == "blob") && desired.size() > 0:
		// The server picks the smallest type that holds so many characters, of one to four bytes.
		room := mysqlRoom[current.Canonical]
		return strings.HasSuffix(current.Canonical, desired.Canonical) && room >= desired.size() && room>>8 < 4*desired.size()
	case d == dialect.MySQL && current.Labels != nil:
		return current.Canonical == desired.Canonical &&
			slices.EqualFunc(current.Labels, desired.Labels, func(a, b string) bool { return a == b || a == sqltext.Listed(d, b) })
	}
	return current.Equal(desired)
}

// affinities are SQLite's rules for what a type's name means; the first that the name contains holds.
var affinities = [][2]string{
	{"int", "integer"}, {"char", "text"}, {"clob", "text"}, {"text", "text"}, {"blob", "blob"}, {"real", "double precision"},
	{"floa", "double precision"}, {"doub", "double precision"}, {"timestamp", "datetime"}, //nolint:misspell // as SQLite has it
}

// Storage returns the type that SQLite takes t for. It keeps apart the names, such as boolean and
// date, that only drivers tell from numeric.
func (t *Type) Storage() string {
	for _, rule := range affinities {
		if strings.Contains(t.Canonical, rule[0]) {
			return rule[1]
		}
	}
	return cmp.Or(t.Canonical, "blob")
}

// Array reports whether t is an array.
func (t *Type) Array() bool { return t.Family == Array }

// Dated reports whether t holds dates, with or without a time.
func (t *Type) Dated() bool {
	return t.Family == Temporal && t.Canonical != "time" && t.Canonical != "timetz"
}
