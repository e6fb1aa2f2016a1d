package loader

import (
	"go/ast"
	"go/token"
)

// forChecker returns a declaration without its statements. Local types and structs with no name, when
// they are searched for, go to a blank function that has the same blocks.
func forChecker(tree ast.Decl, search bool) []ast.Decl {
	var decls []ast.Decl
	switch tree := tree.(type) {
	case *ast.FuncDecl:
		signature := *tree
		signature.Body = nil
		decls = append(decls, &signature)
	case *ast.GenDecl:
		if tree.Tok != token.VAR {
			return []ast.Decl{tree}
		}
		group := *tree
		group.Specs = nil
		for _, spec := range tree.Specs {
			if spec, ok := spec.(*ast.ValueSpec); ok {
				group.Specs = append(group.Specs, withoutCode(spec))
			}
		}
		decls = append(decls, &group)
	}
	if search {
		if body := localDeclarations(tree); len(body.List) > 0 {
			decls = append(decls, &ast.FuncDecl{Name: ast.NewIdent("_"), Type: &ast.FuncType{Params: &ast.FieldList{}}, Body: body})
		}
	}
	return decls
}

// withoutCode drops the values of a variable unless they are plain literals.
func withoutCode(spec *ast.ValueSpec) *ast.ValueSpec {
	for _, value := range spec.Values {
		if _, plain := value.(*ast.BasicLit); !plain {
			declared := spec.Type
			if declared == nil {
				declared = &ast.BadExpr{From: value.Pos(), To: value.End()}
			}
			return &ast.ValueSpec{Names: spec.Names, Type: declared}
		}
	}
	return spec
}

func localDeclarations(root ast.Node) *ast.BlockStmt {
	block := &ast.BlockStmt{Lbrace: root.Pos(), Rbrace: root.End()}
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.DeclStmt:
			if group, ok := node.Decl.(*ast.GenDecl); ok && group.Tok != token.VAR {
				block.List = append(block.List, node)
				return false
			}
		case *ast.StructType:
			blank := &ast.ValueSpec{Names: []*ast.Ident{{NamePos: node.Pos(), Name: "_"}}, Type: node}
			block.List = append(block.List, &ast.DeclStmt{Decl: &ast.GenDecl{TokPos: node.Pos(), Tok: token.VAR, Specs: []ast.Spec{blank}}})
			return false
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
			if node != root {
				if inner := localDeclarations(node); len(inner.List) > 0 {
					block.List = append(block.List, inner)
				}
				return false
			}
		}
		return true
	})
	return block
}
