package schema

import "go/types"

// A GeneratorKind says where the program gets a value from.
type GeneratorKind uint8

// The kinds of generator.
const (
	Literal  GeneratorKind = iota // Text is a Go literal
	Constant                      // Object is a constant
	Now                           // the time
	NewUUID                       // a random UUID
	Function                      // Object is a func() T
)

// A Generator is the value of a default or an onupdate option.
type Generator struct {
	Kind   GeneratorKind
	Text   string // as the tag has it, but for a Literal
	Object types.Object
	Bare   bool // it gives T, and the field holds *T or sql.Null[T]
}

// A Validator is a model's method Validate<Field>(T) (T, error).
type Validator struct {
	Field  *Field
	Method *types.Func
}
