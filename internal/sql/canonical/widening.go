package canonical

import (
	"math"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// mysqlRoom is the bytes that a type holds.
var mysqlRoom = map[string]int{
	"tinytext": 1<<8 - 1, "text": 1<<16 - 1, "mediumtext": 1<<24 - 1, "longtext": math.MaxInt32,
	"tinyblob": 1<<8 - 1, "blob": 1<<16 - 1, "mediumblob": 1<<24 - 1, "longblob": math.MaxInt32,
}

// Widens reports whether every value of one type is certain to survive in another.
func Widens(d dialect.Dialect, from, to Type) bool {
	if d == dialect.SQLite {
		// SQLite enforces no length, and converts a value only towards the new type.
		return from.Storage() == to.Storage() || to.Storage() == "blob" || to.Storage() == "text" && from.Storage() == "integer"
	}
	if from.Array != to.Array {
		return false
	}
	from.Array, to.Array = false, false
	fromBits, toBits := integerBits[from.Name], integerBits[to.Name]
	switch {
	case to.Text() && to.room(d) >= math.MaxInt32 && !from.Binary():
		return true
	case from.Text() && to.Text(), from.Binary() && to.Binary():
		return to.room(d) >= from.room(d)*bytesPerUnit(from, to) && (to.Name != "char" || from.Name == "char")
	case to.Unsigned && !from.Unsigned:
		return false
	case fromBits > 0 && toBits > 0:
		return toBits > fromBits || toBits == fromBits && from.Unsigned == to.Unsigned
	case fromBits > 0 && to.Name == "double":
		return fromBits <= 32
	case (fromBits > 0 || from.Name == "numeric") && to.Name == "numeric":
		fromWhole, fromScale := from.digits(d)
		toWhole, toScale := to.digits(d)
		return toWhole >= fromWhole && toScale >= fromScale
	case from.Labels != nil && to.Name == from.Name:
		return !slices.ContainsFunc(from.Labels, func(label string) bool { return !slices.Contains(to.Labels, label) })
	case strings.Contains(from.Name, "time") && to.Name == from.Name:
		return to.fraction(d) >= from.fraction(d)
	}
	return to.Numbers == nil && from.Numbers == nil && slices.Contains(widerTypes[from.Name], to.Name)
}

var widerTypes = map[string][]string{"real": {"double"}, "float": {"double"}, "date": {"datetime"}, "jsonb": {"json"}}

// Binary reports whether t holds bytes.
func (t Type) Binary() bool {
	return strings.HasSuffix(t.Name, "binary") || strings.HasSuffix(t.Name, "blob") || t.Name == "bytea"
}

func (t Type) room(d dialect.Dialect) int {
	switch {
	case t.Numbers != nil:
		return t.size()
	case t.Name == "char", t.Name == "binary":
		return 1
	case d == dialect.MySQL:
		return mysqlRoom[t.Name]
	}
	return math.MaxInt32
}

// bytesPerUnit allows for MySQL's TEXT counting bytes where VARCHAR counts characters.
func bytesPerUnit(from, to Type) int {
	if strings.HasSuffix(from.Name, "char") && strings.HasSuffix(to.Name, "text") {
		return 4
	}
	return 1
}

// digits returns how many a number has before and after its point.
func (t Type) digits(d dialect.Dialect) (whole, scale int) {
	switch bits := integerBits[t.Name]; {
	case bits > 0:
		return bits*3/10 + 1, 0
	case len(t.Numbers) == 2:
		return t.Numbers[0] - t.Numbers[1], t.Numbers[1]
	case len(t.Numbers) == 1:
		return t.Numbers[0], 0
	case d == dialect.MySQL:
		return 10, 0
	}
	return math.MaxInt32, math.MaxInt32
}

func (t Type) fraction(d dialect.Dialect) int {
	if t.Numbers == nil {
		t.Numbers = impliedNumbers[d][t.Name]
	}
	return t.size()
}
