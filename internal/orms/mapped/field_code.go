package mapped

import (
	"go/types"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// goType spells the Go type of a column's values, as code in a package would.
func (c *column) goType(from *types.Package) fix.Code {
	if c.value != nil {
		return fix.Type(c.bare, from)
	}
	t := sqltype.Of(c.Type, dialect.Generic)
	if t == nil {
		return fix.Code{}
	}
	switch t.Family() {
	case sqltype.Integer:
		return fix.Code{Text: "int64"}
	case sqltype.Float:
		return fix.Code{Text: "float64"}
	case sqltype.Boolean:
		return fix.Code{Text: "bool"}
	case sqltype.Bytes:
		return fix.Code{Text: "[]byte"}
	case sqltype.Temporal:
		return fix.Named("time", "Time")
	}
	return fix.Code{Text: "string"}
}

// reference spells a column as foreign_key names it.
func (c *column) reference() string {
	name := Quote(c.Table.Name) + "." + Quote(c.Name)
	if c.Table.Schema != c.Table.Registry.Schema {
		return Quote(c.Table.Schema) + "." + name
	}
	return name
}

// fieldFor spells a field of a From model that binds to a column.
func (m *model) fieldFor(c *column) fix.Code {
	name, option := c.field.Name, ""
	if c.fieldDecl != c.field.fieldDecl {
		name += c.variable.Name()
	}
	if m.byName[name] != nil {
		return fix.Code{}
	}
	if len(m.own.list) > 1 {
		option = "column:" + Quote(c.sourceName()) + "." + Quote(c.Name)
	} else if SnakeCase(name) != c.Name {
		option = "column:" + Quote(c.Name)
	}
	return newField(name, c.goType(m.pkg()), option)
}

// newField spells a Mapped field.
func newField(name string, value fix.Code, tagValue string) fix.Code {
	return fix.Field(name, fix.Mapped(value), Grammar.Key, tagValue)
}
