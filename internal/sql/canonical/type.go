package canonical

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A Type is a column's type under one of its names, without the numbers that go without saying.
type Type struct {
	Name     string // in lower case unless it was quoted: varchar, timestamptz, app.mood
	Numbers  []int  // length, or precision and scale
	Labels   []string
	Unsigned bool
	Array    bool
}

var typeAliases = map[dialect.Dialect]map[string]string{
	dialect.PostgreSQL: {
		"int2": "smallint", "int": "integer", "int4": "integer", "int8": "bigint", "bool": "boolean", "dec": "numeric", "decimal": "numeric",
		"float4": "real", "float8": "double", "double precision": "double", "bit varying": "varbit",
		"character": "char", "nchar": "char", "national char": "char", "national character": "char",
		"character varying": "varchar", "char varying": "varchar", "national character varying": "varchar",
		"time without time zone": "time", "time with time zone": "timetz",
		"timestamp without time zone": "timestamp", "timestamp with time zone": "timestamptz",
	},
	dialect.MySQL: {
		"int1": "tinyint", "int2": "smallint", "int3": "mediumint", "middleint": "mediumint", "int": "integer", "int4": "integer", "int8": "bigint",
		"bool": "boolean", "dec": "numeric", "decimal": "numeric", "fixed": "numeric",
		"float4": "float", "float8": "double", "real": "double", "double precision": "double",
		"character": "char", "nchar": "char", "national char": "char", "national character": "char",
		"character varying": "varchar", "char varying": "varchar", "nvarchar": "varchar", "national varchar": "varchar",
		"long": "mediumtext", "long varchar": "mediumtext", "long varbinary": "mediumblob",
	},
	dialect.SQLite: {
		"int": "integer", "bool": "boolean", "decimal": "numeric", "double precision": "double",
		"character": "char", "character varying": "varchar",
	},
}

// impliedNumbers are what a type's name means when it stands alone.
var impliedNumbers = map[dialect.Dialect]map[string][]int{
	dialect.PostgreSQL: {"char": {1}, "bit": {1}, "time": {6}, "timetz": {6}, "timestamp": {6}, "timestamptz": {6}, "interval": {6}},
	dialect.MySQL:      {"char": {1}, "binary": {1}, "bit": {1}, "numeric": {10}, "time": {0}, "datetime": {0}, "timestamp": {0}, "year": {4}},
}

var integerBits = map[string]int{"boolean": 1, "tinyint": 8, "smallint": 16, "mediumint": 24, "integer": 32, "bigint": 64}

// ParseType reads a type.
func ParseType(d dialect.Dialect, sql string) Type {
	var t Type
	var words []string
	for p := Read(d, sql); !p.Empty(); {
		switch {
		case p.Starts("("):
			words = append(words, t.readArguments(p.Group())...)
		case p.Starts("["), p.Starts("array"):
			t.Array = true
			p.Next()
		case d == dialect.MySQL && (p.Take("unsigned") || p.Take("zerofill")):
			t.Unsigned = true
		case d == dialect.PostgreSQL && p.Peek().Text == `"char"`: // one byte, and not a CHAR
			words = append(words, p.Next().String())
		case d == dialect.MySQL && p.Take("signed"), p.Take("pg_catalog", "."):
		default:
			schema, name := p.QualifiedName()
			words = append(words, strings.TrimPrefix(schema+"."+Fold(d, name), "."))
		}
	}
	name := strings.Join(words, " ")
	t.Name = cmp.Or(typeAliases[d][name], name)
	t.simplify(d)
	return t
}

// readArguments returns those that are neither numbers nor labels, as in geometry(Point, 4326).
func (t *Type) readArguments(group Phrase) (others []string) {
	for _, argument := range group.Split(",") {
		if n, err := strconv.Atoi(argument.String()); err == nil {
			t.Numbers = append(t.Numbers, n)
		} else if token := argument.Peek(); token.Kind == sqltext.String {
			t.Labels = append(t.Labels, Listed(group.Dialect, Text(group.Dialect, token)))
		} else {
			others = append(others, strings.ToLower(argument.String()))
		}
	}
	return others
}

func (t *Type) simplify(d dialect.Dialect) {
	if t.Name == "numeric" && len(t.Numbers) == 2 && t.Numbers[1] == 0 {
		t.Numbers = t.Numbers[:1]
	}
	switch size := t.size(); {
	case d == dialect.SQLite:
	case t.Name == "float" && len(t.Numbers) < 2:
		if t.Numbers = nil; size > 24 || size == 0 && d == dialect.PostgreSQL {
			t.Name = "double"
		} else if d == dialect.PostgreSQL {
			t.Name = "real"
		}
	case t.Name == "tinyint" && size == 1 && !t.Unsigned:
		t.Name, t.Numbers = "boolean", nil
	case integerBits[t.Name] > 0, slices.Equal(t.Numbers, impliedNumbers[d][t.Name]):
		t.Numbers = nil
	}
}

func (t Type) size() int {
	if len(t.Numbers) == 0 {
		return 0
	}
	return t.Numbers[0]
}

// Equal reports whether the two are written alike.
func (t Type) Equal(other Type) bool {
	return t.Name == other.Name && slices.Equal(t.Numbers, other.Numbers) && slices.Equal(t.Labels, other.Labels) &&
		t.Unsigned == other.Unsigned && t.Array == other.Array
}

// SameType reports whether a column of one type behaves as one of the other.
func SameType(d dialect.Dialect, current, desired Type) bool {
	switch {
	case d == dialect.SQLite:
		return current.Storage() == desired.Storage() &&
			(current.Numbers == nil || desired.Numbers == nil || slices.Equal(current.Numbers, desired.Numbers))
	case d == dialect.MySQL && (desired.Name == "text" || desired.Name == "blob") && desired.size() > 0:
		// The server picks the smallest type that holds so many characters, of one to four bytes.
		room := mysqlRoom[current.Name]
		return strings.HasSuffix(current.Name, desired.Name) && room >= desired.size() && room>>8 < 4*desired.size()
	}
	return current.Equal(desired)
}

// affinities are SQLite's rules for what a type's name means; the first that the name contains holds.
var affinities = [][2]string{
	{"int", "integer"}, {"char", "text"}, {"clob", "text"}, {"text", "text"}, {"blob", "blob"},
	{"real", "double"}, {"floa", "double"}, {"doub", "double"}, {"timestamp", "datetime"}, //nolint:misspell // as SQLite has it
}

// Storage returns the type that SQLite takes t for. It keeps apart the names, such as boolean and
// date, that only drivers tell from numeric.
func (t Type) Storage() string {
	for _, rule := range affinities {
		if strings.Contains(t.Name, rule[0]) {
			return rule[1]
		}
	}
	return cmp.Or(t.Name, "blob")
}

// Integer reports whether t holds whole numbers.
func (t Type) Integer() bool { return integerBits[t.Name] > 1 && !t.Array }

// Number reports whether t holds numbers.
func (t Type) Number() bool {
	return t.Integer() || !t.Array && slices.Contains([]string{"numeric", "real", "float", "double"}, t.Name)
}

// Text reports whether t holds characters.
func (t Type) Text() bool {
	return !t.Array && (strings.HasSuffix(t.Name, "char") || strings.HasSuffix(t.Name, "text"))
}

// Temporal reports whether t holds dates, with or without a time.
func (t Type) Temporal() bool {
	return !t.Array && slices.Contains([]string{"date", "datetime", "timestamp", "timestamptz"}, t.Name)
}
