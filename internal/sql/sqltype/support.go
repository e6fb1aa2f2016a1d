package sqltype

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// substitutes has the portable type of each family.
var substitutes = map[Family]string{
	Integer: "Integer", Decimal: "Numeric", Float: "Double", Boolean: "Boolean", Text: "Text", Bytes: "LargeBinary",
	Temporal: "DateTime", Interval: "Interval", UUID: "Uuid", JSON: "JSON", Enumeration: "Enum", Array: "JSON",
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
	least, most, limited := coltype.Parse(name, d).Limit(d)
	switch digits := definition.Family == Float && len(numbers) == 2; { // MySQL's FLOAT(M,D) counts digits and not bits
	case limited && most == 0:
		return fmt.Sprintf("%s takes no length for %s; write type:%s", d.Title(), name, t.Name)
	case limited && !digits && (numbers[0] < least || numbers[0] > most):
		return fmt.Sprintf("%s takes a %s from %d to %d for %s, not %d",
			d.Title(), definition.Parameters[0].Name, least, most, name, numbers[0])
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
