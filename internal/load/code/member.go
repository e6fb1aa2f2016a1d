package code

import (
	"go/ast"
)

// A Member is a field or a method.
type Member struct {
	Type  *Type
	Owner *Type // that declares it, perhaps deep within what the type embeds; nil when there is no such member
	Decl  *Decl // of a method that is not an interface's
}

// Member finds a field or a method of a type, as a selector does.
func (s *Scope) Member(t *Type, name string) Member {
	const most = 64
	queue := append(make([]*Type, 0, 4), t)
	for i := 0; i < len(queue) && i < most; i++ {
		owner := queue[i].Indirect()
		if owner == nil {
			continue
		}
		if found := s.method(owner, name); found.Owner != nil {
			return found
		}
		under := s.Underlying(owner)
		fields := fieldsOf(under)
		for declared, field := range fieldNames(fields) {
			if declared.Name == name || len(field.Names) == 0 && under.Kind == Struct && embeddedName(field.Type) == name {
				return Member{Type: under.scope.Written(field.Type), Owner: owner}
			}
		}
		for _, field := range fieldNames(fields) {
			if len(field.Names) == 0 {
				queue = append(queue, under.scope.Written(field.Type))
			}
		}
	}
	return Member{}
}

func (s *Scope) method(owner *Type, name string) Member {
	if owner.Kind != Named || owner.At.Valid() {
		return Member{}
	}
	if library := s.reader.index.library; library.Describes(owner.Path) {
		if t := library.Member(owner, name); t != nil {
			return Member{Type: t, Owner: owner}
		}
	} else if d := s.reader.lookUp(owner.Path, owner.Name, name); d != nil {
		scope := s.reader.outline(d)
		if function, ok := scope.Tree().(*ast.FuncDecl); ok && function.Recv.NumFields() == 1 {
			scope = scope.with(bind(receiverParameters(function.Recv.List[0].Type), owner.Args))
			return Member{Type: scope.Written(function.Type), Owner: owner, Decl: d}
		}
	}
	return Member{}
}

func fieldsOf(t *Type) *ast.FieldList {
	if t != nil {
		switch syntax := t.syntax.(type) {
		case *ast.StructType:
			return syntax.Fields
		case *ast.InterfaceType:
			return syntax.Methods
		}
	}
	return nil
}

func embeddedName(expr ast.Expr) string {
	if pointer, ok := expr.(*ast.StarExpr); ok {
		expr = pointer.X
	}
	switch generic, _ := splitInstance(expr); generic := generic.(type) {
	case *ast.Ident:
		return generic.Name
	case *ast.SelectorExpr:
		return generic.Sel.Name
	}
	return ""
}

// FieldName returns the name of a struct's field at a position, or "".
func (s *Scope) FieldName(t *Type, position int) string {
	for name, field := range fieldNames(fieldsOf(s.Underlying(t))) {
		if position--; position < 0 && len(field.Names) == 0 {
			return embeddedName(field.Type)
		} else if position < 0 {
			return name.Name
		}
	}
	return ""
}

// MayImplement reports whether the type that a method belongs to has a member for each method that an
// interface lists itself.
func (s *Scope) MayImplement(method *Decl, contract *Type) bool {
	under := s.Underlying(contract)
	if method.Receiver == "" || under == nil || under.Kind != Interface {
		return false
	}
	receiver := s.reader.outline(method).Written(ast.NewIdent(method.Receiver))
	for name, field := range fieldNames(fieldsOf(under)) {
		if len(field.Names) > 0 && s.Member(receiver, name.Name).Owner == nil {
			return false
		}
	}
	return true
}

// A Callee is the function or method that an expression names.
type Callee struct {
	Member
	Receiver ast.Expr // of a method
	Object   Object   // of a function

	// TypeArgs has the arguments of its own type parameters and of its receiver's, as far as they can be told.
	TypeArgs map[string]*Type
}

// Callee resolves a function's expression. The arguments of a call, if any, serve to infer type arguments.
func (s *Scope) Callee(function ast.Expr, args []ast.Expr) Callee {
	generic, written := splitInstance(function)
	c := Callee{Object: s.Object(generic)}
	selector, isSelector := generic.(*ast.SelectorExpr)
	switch library := s.reader.index.library; {
	case c.Object.Kind == Function:
		c.Decl, c.Type = c.Object.Decl, s.TypeOf(generic)
	case c.Object.Kind == External && library.Describes(c.Object.Path):
		c.Type = library.Member(NewNamed(c.Object.Path, "", s.allWritten(written)...), c.Object.Name)
	case c.Object.Kind == NoObject && isSelector && written == nil:
		c.Member, c.Receiver = s.Member(s.TypeOf(selector.X), selector.Sel.Name), selector.X
	default:
		c.Type = s.TypeOf(function)
	}
	if c.Decl == nil || c.Type == nil {
		return c
	}
	c.TypeArgs = c.Type.scope.bound
	if signature, ok := c.Type.syntax.(*ast.FuncType); ok && signature.TypeParams != nil {
		c.TypeArgs = s.infer(signature, written, args)
		c.Type = c.Type.scope.with(c.TypeArgs).Written(signature)
	}
	return c
}

func (s *Scope) infer(signature *ast.FuncType, written, args []ast.Expr) map[string]*Type {
	bound := bind(namesOf(signature.TypeParams), s.allWritten(written))
	var unify func(ast.Expr, func() *Type)
	unify = func(parameter ast.Expr, actual func() *Type) {
		elem := func() *Type { return s.elemOf(actual()) }
		switch parameter := parameter.(type) {
		case *ast.Ident:
			if known, isParameter := bound[parameter.Name]; isParameter && known == nil {
				bound[parameter.Name] = actual()
			}
		case *ast.StarExpr:
			unify(parameter.X, elem)
		case *ast.ArrayType:
			unify(parameter.Elt, elem)
		case *ast.Ellipsis:
			unify(parameter.Elt, actual)
		}
	}
	for _, field := range fieldNames(signature.Params) {
		if len(args) > 0 {
			arg := args[0]
			args = args[1:]
			unify(field.Type, func() *Type { return s.TypeOf(arg) })
		}
	}
	return bound
}

// Enter returns the scope of a callee's body, which has the type arguments of the call.
func (s *Scope) Enter(c Callee) *Scope { return s.reader.Open(c.Decl).with(c.TypeArgs) }
