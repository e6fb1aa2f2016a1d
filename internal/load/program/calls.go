package program

import (
	"go/constant"
	"go/types"

	"github.com/ormls/ormls/internal/source"
)

// A Call hands models to an ORM. It is recognised by name alone: anything with "Migrate" in its
// name, CreateTable, SetupJoinTable, RegisterModel, ResetModel, RegisterSerializer, and Model after
// NewCreateTable.
type Call struct {
	Name  string
	Span  source.Span // of the name
	Chain []Link      // the other calls of the same a.B().C() chain, in order

	// Arguments are as written, except that a slice literal, or a variable that the function or
	// the package fills with some, stands for its elements, also as the subject of a range loop.
	Arguments []Argument
}

// A Link is one call of a chain.
type Link struct {
	Name      string
	Arguments []Argument
}

// An Argument is what is certain about one argument; both parts are nil when nothing is.
type Argument struct {
	Type  types.Type     // T, for T{}, &T{}, new(T), (*T)(nil) and a variable declared as one of these
	Value constant.Value // for a constant
	Span  source.Span
}

// A Literal is a composite literal that configures GORM or one of its drivers.
type Literal struct {
	Type   string // "Config", "NamingStrategy", "mysql.Config" or "sqlserver.Config"
	Span   source.Span
	Fields map[string]Argument // by field name; a NamingStrategy inside a Config is a Literal of its own
}
