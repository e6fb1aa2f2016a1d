package code

import (
	"go/ast"
	"go/token"
)

var literalTypes = map[token.Token]*Type{
	token.STRING: NewBasic("string"), token.INT: NewBasic("int"), token.FLOAT: NewBasic("float64"), token.CHAR: NewBasic("rune"),
}

var boolType = NewBasic("bool")

// TypeOf returns the type of an expression's value, or of its first.
func (s *Scope) TypeOf(expr ast.Expr) *Type {
	if t, known := s.types[expr]; known {
		return t
	}
	if !s.reader.enter() {
		return nil
	}
	defer s.reader.leave()
	if s.types == nil {
		s.types = map[ast.Expr]*Type{}
	}
	s.types[expr] = nil // for a variable that is defined by itself
	s.types[expr] = s.typeOf(expr)
	return s.types[expr]
}

// Assume gives an expression a type that follows from where it stands, as {…} has in []T{{…}}.
func (s *Scope) Assume(expr ast.Expr, t *Type) {
	if s.types == nil {
		s.types = map[ast.Expr]*Type{}
	}
	s.types[expr] = t
}

func (s *Scope) typeOf(expr ast.Expr) *Type {
	switch expr := expr.(type) {
	case *ast.BasicLit:
		return literalTypes[expr.Kind]
	case *ast.CompositeLit:
		return s.Written(expr.Type)
	case *ast.FuncLit:
		return s.Written(expr.Type)
	case *ast.ParenExpr:
		return s.TypeOf(expr.X)
	case *ast.SliceExpr:
		return s.TypeOf(expr.X)
	case *ast.TypeAssertExpr:
		return s.Written(expr.Type)
	case *ast.StarExpr:
		return s.elemOf(s.TypeOf(expr.X))
	case *ast.IndexExpr:
		return s.elemOf(s.TypeOf(expr.X).Indirect())
	case *ast.CallExpr:
		return s.Result(expr, 0)
	case *ast.Ident:
		return s.typeOfObject(s.Object(expr))
	case *ast.SelectorExpr:
		if o := s.Object(expr); o.Kind != NoObject {
			return s.typeOfObject(o)
		}
		return s.Member(s.TypeOf(expr.X), expr.Sel.Name).Type
	case *ast.UnaryExpr:
		switch expr.Op {
		case token.AND:
			return PointerTo(s.TypeOf(expr.X))
		case token.ARROW:
			return s.elemOf(s.TypeOf(expr.X))
		}
		return s.TypeOf(expr.X)
	case *ast.BinaryExpr:
		if expr.Op.Precedence() <= token.EQL.Precedence() {
			return boolType
		}
		if t := s.TypeOf(expr.Y); t != nil && expr.Op == token.ADD { // the short side of a long sum
			return t
		}
		return s.TypeOf(expr.X)
	}
	return nil
}

func (s *Scope) elemOf(t *Type) *Type {
	if t = s.Underlying(t); t != nil {
		return t.Elem
	}
	return nil
}

func (s *Scope) typeOfObject(o Object) *Type {
	switch {
	case o.Local != nil && o.Kind == Variable:
		if o.Local.Declared != nil || len(o.Local.writes) == 0 {
			return s.Written(o.Local.Declared)
		}
		return s.typeOfWrite(o.Local.writes[0])
	case o.Kind == Variable || o.Kind == Constant:
		definition := s.Definition(o)
		if definition.Declared != nil {
			return definition.Written(definition.Declared)
		}
		return definition.typeOfWrite(definition.Write)
	case o.Kind == Function:
		scope := s.reader.outline(o.Decl)
		if function, ok := scope.Tree().(*ast.FuncDecl); ok {
			return scope.Written(function.Type)
		}
	case o.Kind == Builtin && (o.Name == "true" || o.Name == "false"):
		return boolType
	case o.Kind == Builtin && o.Name == "iota":
		return literalTypes[token.INT]
	}
	return nil
}

func (s *Scope) typeOfWrite(w Write) *Type {
	switch call, isCall := ast.Unparen(w.Value).(*ast.CallExpr); {
	case w.Kind == Ranged:
		over := s.Underlying(s.TypeOf(w.Value).Indirect())
		switch {
		case over == nil || over.Kind == Func:
			return nil
		case w.Index == 1 || over.Kind == Chan:
			return over.Elem
		case over.Kind == Map:
			return over.Key
		}
		return literalTypes[token.INT]
	case w.Kind != Set:
		return nil
	case w.Index == 0:
		return s.TypeOf(w.Value)
	case isCall:
		return s.Result(call, w.Index)
	}
	return boolType
}

// Result returns the type of one of a call's results.
func (s *Scope) Result(call *ast.CallExpr, index int) *Type {
	if s.IsType(call.Fun) {
		return s.Written(call.Fun)
	}
	if o := s.Object(call.Fun); o.Kind == Builtin {
		return s.resultOfBuiltin(o.Name, call.Args)
	}
	function := s.Underlying(s.Callee(call.Fun, call.Args).Type)
	if function == nil {
		return nil
	}
	if index < len(function.results) {
		return function.results[index]
	}
	if signature, ok := function.syntax.(*ast.FuncType); ok {
		for _, field := range fieldNames(signature.Results) {
			if index--; index < 0 {
				return function.scope.Written(field.Type)
			}
		}
	}
	return nil
}

func (s *Scope) resultOfBuiltin(name string, args []ast.Expr) *Type {
	if len(args) == 0 {
		return nil
	}
	switch name {
	case "new":
		if t := s.Written(args[0]); t != nil && t.Elem == nil || s.IsType(args[0]) {
			return PointerTo(t)
		}
		return PointerTo(s.TypeOf(args[0]))
	case "make":
		return s.Written(args[0])
	case "append", "min", "max":
		return s.TypeOf(args[0])
	case "len", "cap", "copy":
		return literalTypes[token.INT]
	}
	return nil
}
