package coltype

import (
	"math"
	"slices"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// mysqlRoom is the bytes that a type holds.
var mysqlRoom = map[string]int{
	"tinytext": 1<<8 - 1, "text": 1<<16 - 1, "mediumtext": 1<<24 - 1, "longtext": math.MaxInt32,
	"tinyblob": 1<<8 - 1, "blob": 1<<16 - 1, "mediumblob": 1<<24 - 1, "longblob": math.MaxInt32,
}

// Widens reports whether every value of one resolved type is known to survive in another. Any pair
// that is not listed here is taken to lose values.
func Widens(d dialect.Dialect, from, to *Type) bool {
	if d == dialect.SQLite {
		// SQLite enforces no length, and converts a value only towards the new type. Any of its columns may hold
		// a float, which as text has 15 digits.
		return from.Storage() == to.Storage() || to.Storage() == "blob"
	}
	if from.Array() && to.Array() {
		from, to = from.element(), to.element()
	}
	switch {
	case from.Equal(to):
		return true
	case to.Unsigned && !from.Unsigned:
		return false
	case to.Family == Text:
		return from.fitsText(d, to)
	case from.Family == Bytes && to.Family == Bytes:
		return to.room(d) >= from.room(d) && to.Canonical != "binary" // which pads
	case from.Family == Boolean && to.Family == Integer:
		return true
	case from.Family == Integer && to.Family == Integer:
		return to.Bits > from.Bits || to.Bits == from.Bits && from.Unsigned == to.Unsigned
	case from.Family == Integer && to.Canonical == "double precision":
		return from.Bits <= 32 && to.Arguments == nil
	case (from.Family == Integer || from.Canonical == "numeric") && to.Canonical == "numeric" && to.Family == Decimal:
		fromWhole, fromScale := from.Digits(d)
		toWhole, toScale := to.Digits(d)
		return toWhole >= fromWhole && toScale >= fromScale
	case from.Family == Enum && to.Family == Enum:
		return !slices.ContainsFunc(from.Labels, func(label string) bool { return !slices.Contains(to.Labels, label) })
	case from.Canonical == "set" && to.Canonical == "set": // whose values list the labels in their order
		return len(to.Labels) >= len(from.Labels) && slices.Equal(to.Labels[:len(from.Labels)], from.Labels)
	case from.Family == Temporal && to.Family == Temporal && to.Canonical == from.Canonical:
		return to.fraction(d) >= from.fraction(d)
	}
	return from.Arguments == nil && from.Array() == to.Array() && widerTypes[from.Canonical] == to.Canonical &&
		(to.Arguments == nil || to.Family == Temporal)
}

var widerTypes = map[string]string{"real": "double precision", "float": "double precision", "date": "datetime", "jsonb": "json"}

func (t *Type) element() *Type {
	element := *t
	element.Family = kinds()[t.Name].family
	return &element
}

// fitsText reports whether each value of t has a text that says all of it, and that fits a string type.
func (t *Type) fitsText(d dialect.Dialect, to *Type) bool {
	needs := t.room(d)
	switch {
	case to.Canonical == "char" && t.Canonical != "char", to.Canonical == "bpchar": // trailing spaces would not count
		return false
	case d == dialect.PostgreSQL && (t.Canonical == "char" || t.Canonical == "bpchar"): // its values are read with their padding
		return false
	case t.Family == Text && !t.Large && to.Large && d == dialect.MySQL: // TEXT counts bytes, and VARCHAR characters
		needs *= 4
	case t.Family == Text:
	case t.Family == Integer:
		needs = len("-18446744073709551615")
	case t.Family == UUID:
		needs = 36
	case t.Family == Decimal, t.Family == JSON, t.Family == Enum, t.Family == Boolean:
		needs = math.MaxInt32
	default:
		return false
	}
	return to.room(d) >= needs
}

func (t *Type) room(d dialect.Dialect) int {
	switch {
	case d == dialect.MySQL && t.Large && t.Arguments == nil:
		return mysqlRoom[t.Canonical]
	case t.Arguments != nil:
		return t.size()
	case t.Canonical == "char", t.Canonical == "binary":
		return 1
	case d == dialect.MySQL:
		return 0
	}
	return math.MaxInt32
}

// Digits returns how many a resolved number has before and after its point.
func (t *Type) Digits(d dialect.Dialect) (whole, scale int) {
	switch precision, scale := t.Precision(); {
	case t.Bits > 0:
		return t.Bits*3/10 + 1, 0
	case t.Arguments != nil:
		return precision - scale, scale
	case d == dialect.MySQL:
		return 10, 0
	}
	return math.MaxInt32, math.MaxInt32
}

func (t *Type) fraction(d dialect.Dialect) int {
	return append(slices.Concat(t.Arguments, impliedArguments[d][t.Canonical]), 0)[0]
}
