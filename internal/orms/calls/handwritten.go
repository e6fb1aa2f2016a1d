package calls

import (
	"go/ast"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// HandwrittenSQL are the functions of package orm, and the method of its queries, that take SQL and its arguments.
var HandwrittenSQL = []string{"SQL", "SQLText", "SQLCondition", "FromSQL"}

// noteHandwritten makes a use of a call that gives package orm some SQL. The compiler checks the rest of its queries.
func (f *frame) noteHandwritten(call *ast.CallExpr) {
	name := calledName(call.Fun)
	if name == nil || f.caller != nil || len(call.Args) == 0 || !slices.Contains(HandwrittenSQL, name.Name) {
		return
	}
	u := &Use{ORM: schema.Mapped, Verb: Raw}
	if method, ok := call.Fun.(*ast.SelectorExpr); ok && name.Name == "FromSQL" {
		u.Model = f.queriedBy(method.X)
		if u.Model == nil {
			return
		}
	} else if f.ormFunction(call) == "" {
		return
	} else {
		u.Model = f.queriedAround(call)
	}
	u.Run = f.newCall(NoHandle, name, call)
	u.Run.Args, u.Steps = f.all(call.Args), []Step{{Call: u.Run}}
	u.Package, u.Test, u.Exported = f.root.Package, f.root.Chunk.Test, ast.IsExported(f.root.Name)
	f.uses, f.made = append(f.uses, u), append(f.made, u)
}

// ormFunction returns the name of the function of package orm that a call calls, or "".
func (f *frame) ormFunction(call *ast.CallExpr) string {
	function := call.Fun
	if generic, ok := function.(*ast.IndexExpr); ok {
		function = generic.X
	}
	if f.Qualifier(function) != program.ORMPath {
		return ""
	}
	return calledName(function).Name
}

// queriedBy returns the M of a chain that begins with orm.Query[M], perhaps in a variable, or nil.
func (f *frame) queriedBy(expr ast.Expr) *Value {
	for {
		switch e := ast.Unparen(expr).(type) {
		case *ast.Ident:
			if expr = f.firstValue(e); expr == nil {
				return nil
			}
		case *ast.CallExpr:
			if generic, ok := e.Fun.(*ast.IndexExpr); ok && f.ormFunction(e) == "Query" {
				return &Value{Kind: Zero, Type: f.Detach(f.Written(generic.Index)), Span: f.Span(generic.Index)}
			}
			method, ok := e.Fun.(*ast.SelectorExpr)
			if !ok {
				return nil
			}
			expr = method.X
		default:
			return nil
		}
	}
}

// firstValue returns what a local variable was set to before a place, or nil.
func (f *frame) firstValue(name *ast.Ident) ast.Expr {
	if local := f.Local(name); local != nil {
		if writes := local.Reaching(name.Pos()); len(writes) > 0 && writes[0].Value != nil && writes[0].Value.End() < name.Pos() {
			return writes[0].Value
		}
	}
	return nil
}

// queriedAround returns the model of the query whose condition or order some SQL is part of, or nil.
func (f *frame) queriedAround(fragment *ast.CallExpr) (model *Value) {
	for node := range ast.Preorder(f.Tree()) {
		// The innermost call that takes it comes last.
		call, ok := node.(*ast.CallExpr)
		if !ok || call.Lparen > fragment.Pos() || call.End() < fragment.End() || slices.Contains([]string{"And", "Or", "Not"}, f.ormFunction(call)) {
			continue
		}
		model = nil
		if method, ok := call.Fun.(*ast.SelectorExpr); ok && (method.Sel.Name == "Where" || method.Sel.Name == "OrderBy") {
			model = f.queriedBy(method.X)
		}
	}
	return model
}
