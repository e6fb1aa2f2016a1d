package program

import (
	"go/ast"
	"go/token"
)

// locals are the names that the functions of one declaration define. They stand in for
// type-checking, which bodies do not get.
type locals map[string][]*local

type local struct {
	name     *ast.Ident
	from, to token.Pos  // its scope
	isType   bool       // a type, not a value
	declared ast.Expr   // a value's written type
	values   []ast.Expr // assigned to it, or ranged over
}

func (l locals) find(name *ast.Ident) *local {
	candidates := l[name.Name]
	for i := len(candidates) - 1; i >= 0; i-- {
		if c := candidates[i]; c.from <= name.Pos() && name.Pos() < c.to {
			return c
		}
	}
	return nil
}

func findLocals(root ast.Node) locals {
	found := locals{}
	ast.PreorderStack(root, nil, func(node ast.Node, stack []ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			found.addParameters(node, node.Recv, node.Type.TypeParams, node.Type.Params, node.Type.Results)
		case *ast.FuncLit:
			found.addParameters(node, node.Type.Params, node.Type.Results)
		case *ast.TypeSpec:
			found.add(local{name: node.Name, from: node.Pos(), to: scopeEnd(stack), isType: true})
		case *ast.ValueSpec:
			for i, name := range node.Names {
				found.add(local{name: name, from: node.End(), to: scopeEnd(stack), declared: node.Type, values: paired(node.Values, i, len(node.Names))})
			}
		case *ast.RangeStmt:
			if name, ok := node.Value.(*ast.Ident); ok {
				found.add(local{name: name, from: node.Body.Pos(), to: node.End(), values: []ast.Expr{node.X}})
			}
		case *ast.AssignStmt:
			found.addAssignment(node, scopeEnd(stack))
		}
		return true
	})
	return found
}

func (l locals) add(name local) {
	if name.to.IsValid() {
		l[name.name.Name] = append(l[name.name.Name], &name)
	}
}

func (l locals) addParameters(function ast.Node, lists ...*ast.FieldList) {
	for _, list := range lists {
		if list == nil {
			continue
		}
		for _, field := range list.List {
			for _, name := range field.Names {
				l.add(local{name: name, from: list.End(), to: function.End(), declared: field.Type})
			}
		}
	}
}

func (l locals) addAssignment(statement *ast.AssignStmt, end token.Pos) {
	for i, left := range statement.Lhs {
		name, ok := left.(*ast.Ident)
		if !ok {
			continue
		}
		values := paired(statement.Rhs, i, len(statement.Lhs))
		if statement.Tok == token.DEFINE {
			l.add(local{name: name, from: statement.End(), to: end, values: values})
		} else if variable := l.find(name); variable != nil {
			variable.values = append(variable.values, values...)
		}
	}
}

func paired(values []ast.Expr, i, names int) []ast.Expr {
	if len(values) != names {
		return nil
	}
	return []ast.Expr{values[i]}
}

// scopeEnd returns the end of the innermost scope, or no position at package level.
func scopeEnd(stack []ast.Node) token.Pos {
	for i := len(stack) - 1; i >= 0; i-- {
		switch stack[i].(type) {
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause, *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt:
			return stack[i].End()
		}
	}
	return token.NoPos
}
