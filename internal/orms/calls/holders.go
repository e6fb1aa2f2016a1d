package calls

import (
	"go/ast"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
)

// A holder is something that other code puts types into.
type holder struct {
	kind     holderKind
	function *code.Decl // that has the parameter
	position int        // of a parameter
	variadic bool       // it is the last, and takes the rest
	literal  int        // where the function literal with the parameter starts
	name     string     // of anything but a parameter
	path     string     // of the package of a variable or an owner
	owner    string     // the type that has the field or the method
}

type holderKind uint8

const (
	parameter holderKind = iota + 1
	closureParameter
	typeParameter
	globalList
	structField
	methodResult // of an interface
)

// words returns the words of which code has one if it fills the holder from outside.
func (h holder) words() []string {
	switch h.kind {
	case closureParameter:
		return nil
	case globalList:
		return []string{h.name}
	case structField:
		return []string{h.name, h.owner}
	case methodResult:
		return []string{h.name, code.Declaring(h.name)}
	}
	return []string{h.function.Name}
}

// parameterOf returns the holder that a parameter is, or none in a function that the trace has entered.
func (f *frame) parameterOf(variable *code.Local) holder {
	if f.caller != nil || variable.Position < 0 {
		return holder{}
	}
	_, variadic := variable.Declared.(*ast.Ellipsis)
	h := holder{kind: parameter, function: f.root, position: variable.Position, variadic: variadic}
	if root, ok := f.Tree().(*ast.FuncDecl); !ok || root.Type != variable.Of {
		h.kind, h.literal = closureParameter, f.Span(variable.Of).Start
	}
	return h
}

// memberOf returns the holder that a field or the result of an interface's method is, or none.
func (f *frame) memberOf(v *Value) holder {
	t := v.Receiver.Type.Indirect()
	if t == nil || t.Kind != code.Named || t.At.Valid() {
		return holder{}
	}
	member := f.Member(f.Defined(t.Path, t.Name), v.Name)
	switch owner := member.Owner; {
	case owner == nil || owner.Kind != code.Named || member.Decl != nil:
	case v.Kind == Field:
		return holder{kind: structField, name: v.Name, path: owner.Path, owner: owner.Name}
	case f.Underlying(owner).Form() == code.Interface:
		return holder{kind: methodResult, name: v.Name, path: owner.Path, owner: owner.Name}
	}
	return holder{}
}

// fill returns the types that the frame's declaration puts into a holder. Only the fields of the evidence
// that tell a type and its place are set.
func (f *frame) fill(into holder) (all []Evidence) {
	e := Evidence{Role: Created, Package: f.root.Package, Test: f.root.Chunk.Test, Migration: inMigration(f.root)}
	add := func(name *ast.Ident, values ...*Value) {
		for _, v := range values {
			e.Call = f.Span(name)
			all = f.appendTypes(all, e, v)
		}
	}
	ast.Inspect(f.Tree(), func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if f.implements(node, into) {
				add(node.Name, f.all(callable{f, node.Type, node.Body}.returned(0))...)
			}
		case *ast.CallExpr:
			if name := calledName(node.Fun); name != nil {
				add(name, f.passed(name, node, into)...)
			}
		case *ast.AssignStmt:
			for i, target := range node.Lhs[:min(len(node.Lhs), len(node.Rhs))] {
				if name := f.assigned(target, into); name != nil {
					add(name, f.value(node.Rhs[i]))
				}
			}
		case *ast.CompositeLit:
			if into.kind == structField {
				f.fillLiteral(node, into, add)
			}
		}
		return true
	})
	return slices.DeleteFunc(all, func(e Evidence) bool { return e.from == into })
}

// fillLiteral adds what a struct literal gives a holder that is one of its fields.
func (f *frame) fillLiteral(literal *ast.CompositeLit, into holder, add func(*ast.Ident, ...*Value)) {
	for _, element := range literal.Elts {
		if inner, ok := element.(*ast.CompositeLit); ok && inner.Type == nil && f.Underlying(f.TypeOf(literal)) != nil {
			f.Assume(inner, f.Underlying(f.TypeOf(literal)).Elem)
		} else if pair, ok := element.(*ast.KeyValueExpr); ok {
			if name, ok := pair.Key.(*ast.Ident); ok && name.Name == into.name && f.TypeOf(literal).Indirect().Is(into.path, into.owner) {
				add(name, f.value(pair.Value))
			}
		}
	}
}

func (f *frame) implements(method *ast.FuncDecl, into holder) bool {
	return into.kind == methodResult && method.Name.Name == into.name && method.Body != nil &&
		f.MayImplement(f.root, f.Defined(into.path, into.owner))
}

// assigned returns the name in the target of an assignment, if that is a holder or one of its elements.
func (f *frame) assigned(target ast.Expr, into holder) *ast.Ident {
	if element, ok := target.(*ast.IndexExpr); ok {
		target = element.X
	}
	name := calledName(target)
	switch selector, isSelector := target.(*ast.SelectorExpr); {
	case name == nil || name.Name != into.name:
	case into.kind == globalList && f.Object(target).Path == into.path,
		into.kind == structField && isSelector && f.Member(f.TypeOf(selector.X), name.Name).Owner.Is(into.path, into.owner):
		return name
	}
	return nil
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
func (f *frame) passed(name *ast.Ident, call *ast.CallExpr, into holder) []*Value {
	if into.kind == closureParameter {
		isIt := func(c callable) bool { return c.frame == f && f.Span(c.signature).Start == into.literal }
		if f.Local(name) == nil || !slices.ContainsFunc(f.functions(call.Fun), isIt) {
			return nil
		}
		return f.argumentsFor(call, into)
	}
	if into.function == nil || name.Name != into.function.Name {
		return nil
	}
	callee := f.Callee(call.Fun, call.Args)
	switch {
	case callee.Decl != into.function && (callee.Decl != nil || !f.MayImplement(into.function, callee.Owner)):
		return nil
	case into.kind == parameter:
		return f.argumentsFor(call, into)
	case callee.Decl == nil && len(callee.Owner.Args) == 1:
		return []*Value{{Kind: Zero, Type: f.Detach(callee.Owner.Args[0]), Span: f.Span(call.Fun)}}
	}
	return []*Value{{Kind: Result, Type: f.Detach(callee.TypeArgs[into.name]), Span: f.Span(call.Fun)}}
}

func (f *frame) argumentsFor(call *ast.CallExpr, into holder) []*Value {
	switch {
	case into.position >= len(call.Args):
		return nil
	case into.variadic:
		return f.all(call.Args[into.position:])
	}
	return f.all(call.Args[into.position : into.position+1])
}
