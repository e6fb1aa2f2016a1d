package program

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
)

// DeclOf returns the declaration of the type that t is or holds behind pointers and slices, or nil. Every
// type that the calls hand to an ORM as a model has one.
func (p *Program) DeclOf(t *code.Type) *TypeDecl {
	if t = t.Element(); t == nil {
		return nil
	}
	i, found := slices.BinarySearchFunc(p.Packages, t.Path, func(pkg *Package, path string) int { return strings.Compare(pkg.Types.Path(), path) })
	if !found {
		return nil
	}
	pkg := p.Packages[i]
	if !t.At.Valid() {
		name, _ := pkg.Names.Scope().Lookup(t.Name).(*types.TypeName)
		if name != nil && name.IsAlias() { // of a library, which package code did not read
			if named, ok := types.Unalias(name.Type()).(*types.Named); ok {
				return p.Decl(named.Obj())
			}
		}
		return pkg.types[name]
	}
	if i := slices.IndexFunc(pkg.Decls, func(decl *TypeDecl) bool { return decl.Name == t.At || decl.Span == t.At }); i >= 0 {
		return pkg.Decls[i]
	}
	return nil
}
