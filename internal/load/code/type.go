// Package code gives types to the expressions in function bodies, one expression at a time.
//
// go/types needs every declaration that a body names, which is most of a program. Here a declaration
// is read only when the type of some expression depends on it. What cannot be told is nil, also in
// code that does not compile.
package code

import (
	"go/ast"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/source"
)

// A Kind is a form of type.
type Kind uint8

// The kinds of type.
const (
	Unknown Kind = iota
	Basic
	Named
	Pointer
	Slice
	Array
	Map
	Chan
	Func
	Struct
	Interface
	TypeParameter
)

// A Type is a Go type. Nil is the unknown type, and every method takes it.
type Type struct {
	Kind       Kind
	Path, Name string  // of a Named; a Basic and a TypeParameter have only the Name
	Args       []*Type // of an instance of a generic type
	Key, Elem  *Type

	// At is the name of a type that a function declares, or the whole of a struct with no name.
	At source.Span

	under   *Type // of a Named, once it has been looked up
	syntax  ast.Expr
	scope   *Scope  // in which syntax is written
	results []*Type // of a Func with no syntax
}

// NewNamed returns a defined type of a package.
func NewNamed(path, name string, args ...*Type) *Type {
	return &Type{Kind: Named, Path: path, Name: name, Args: args}
}

// NewBasic returns a predeclared type.
func NewBasic(name string) *Type { return &Type{Kind: Basic, Name: name} }

// NewFunc returns the type of a function of which only the results matter.
func NewFunc(results ...*Type) *Type { return &Type{Kind: Func, results: results} }

// PointerTo returns *t.
func PointerTo(t *Type) *Type { return &Type{Kind: Pointer, Elem: t} }

// Underlying returns what a defined type is defined as, or else t. It is nil for a type of a library
// that was not read. The type must come from Scope.Detach.
func (t *Type) Underlying() *Type {
	if t != nil && t.Kind == Named {
		return t.under
	}
	return t
}

// Form returns the kind of the underlying type.
func (t *Type) Form() Kind {
	if under := t.Underlying(); under != nil {
		return under.Kind
	}
	return Unknown
}

// Is reports whether t is the defined type path.name, or an instance of it.
func (t *Type) Is(path, name string) bool {
	return t != nil && t.Kind == Named && t.Name == name && t.Path == path
}

// IsString reports whether the underlying type is string.
func (t *Type) IsString() bool { return t.Form() == Basic && t.Underlying().Name == "string" }

// Indirect returns t without its pointers.
func (t *Type) Indirect() *Type {
	for t != nil && t.Kind == Pointer {
		t = t.Elem
	}
	return t
}

// Element returns what t holds behind any pointers, slices and arrays: User for *[]*User.
func (t *Type) Element() *Type {
	for form := t.Form(); form == Pointer || form == Slice || form == Array; form = t.Form() {
		t = t.Underlying().Elem
	}
	return t
}

// String spells the type, with full import paths.
func (t *Type) String() string {
	if t == nil {
		return "?"
	}
	switch t.Kind {
	case Pointer:
		return "*" + t.Elem.String()
	case Slice, Array:
		return "[]" + t.Elem.String()
	case Map:
		return "map[" + t.Key.String() + "]" + t.Elem.String()
	case Chan:
		return "chan " + t.Elem.String()
	case Func:
		return "func"
	case Struct:
		return "struct"
	case Interface:
		return "interface"
	}
	name := strings.TrimPrefix(t.Path+"."+t.Name, ".")
	if len(t.Args) == 0 {
		return name
	}
	args := make([]string, len(t.Args))
	for i, arg := range t.Args {
		args[i] = arg.String()
	}
	return name + "[" + strings.Join(args, ",") + "]"
}

// Same reports whether two types are spelled alike and, if a function declares them, in one place.
func (t *Type) Same(other *Type) bool {
	return t == other || t != nil && other != nil && t.At == other.At && t.Element().sameHome(other.Element()) && t.String() == other.String()
}

func (t *Type) sameHome(other *Type) bool {
	return t == other || t != nil && other != nil && t.At == other.At && slices.EqualFunc(t.Args, other.Args, (*Type).Same)
}
