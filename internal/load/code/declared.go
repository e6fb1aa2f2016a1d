package code

import (
	"go/ast"
	"go/types"
)

// maxDepth bounds the declarations that one answer passes through. It ends cycles in broken code.
const maxDepth = 64

// enter reports whether there is room to go deeper. If so, leave must follow.
func (r *Reader) enter() bool {
	const mostSteps = 200_000 // types that double at each level must end too
	if r.steps++; r.depth >= maxDepth || r.steps > mostSteps {
		return false
	}
	r.depth++
	return true
}

func (r *Reader) leave() { r.depth-- }

// Written returns the type that an expression spells, or nil.
func (s *Scope) Written(expr ast.Expr) *Type {
	if expr == nil || !s.reader.enter() {
		return nil
	}
	defer s.reader.leave()
	switch expr := ast.Unparen(expr).(type) {
	case *ast.StarExpr:
		return PointerTo(s.Written(expr.X))
	case *ast.Ellipsis:
		return &Type{Kind: Slice, Elem: s.Written(expr.Elt)}
	case *ast.ArrayType:
		if expr.Len != nil {
			return &Type{Kind: Array, Elem: s.Written(expr.Elt)}
		}
		return &Type{Kind: Slice, Elem: s.Written(expr.Elt)}
	case *ast.MapType:
		return &Type{Kind: Map, Key: s.Written(expr.Key), Elem: s.Written(expr.Value)}
	case *ast.ChanType:
		return &Type{Kind: Chan, Elem: s.Written(expr.Value)}
	case *ast.FuncType:
		return &Type{Kind: Func, syntax: expr, scope: s}
	case *ast.StructType:
		return &Type{Kind: Struct, At: s.Span(expr), Path: s.Decl.Package, syntax: expr, scope: s}
	case *ast.InterfaceType:
		return &Type{Kind: Interface, syntax: expr, scope: s}
	default:
		return s.named(expr)
	}
}

func (s *Scope) named(expr ast.Expr) *Type {
	generic, written := splitInstance(expr)
	if name, ok := generic.(*ast.Ident); ok {
		if t, isBound := s.bound[name.Name]; isBound {
			return t
		}
	}
	return s.typeNamedBy(s.Object(generic), written)
}

// Defined returns a package-level type. Unlike a detached one, it has members.
func (s *Scope) Defined(path, name string) *Type {
	return s.typeNamedBy(s.reader.object(path, name), nil)
}

func (s *Scope) typeNamedBy(o Object, written []ast.Expr) *Type {
	if o.Kind == Builtin {
		return predeclared(o.Name)
	}
	if o.Kind != TypeName && o.Kind != External {
		return nil
	}
	t := &Type{Kind: Named, Path: o.Path, Name: o.Name, Args: s.allWritten(written)}
	var spec *ast.TypeSpec
	switch {
	case o.Local != nil && o.Local.spec == nil:
		return &Type{Kind: TypeParameter, Name: o.Name}
	case o.Local != nil:
		spec, t.scope = o.Local.spec, s
		t.Path, t.At = s.Decl.Package, s.Span(spec.Name)
	case o.Decl != nil:
		t.scope = s.reader.outline(o.Decl)
		spec = t.scope.typeSpec(o.Name)
	}
	if spec == nil {
		return t
	}
	t.scope = t.scope.with(bind(namesOf(spec.TypeParams), t.Args))
	if spec.Assign.IsValid() {
		return t.scope.Written(spec.Type)
	}
	t.syntax = spec.Type
	return t
}

func (s *Scope) allWritten(exprs []ast.Expr) []*Type {
	var all []*Type
	for _, expr := range exprs {
		all = append(all, s.Written(expr))
	}
	return all
}

func namesOf(parameters *ast.FieldList) (names []*ast.Ident) {
	for name := range fieldNames(parameters) {
		names = append(names, name)
	}
	return names
}

// bind pairs type parameters with their arguments. One that has none is unknown.
func bind(names []*ast.Ident, args []*Type) map[string]*Type {
	if len(names) == 0 {
		return nil
	}
	bound := make(map[string]*Type, len(names))
	for i, name := range names {
		if bound[name.Name] = nil; i < len(args) {
			bound[name.Name] = args[i]
		}
	}
	return bound
}

func (s *Scope) typeSpec(name string) *ast.TypeSpec {
	if group, ok := s.Tree().(*ast.GenDecl); ok {
		for _, spec := range group.Specs {
			if spec, ok := spec.(*ast.TypeSpec); ok && spec.Name.Name == name {
				return spec
			}
		}
	}
	return nil
}

func predeclared(name string) *Type {
	object, ok := types.Universe.Lookup(name).(*types.TypeName)
	switch {
	case !ok:
		return nil
	case types.IsInterface(object.Type()):
		return &Type{Kind: Interface}
	}
	return NewBasic(name)
}

// IsType reports whether an expression certainly spells a type, so that to call it is to convert.
func (s *Scope) IsType(expr ast.Expr) bool {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.StarExpr:
		generic, _ := splitInstance(expr.X)
		return s.IsType(expr.X) || s.Object(generic).Kind == External
	case *ast.ArrayType, *ast.MapType, *ast.ChanType, *ast.FuncType, *ast.StructType, *ast.InterfaceType:
		return true
	default:
		generic, _ := splitInstance(expr)
		o := s.Object(generic)
		return o.Kind == TypeName || o.Kind == Builtin && predeclared(o.Name) != nil
	}
}

// Underlying returns what a defined type is defined as, or else t.
func (s *Scope) Underlying(t *Type) *Type {
	if t == nil || t.Kind != Named {
		return t
	}
	if t.under == nil && t.syntax != nil && s.reader.enter() {
		defer s.reader.leave()
		t.under = s.Underlying(t.scope.Written(t.syntax))
	}
	return t.under
}

// Detach returns a copy of a type that knows its underlying types and holds on to no syntax.
func (s *Scope) Detach(t *Type) *Type {
	const mostParts = 32
	parts := 0
	var detach func(*Type) *Type
	detach = func(t *Type) *Type {
		if t == nil || parts == mostParts {
			return nil
		}
		parts++
		copied := &Type{Kind: t.Kind, Path: t.Path, Name: t.Name, At: t.At, Elem: detach(t.Elem), Key: detach(t.Key)}
		if t.Kind == Named {
			copied.under = detach(s.Underlying(t))
		}
		for _, arg := range t.Args {
			copied.Args = append(copied.Args, detach(arg))
		}
		return copied
	}
	return detach(t)
}
