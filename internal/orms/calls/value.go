package calls

import (
	"go/constant"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/source"
)

// A Kind says what is known of a value.
type Kind uint8

// The kinds of value. Behind a pointer, as in &User{} and &users, the kind is that of what it points to.
const (
	Unknown   Kind = iota // perhaps its Type; Parts has what it is computed from
	Constant              // Const, and Text for a string
	Nil                   // nil, (*T)(nil), or a pointer that was declared and never set
	Zero                  // new(T), or a variable that was declared and never set and is no pointer
	Struct                // a literal, with Entries by Name
	Map                   // a literal or make, with Entries by Key
	List                  // a literal, make or append, with Entries
	Concat                // a string joined by + or fmt.Sprintf from Parts, not all of which are constant
	OneOf                 // any of Parts, depending on a branch
	Result                // of the function Path.Name, or of the method Name of Receiver; Parts are the arguments
	Field                 // the field Name of Receiver
	Element               // an element or a key of Receiver, by index or by range
	Parameter             // the parameter Name of the function that the use is in
	Global                // the package-level variable Path.Name, or a library's constant such as clause.Associations
	Query                 // a handle: Use is the subquery or the group of conditions
	Function              // a callback, as in Preload or Relation: Use has the steps that it adds to its parameter, or is nil
)

// A Value is what is known of an argument, or of a part of one. A variable stands for what was assigned to it.
type Value struct {
	Kind Kind
	Type *code.Type  // nil when it is unknown; of an interface's content, where that is known
	Span source.Span // of the expression as written in this place

	Const constant.Value
	Text  Text

	Entries []Entry

	// Changed says that a Zero, Struct, Map or List may hold more or other than it shows: a field
	// was assigned, a method was called on it, or other code was given its address.
	Changed bool

	// Assigned has the fields of a variable that were certainly set since other code could last change it.
	Assigned []Entry

	// FilledBy is the name of the last function that was given the address of a variable, such as Decode.
	FilledBy string

	// Scans says that a destination which is no pointer has a method to read rows with.
	Scans bool

	// Tested says that before this place the function looked the value up in a map, switched on it, or
	// compared or checked it in a condition, other than for being empty.
	Tested bool

	Parts      []*Value
	Format     rune // of a part of a Concat: the verb of fmt.Sprintf that writes it, or 0
	Path, Name string
	Receiver   *Value
	Use        *Use

	parameter holder // that a Parameter is, if its callers can be found
}

// An Entry is a field of a struct literal, a pair of a map or an element of a list.
type Entry struct {
	Name     string      // of a field; empty in a literal without keys
	NameSpan source.Span // of a field
	Key      *Value      // of a pair
	Value    *Value
	Possible bool // it is added on some paths only, or any number of times
	Zero     bool // of a field: it certainly has the zero value of its type
}

// String returns the value of a constant string.
func (v *Value) String() (string, bool) {
	if v == nil || v.Kind != Constant || v.Const.Kind() != constant.String {
		return "", false
	}
	return v.Text.S, true
}

// Field returns the value that a struct literal gives a field, or nil.
func (v *Value) Field(name string) *Value {
	if v != nil && v.Kind == Struct {
		for _, entry := range v.Entries {
			if entry.Name == name {
				return entry.Value
			}
		}
	}
	return nil
}

// Calls reports whether v is the result of a package-level function, such as gorm.Expr, or a
// conversion to a library's type, such as bun.Ident.
func (v *Value) Calls(path, name string) bool {
	return v != nil && v.Kind == Result && v.Receiver == nil && v.Name == name && v.Path == path
}

// IsZero reports whether v is nil, an empty struct literal, or a constant false, 0 or "".
func (v *Value) IsZero() bool {
	switch v.Kind {
	case Nil:
		return !v.Changed
	case Struct:
		return len(v.Entries) == 0 && !v.Changed && v.Type != nil && v.Type.Kind != code.Pointer
	case Constant:
		switch v.Const.Kind() {
		case constant.Bool:
			return !constant.BoolVal(v.Const)
		case constant.String:
			return v.Text.S == ""
		case constant.Int, constant.Float:
			return constant.Sign(v.Const) == 0
		}
	}
	return false
}
