package evaluate

import (
	"go/ast"
	"go/token"
)

// A scope holds the variables in sight, the innermost last.
type scope []variable

type variable struct {
	name string
	value
}

func (s scope) find(name string) *variable {
	for i := len(s) - 1; i >= 0; i-- {
		if s[i].name == name {
			return &s[i]
		}
	}
	return nil
}

func (f *frame) assign(statement *ast.AssignStmt, s scope, own int) scope {
	right := f.values(statement.Rhs, s)
	for i, left := range statement.Lhs {
		name, plain := left.(*ast.Ident)
		if !plain {
			forget(&ast.IncDecStmt{X: left}, s)
			continue
		}
		v := nth(right, i)
		if name.Name == "err" && v.kind.Op == Unknown && !v.failure {
			v = null // encoding a zero value does not fail
		}
		switch target := s.find(name.Name); {
		case statement.Tok == token.DEFINE && s[own:].find(name.Name) == nil:
			s = append(s, variable{name.Name, v})
		case target == nil:
		case statement.Tok == token.DEFINE || statement.Tok == token.ASSIGN:
			target.value = v
		case statement.Tok == token.ADD_ASSIGN:
			target.value = value{expr: apply("+", target.expr, v.expr), kind: target.kind, typ: target.typ}
		default:
			target.value = ofType(target.typ)
		}
	}
	return s
}

func (f *frame) declare(statement *ast.DeclStmt, s scope) scope {
	declaration, ok := statement.Decl.(*ast.GenDecl)
	if !ok {
		return s
	}
	for _, spec := range declaration.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			s = append(s, variable{name: spec.Name.Name})
		case *ast.ValueSpec:
			values, declared := f.values(spec.Values, s), f.typeOf(spec.Type, s)
			for i, name := range spec.Names {
				v := nth(values, i).as(declared)
				if len(spec.Values) == 0 && declaration.Tok == token.VAR {
					v = zeroOf(declared)
				}
				s = append(s, variable{name.Name, v})
			}
		}
	}
	return s
}

// forget makes unknown the variables that code which is not followed may change, and reports
// whether that code may end the function.
func forget(code ast.Node, s scope) (ends bool) {
	change := func(target ast.Expr) {
		if v := s.find(rootName(target)); v != nil && v.argument == "" {
			v.value = value{typ: v.typ, kind: ofType(v.typ).kind, pointer: v.pointer}
		}
	}
	ast.Inspect(code, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.ReturnStmt:
			ends = true
		case *ast.AssignStmt:
			for _, left := range node.Lhs {
				change(left)
			}
		case *ast.IncDecStmt:
			change(node.X)
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				change(node.X)
			}
		case *ast.CallExpr:
			change(node.Fun)
			ends = ends || rootName(node.Fun) == "panic"
		}
		return true
	})
	return ends
}

// rootName returns the x of x, *x, x.f and x[i].
func rootName(e ast.Expr) string {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e.Name
	case *ast.StarExpr:
		return rootName(e.X)
	case *ast.SelectorExpr:
		return rootName(e.X)
	case *ast.IndexExpr:
		return rootName(e.X)
	}
	return ""
}
