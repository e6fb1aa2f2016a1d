package sqltype

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// SQL returns the type as a dialect's DDL spells it, whether or not the dialect takes it.
func (t *Type) SQL(d dialect.Dialect) string {
	text, collated := t.Uncollated(d), t
	for collated.Element != nil {
		collated = collated.Element
	}
	if collated.Charset != "" && d == dialect.MySQL {
		text += " CHARACTER SET " + settingName(collated.Charset, d)
	}
	if collated.Collation != "" {
		text += " COLLATE " + settingName(collated.Collation, d)
	}
	return text
}

// settingName spells a collation or a character set, which MySQL and SQL Server take in any case.
func settingName(name string, d dialect.Dialect) string {
	if (d == dialect.MySQL || d == dialect.MSSQL) && isWord(name) {
		return name
	}
	return d.Quote(name)
}

// Uncollated returns the type without its collation and character set, as CAST takes it.
func (t *Type) Uncollated(d dialect.Dialect) string {
	definition := Lookup(t.Name)
	switch {
	case definition == nil:
		return t.Verbatim
	case t.Element != nil:
		return t.Element.Uncollated(d) + strings.Repeat("[]", max(t.Dimensions, 1))
	case definition.Family == Enumeration:
		return t.enumSQL(d)
	case t.Members != nil:
		return "SET(" + literals(t.Members, d) + ")"
	}
	name, numbers := definition.sqlName(d), t.numbers(definition, d)
	switch {
	case d == dialect.MSSQL && t.Name == "DateTime" && t.Timezone:
		return "DATETIMEOFFSET"
	case d == dialect.MSSQL && numbers == "" && varying(name):
		return name + "(max)"
	case d == dialect.PostgreSQL && (name == "TIME" || name == "TIMESTAMP"):
		if t.Timezone {
			return name + numbers + " WITH TIME ZONE"
		}
		return name + numbers + " WITHOUT TIME ZONE"
	case name == "INTERVAL":
		return strings.Join(strings.Fields(name+" "+t.Fields+" "+numbers), " ")
	case t.Name == "BIT" && t.Varying && (d == dialect.PostgreSQL || !d.Real()):
		return "BIT VARYING" + numbers
	case t.Name == "BIT" && d == dialect.PostgreSQL:
		return name + cmp.Or(numbers, "(1)")
	}
	text := name + numbers
	if d == dialect.MySQL && t.Unsigned {
		text += " UNSIGNED"
	}
	if d == dialect.MySQL && t.Zerofill {
		text += " ZEROFILL"
	}
	return text
}

// varying reports whether an SQL name needs a length in MySQL and SQL Server.
func varying(name string) bool { return strings.HasSuffix(name, "VARCHAR") || name == "VARBINARY" }

// written returns the arguments that a dialect writes after the name.
func (t *Type) written(definition *Definition, d dialect.Dialect) []int {
	switch {
	case !definition.sized.contain(d):
		return nil
	case definition.Family != Float || len(t.Arguments) == 0:
		return t.Arguments
	case d != dialect.MySQL:
		return t.Arguments[:1] // only MySQL gives a float a scale
	case len(t.Arguments) == 1 && definition.sqlName(d) != "FLOAT":
		return nil // and its REAL and DOUBLE take both numbers or none
	}
	return t.Arguments
}

func (t *Type) numbers(definition *Definition, d dialect.Dialect) string {
	switch numbers := t.written(definition, d); len(numbers) {
	case 0:
		return ""
	case 1:
		return "(" + strconv.Itoa(numbers[0]) + ")"
	default:
		return "(" + strconv.Itoa(numbers[0]) + ", " + strconv.Itoa(numbers[1]) + ")"
	}
}

func (t *Type) enumSQL(d dialect.Dialect) string {
	e := cmp.Or(t.Enum, &Enum{})
	switch named := t.NamedEnum() != nil; {
	case d == dialect.PostgreSQL && named:
		return d.Qualify(e.Schema, e.Name)
	case d == dialect.MySQL && (named || t.Name == "ENUM"):
		return "ENUM(" + literals(e.Labels, d) + ")"
	}
	text := Type{Name: "String"}
	if length := cmp.Or(e.Length, e.longestLabel()); length > 0 {
		text.Arguments = []int{length}
	}
	return text.Uncollated(d)
}

func literals(labels []string, d dialect.Dialect) string {
	quoted := make([]string, len(labels))
	for i, label := range labels {
		quoted[i] = d.Literal(label)
	}
	return strings.Join(quoted, ",")
}
