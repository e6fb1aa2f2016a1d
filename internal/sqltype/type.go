// Package sqltype parses the SQL types of orm tags, which are spelled as in SQLAlchemy, and renders
// them for each dialect.
package sqltype

import "github.com/ormls/ormls/internal/dialect"

// A Type is one parsed type. The reader may copy one and fill in its Enum.
type Type struct {
	Name      string // as in the table of types: String, BIGINT, Enum; empty for a quoted type
	Verbatim  string // a quoted type, without its quotes
	Arguments []int  // length, or precision and scale
	Timezone  bool
	Element   *Type // of ARRAY
	Enum      *Enum // of Enum
}

// An Enum is the arguments of Enum(…).
type Enum struct {
	Labels        []string
	Name          string // without one it is a VARCHAR
	Schema        string // set by the reader, from InheritSchema or the registry
	Length        int
	NotNative     bool
	InheritSchema bool
}

// A Column is a column's type with its variants. It implements schema.Type.
type Column struct {
	Default  *Type
	Variants map[dialect.Dialect]*Type
}

// In returns the type that a dialect uses.
func (c *Column) In(d dialect.Dialect) *Type {
	if variant := c.Variants[d]; variant != nil {
		return variant
	}
	return c.Default
}

// An Error is a mistake in a type's text.
type Error struct {
	Start, End int // bytes of the text
	Message    string
	Unknown    bool   // there is no such type or argument; else the text is malformed
	Nearest    string // what Start:End may have meant
}

func (e *Error) Error() string { return e.Message }
