package program

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// An operand is what an argument comes down to within its own declaration.
type operand struct {
	expr   ast.Expr
	isType bool // expr is the type of the value; else a constant, or a name that may hold a list
}

// A site is the part of a declaration that is searched for calls, literals and lists of models.
type site struct {
	root   ast.Node
	locals locals
}

func newSite(root ast.Node) *site { return &site{root, findLocals(root)} }

func (s *site) operands(exprs ...ast.Expr) []operand {
	var found []operand
	seen := map[*local]bool{}
	var visit func(ast.Expr)
	each := func(exprs []ast.Expr) {
		for _, expr := range exprs {
			visit(expr)
		}
	}
	visit = func(expr ast.Expr) {
		switch e := ast.Unparen(expr).(type) {
		case *ast.UnaryExpr:
			if e.Op == token.AND {
				visit(e.X)
				return
			}
		case *ast.KeyValueExpr:
			visit(e.Value)
			return
		case *ast.CompositeLit:
			if isCollection(e.Type) {
				each(e.Elts)
			} else if e.Type != nil {
				found = append(found, operand{e.Type, true})
			}
			return
		case *ast.CallExpr:
			switch function, name := ast.Unparen(e.Fun), calledName(e); {
			case name == "append" || name == "Concat":
				each(e.Args)
			case name == "new" && len(e.Args) == 1:
				found = append(found, operand{e.Args[0], true})
			default:
				_, conversion := function.(*ast.StarExpr)
				found = append(found, operand{function, conversion})
			}
			return
		case *ast.Ident:
			if variable := s.locals.find(e); variable != nil {
				before := len(found)
				if !seen[variable] {
					seen[variable] = true
					each(variable.values)
					if len(found) == before && variable.declared != nil && !isCollection(variable.declared) {
						found = append(found, operand{variable.declared, true})
					}
				}
				return
			}
		}
		found = append(found, operand{expr: expr})
	}
	each(exprs)
	return found
}

func isCollection(expr ast.Expr) bool {
	switch expr.(type) {
	case *ast.ArrayType, *ast.MapType, *ast.Ellipsis:
		return true
	}
	return false
}

// results returns what the site's function returns, or what its variables are set to.
func (s *site) results() []operand {
	var exprs []ast.Expr
	if value, ok := s.root.(ast.Expr); ok {
		return s.operands(value)
	}
	ast.Inspect(s.root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt:
			exprs = append(exprs, node.Results...)
		case *ast.GenDecl:
			for _, spec := range node.Specs {
				if spec, ok := spec.(*ast.ValueSpec); ok && node == s.root {
					exprs = append(exprs, spec.Values...)
				}
			}
		}
		return true
	})
	return s.operands(exprs...)
}

func calledName(call *ast.CallExpr) string {
	if name := typeName(call.Fun); name != nil {
		return name.Name
	}
	return ""
}

// The text of every Call has one of CallWords. That of every Literal has one of LiteralWords, in a
// file that imports from gorm.io.
var (
	CallWords    = []string{"Migrate", "CreateTable", "SetupJoinTable", "RegisterModel", "ResetModel", "RegisterSerializer"}
	LiteralWords = []string{"gorm.Config", "NamingStrategy", "mysql.Config", "sqlserver.Config"}
)

// chains returns each a.B().C() chain that hands models to an ORM, innermost call first.
func (s *site) chains() [][]*ast.CallExpr {
	var chains [][]*ast.CallExpr
	inner := map[*ast.CallExpr]bool{}
	ast.Inspect(s.root, func(node ast.Node) bool {
		call, ok := node.(*ast.CallExpr)
		if !ok || inner[call] {
			return true
		}
		var chain []*ast.CallExpr
		for ; call != nil; call = receiverCall(call) {
			chain, inner[call] = append(chain, call), true
		}
		slices.Reverse(chain)
		if slices.ContainsFunc(chain, func(call *ast.CallExpr) bool { return takesModels(call, chain) }) {
			chains = append(chains, chain)
		}
		return true
	})
	return chains
}

func receiverCall(call *ast.CallExpr) *ast.CallExpr {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return nil
	}
	receiver, _ := ast.Unparen(selector.X).(*ast.CallExpr)
	return receiver
}

func takesModels(call *ast.CallExpr, chain []*ast.CallExpr) bool {
	switch name := calledName(call); name {
	case "CreateTable", "SetupJoinTable", "RegisterModel", "ResetModel", "RegisterSerializer":
		return true
	case "Model":
		return slices.ContainsFunc(chain, func(link *ast.CallExpr) bool { return calledName(link) == "NewCreateTable" })
	default:
		return strings.Contains(name, "Migrate") && len(call.Args) > 0
	}
}

// settings returns the composite literals of types called Config or NamingStrategy.
func (s *site) settings() []*ast.CompositeLit {
	var found []*ast.CompositeLit
	ast.Inspect(s.root, func(node ast.Node) bool {
		if literal, ok := node.(*ast.CompositeLit); ok {
			if name, ok := literal.Type.(*ast.SelectorExpr); ok && (name.Sel.Name == "Config" || name.Sel.Name == "NamingStrategy") {
				found = append(found, literal)
			}
		}
		return true
	})
	return found
}

// Mentions returns the types and the other package-level names that a declaration's calls and
// literals need. With results set, it returns those that its results need instead.
func Mentions(decl ast.Decl, results bool) (typeExprs, names []ast.Expr) {
	s := newSite(decl)
	var operands []operand
	if results {
		operands = s.results()
	} else {
		for _, chain := range s.chains() {
			for _, call := range chain {
				operands = append(operands, s.operands(call.Args...)...)
			}
		}
		for _, literal := range s.settings() {
			operands = append(operands, slices.DeleteFunc(s.operands(literal.Elts...), func(o operand) bool { return o.isType })...)
		}
	}
	for _, o := range operands {
		if o.isType {
			typeExprs = append(typeExprs, o.expr)
		} else {
			names = append(names, o.expr)
		}
	}
	return typeExprs, names
}
