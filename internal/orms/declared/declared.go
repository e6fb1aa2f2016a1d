// Package declared holds what the readers of GORM and Bun both ask of a struct as it was written,
// and the fixes that both offer for its fields.
package declared

import (
	"go/types"
	"iter"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

// IsStruct reports whether decl, which may be nil, defines a struct type.
func IsStruct(decl *program.TypeDecl) bool {
	if decl == nil || decl.Object.IsAlias() && decl.Generic == nil {
		return false
	}
	_, ok := decl.Object.Type().Underlying().(*types.Struct)
	return ok
}

// Hooks yields the methods with a hook's name that a model declares or gets from some types that it embeds.
func Hooks(model types.Type, embedded []types.Type, isHook func(name string) bool) iter.Seq[*types.Func] {
	return func(yield func(*types.Func) bool) {
		for _, t := range append([]types.Type{model}, embedded...) {
			owner, ok := t.(*types.Named)
			if !ok {
				continue
			}
			for method := range owner.Methods() {
				if isHook(method.Name()) && program.Method(model, method.Name()) == method && !yield(method) {
					return
				}
			}
		}
	}
}

// MethodName returns where a method's name is written, or nowhere.
func MethodName(prog *program.Program, method *types.Func) source.Span {
	if code := prog.Func(method); code != nil {
		return code.Span(code.Decl.Name)
	}
	return source.Span{}
}
