package calls

import (
	"go/ast"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
)

// A filling is what one declaration puts into one holder.
type filling struct {
	by   *code.Decl
	into holder
}

// fill returns the types that the frame's declaration puts into a holder. Only the fields of the evidence
// that tell a type and its place are set.
func (f *frame) fill(into holder) (all []Evidence) {
	e := Evidence{Role: Created, Package: f.root.Package, Test: f.root.Chunk.Test, Migration: inMigration(f.root)}
	ast.Inspect(f.Tree(), func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.CallExpr:
			if name := calledName(node.Fun); into.function != nil && name != nil && name.Name == into.function.Name {
				e.Call = f.Span(name)
				for _, v := range f.passed(node, into) {
					all = f.appendTypes(all, e, v)
				}
			}
		case *ast.AssignStmt:
			for i, target := range node.Lhs[:min(len(node.Lhs), len(node.Rhs))] {
				if element, ok := target.(*ast.IndexExpr); ok {
					target = element.X
				}
				if name := calledName(target); into.function == nil && name != nil && name.Name == into.name && f.Object(target).Path == into.path {
					e.Call = f.Span(name)
					all = f.appendTypes(all, e, f.value(node.Rhs[i]))
				}
			}
		}
		return true
	})
	return slices.DeleteFunc(all, func(e Evidence) bool { return e.from == into })
}

// calledName returns the F of x.F and of F[T], or nil.
func calledName(function ast.Expr) *ast.Ident {
	switch function := ast.Unparen(function).(type) {
	case *ast.Ident:
		return function
	case *ast.SelectorExpr:
		return function.Sel
	case *ast.IndexExpr:
		return calledName(function.X)
	case *ast.IndexListExpr:
		return calledName(function.X)
	}
	return nil
}

// passed returns what a call gives a holder, if it calls the holder's function or an interface that this may implement.
func (f *frame) passed(call *ast.CallExpr, into holder) []*Value {
	callee := f.Callee(call.Fun, call.Args)
	switch {
	case callee.Decl != into.function && (callee.Decl != nil || !f.MayImplement(into.function, callee.Owner)):
		return nil
	case into.name != "" && callee.Decl == nil && len(callee.Owner.Args) == 1:
		return []*Value{{Kind: Zero, Type: f.Detach(callee.Owner.Args[0]), Span: f.Span(call.Fun)}}
	case into.name != "":
		return []*Value{{Kind: Result, Type: f.Detach(callee.TypeArgs[into.name]), Span: f.Span(call.Fun)}}
	case into.position >= len(call.Args):
		return nil
	case into.variadic:
		return f.all(call.Args[into.position:])
	}
	return f.all(call.Args[into.position : into.position+1])
}

// variadic returns the position of the variadic parameter of the frame's function, or -1.
func (f *frame) variadic() int {
	if function, ok := f.Tree().(*ast.FuncDecl); ok && function.Type.Params.NumFields() > 0 {
		list := function.Type.Params.List
		if _, ok := list[len(list)-1].Type.(*ast.Ellipsis); ok {
			return function.Type.Params.NumFields() - 1
		}
	}
	return -1
}

// A route is a way from a holder to an ORM. One evidence stands for all that have the same.
type route struct {
	from  holder
	role  Role
	use   *Use // for the roles whose chain decides the DDL
	test  bool
	named bool // a table's name overrides the type's own
}

// resolve replaces the evidence that comes from a holder with that of the code which fills it.
func (r *Reader) resolve(source code.Source, all []Evidence) (resolved []Evidence) {
	seen := map[route]bool{}
	for depth := 0; len(all) > 0; depth++ {
		var open []Evidence
		for _, e := range all {
			key := route{e.from, e.Role, nil, e.Test, e.Table != nil}
			if e.Role >= Registered {
				key.use = e.Use
			}
			switch {
			case e.from == holder{} || depth > maxCallDepth:
				e.from = holder{}
				resolved = append(resolved, e)
			case !seen[key]:
				seen[key], open = true, append(open, e)
			}
		}
		fillings := r.fillings(source, open)
		all = nil
		for _, e := range open {
			if len(fillings[e.from]) == 0 && e.from.function != nil { // it is called from where ormls does not look
				all = append(all, Evidence{Role: e.Role, Span: e.Span, Call: e.Call, Use: e.Use, Package: e.Package, Test: e.Test})
			}
			for _, given := range fillings[e.from] {
				given.Role, given.Use, given.Table, given.Test = e.Role, e.Use, e.Table, e.Test || given.Test
				all = append(all, given)
			}
		}
	}
	return resolved
}

// fillings returns what the workspace puts into the holders of some evidence.
func (r *Reader) fillings(source code.Source, open []Evidence) map[holder][]Evidence {
	if len(open) == 0 {
		return nil
	}
	byWord := map[string][]holder{}
	var names []string
	for _, e := range open {
		if word := e.from.word(); !slices.Contains(byWord[word], e.from) {
			byWord[word], names = append(byWord[word], e.from), append(names, word)
		}
	}
	words := code.NewWords(names)
	var wanted []filling
	for _, decl := range source.Mentioning(words) {
		for _, word := range words.Among(decl) {
			for _, into := range byWord[word] {
				wanted = append(wanted, filling{decl, into})
			}
		}
	}
	found := map[holder][]Evidence{}
	for i, evidence := range r.filled.get(r.index, wanted, func(reader *code.Reader, key filling) []Evidence {
		return newTrace(key.by).newFrame(reader.Open(key.by), nil).fill(key.into)
	}) {
		found[wanted[i].into] = append(found[wanted[i].into], evidence...)
	}
	return found
}
