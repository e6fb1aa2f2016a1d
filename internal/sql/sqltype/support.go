package sqltype

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// substitutes has the portable type of each family.
var substitutes = map[Family]string{
	Integer: "Integer", Decimal: "Numeric", Float: "Double", Boolean: "Boolean", Text: "Text", Bytes: "LargeBinary",
	Temporal: "DateTime", Interval: "Interval", UUID: "Uuid", JSON: "JSON", Enumeration: "Enum", Array: "JSON",
}

// A bound is the range of a type's first number. With no range, the type takes no number.
type bound struct{ least, most int }

// bounds go by SQL name. Where MySQL and MariaDB differ, they have the wider range.
var bounds = map[dialect.Dialect]map[string]bound{
	dialect.PostgreSQL: {
		"VARCHAR": {1, 10485760}, "CHAR": {1, 10485760}, "NCHAR": {1, 10485760}, "TEXT": {},
		"NUMERIC": {1, 1000}, "DECIMAL": {1, 1000}, "FLOAT": {1, 53}, "BIT": {1, 83886080},
	},
	dialect.MySQL: {
		"VARCHAR": {0, 65535}, "NATIONAL VARCHAR": {0, 21845}, "VARBINARY": {0, 65535},
		"CHAR": {0, 255}, "NATIONAL CHAR": {0, 255}, "BINARY": {0, 255},
		"NUMERIC": {0, 65}, "DECIMAL": {0, 65}, "BIT": {0, 64}, "TIME": {0, 6}, "DATETIME": {0, 6}, "TIMESTAMP": {0, 6},
	},
	dialect.MSSQL: {
		"VARCHAR": {1, 8000}, "CHAR": {1, 8000}, "VARBINARY": {1, 8000}, "BINARY": {1, 8000},
		"NVARCHAR": {1, 4000}, "NCHAR": {1, 4000}, "TEXT": {}, "NUMERIC": {1, 38}, "DECIMAL": {1, 38},
		"FLOAT": {1, 53}, "TIME": {0, 7}, "DATETIME2": {0, 7}, "DATETIMEOFFSET": {0, 7},
	},
}

// Unsupported says why a dialect rejects the type, and what to write instead. It is empty when the
// dialect takes it.
func (t *Type) Unsupported(d dialect.Dialect) (reason string) {
	definition := Lookup(t.Name)
	switch {
	case definition == nil || !d.Real():
		return ""
	case !definition.In(d):
		if substitute, ok := substitutes[definition.Family]; ok {
			return fmt.Sprintf("%s has no type %s; use %s, or add a variant with type.%s", d.Title(), t.Name, substitute, d)
		}
		return fmt.Sprintf("%s has no type %s; add a variant with type.%s", d.Title(), t.Name, d)
	case t.Element != nil:
		return t.Element.Unsupported(d)
	case t.Enum != nil:
		return t.unsupportedEnum(d)
	}
	name, numbers := definition.sqlName(d), t.written(definition, d)
	if len(numbers) == 0 {
		if d == dialect.MySQL && varying(name) {
			return fmt.Sprintf("MySQL needs a length for %s; write type:%s(255)", name, t.Name)
		}
		return ""
	}
	switch limit, limited := bounds[d][name]; {
	case limited && limit == bound{}:
		return fmt.Sprintf("%s takes no length for %s; write type:%s", d.Title(), name, t.Name)
	case limited && (numbers[0] < limit.least || numbers[0] > limit.most):
		return fmt.Sprintf("%s takes a %s from %d to %d for %s, not %d",
			d.Title(), definition.Parameters[0].Name, limit.least, limit.most, name, numbers[0])
	case len(numbers) == 2 && numbers[1] > numbers[0] && (d == dialect.MySQL || d == dialect.MSSQL):
		return fmt.Sprintf("%s takes no scale above the precision; write type:%s(%d,%d)", d.Title(), t.Name, numbers[1], numbers[0])
	}
	return ""
}

func (t *Type) unsupportedEnum(d dialect.Dialect) string {
	e := t.Enum
	named := t.NamedEnum() != nil
	switch {
	case d == dialect.PostgreSQL && t.Name == "ENUM" && !named:
		return "PostgreSQL needs a name for an ENUM; add name=…"
	case d == dialect.PostgreSQL && named:
		return unsupportedNamedEnum(e)
	case d == dialect.MySQL && (named || t.Name == "ENUM"):
		// The default collation ignores case, and trailing spaces are dropped.
		seen := make(map[string]string, len(e.Labels))
		for _, label := range e.Labels {
			folded := strings.ToLower(strings.TrimRight(label, " "))
			if other, ok := seen[folded]; ok {
				return fmt.Sprintf("MySQL takes the labels %q and %q for one; change one, or use native_enum=false", other, label)
			}
			seen[folded] = label
		}
	case e.Length > 0 && e.Length < e.longestLabel():
		return fmt.Sprintf("%s cannot hold the longest label in VARCHAR(%d); write length=%d or more", d.Title(), e.Length, e.longestLabel())
	}
	return ""
}

func unsupportedNamedEnum(e *Enum) string {
	const d = dialect.PostgreSQL
	if d.NameTooLong(e.Name) {
		return fmt.Sprintf("the enum's name %q is longer than the %d bytes that PostgreSQL allows; set a shorter one with name=…", e.Name, d.NameLimit())
	}
	for _, label := range e.Labels {
		if d.NameTooLong(label) {
			return fmt.Sprintf("label %q is longer than the %d bytes that PostgreSQL allows; shorten it, or use native_enum=false", label, d.NameLimit())
		}
	}
	return ""
}
