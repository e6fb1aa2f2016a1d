package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
)

// UnnamedStructs returns the structs with fields that a function or a variable spells out, other than
// in a type's declaration or inside one another.
func UnnamedStructs(decl ast.Decl) []*ast.StructType {
	var found []*ast.StructType
	ast.Inspect(decl, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.TypeSpec:
			return false
		case *ast.StructType:
			if node.Fields.NumFields() > 0 {
				found = append(found, node)
			}
			return false
		}
		return true
	})
	return found
}

// UnnamedStruct is what a struct with no name is called.
const UnnamedStruct = "struct{…}"

// addUnnamed gives a struct with no name a declaration, so that it can be a model like any other.
func (b *Builder) addUnnamed(s Source, body *ast.StructType) {
	var fields []*types.Var
	var tags []string
	seen := map[string]bool{}
	for _, field := range body.Fields.List {
		tag := ""
		if field.Tag != nil {
			tag, _ = strconv.Unquote(field.Tag.Value) // a broken tag is an empty one to the compiler too
		}
		for _, name := range FieldNames(field) {
			variable, ok := b.Defs[name].(*types.Var)
			if !ok || seen[variable.Name()] && variable.Name() != "_" {
				return
			}
			fields, tags, seen[variable.Name()] = append(fields, variable), append(tags, tag), true
		}
	}
	object := types.NewTypeName(body.Pos(), b.Types, UnnamedStruct, nil)
	types.NewNamed(object, types.NewStruct(fields, tags), nil)
	decl := &TypeDecl{Object: object, Span: s.Span(body), Body: s.Span(body.Fields), Local: true, Broken: s.Broken}
	decl.Name = s.between(body.Pos(), body.Pos()+token.Pos(len("struct")))
	b.pkg.Decls, b.pkg.types[object] = append(b.pkg.Decls, decl), decl
	b.addFields(s, body)
}
