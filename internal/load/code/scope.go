package code

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"

	"github.com/ormls/ormls/internal/source"
)

// A Scope gives meaning to the names in one declaration.
type Scope struct {
	Decl *Decl

	reader *Reader
	syntax *syntax
	bound  map[string]*Type // type arguments, by the name of the parameter
	types  map[ast.Expr]*Type
}

// Open returns the scope of a whole declaration.
func (r *Reader) Open(d *Decl) *Scope { return &Scope{Decl: d, reader: r, syntax: d.parsed()} }

// outline returns the scope of a declaration without its body.
func (r *Reader) outline(d *Decl) *Scope {
	if r.scopes[d] == nil {
		r.scopes[d] = &Scope{Decl: d, reader: r, syntax: d.signature()}
	}
	return r.scopes[d]
}

// with returns the scope as it is when its type parameters have arguments.
func (s *Scope) with(bound map[string]*Type) *Scope {
	if len(bound) == 0 {
		return s
	}
	return &Scope{Decl: s.Decl, reader: s.reader, syntax: s.syntax, bound: bound}
}

// Tree returns the declaration's syntax, or nil.
func (s *Scope) Tree() ast.Decl { return s.syntax.tree }

// Span returns where a node of the declaration was written.
func (s *Scope) Span(node ast.Node) source.Span {
	size := len(s.Decl.Chunk.Text)
	start := min(s.syntax.offset(node.Pos()), size)
	return source.Span{Chunk: s.Decl.Chunk, Start: start, End: min(max(s.syntax.offset(node.End()), start), size)}
}

// An ObjectKind is what a name stands for.
type ObjectKind uint8

// The kinds of object.
const (
	NoObject ObjectKind = iota
	Variable
	Constant
	Function
	TypeName
	Builtin  // any predeclared name
	Package  // an import
	External // a name in a package that is not read
)

// An Object is what a name, or a qualified name, stands for.
type Object struct {
	Kind       ObjectKind
	Path, Name string
	Local      *Local // nil at the package level
	Decl       *Decl  // nil inside a function
}

// Object resolves name or pkg.Name. Any other expression has none.
func (s *Scope) Object(expr ast.Expr) Object {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.Ident:
		if l := s.syntax.local(expr); l != nil {
			return Object{Kind: l.Kind, Name: expr.Name, Local: l}
		}
		return s.global(expr.Name)
	case *ast.SelectorExpr:
		if qualifier, ok := expr.X.(*ast.Ident); ok && s.syntax.local(qualifier) == nil {
			if path := s.imported(qualifier.Name); path != "" {
				return s.reader.object(path, expr.Sel.Name)
			}
		}
	}
	return Object{}
}

// Local returns what a name stands for inside a function, or nil. It reads no other declaration.
func (s *Scope) Local(name *ast.Ident) *Local { return s.syntax.local(name) }

// Qualifier returns the import path of pkg.Name, or "". It reads no other declaration.
func (s *Scope) Qualifier(expr ast.Expr) string {
	if selector, ok := expr.(*ast.SelectorExpr); ok {
		if qualifier, ok := selector.X.(*ast.Ident); ok && s.imported(qualifier.Name) != "" && s.syntax.local(qualifier) == nil {
			return s.imported(qualifier.Name)
		}
	}
	return ""
}

func (s *Scope) imported(name string) string {
	for _, spec := range s.Decl.Imports {
		if spec.Name == name {
			return spec.Path
		}
	}
	return ""
}

func (s *Scope) global(name string) Object {
	if path := s.imported(name); path != "" {
		return Object{Kind: Package, Path: path}
	}
	if own := s.reader.object(s.Decl.Package, name); own.Decl != nil {
		return own
	}
	if types.Universe.Lookup(name) != nil {
		return Object{Kind: Builtin, Name: name}
	}
	var unread Object
	for _, spec := range s.Decl.Imports {
		if spec.Name == "." && token.IsExported(name) {
			if found := s.reader.object(spec.Path, name); found.Decl != nil {
				return found
			} else if unread.Kind == NoObject || s.reader.index.library.Describes(spec.Path) {
				unread = found
			}
		}
	}
	return unread
}

var kindByInitial = [256]ObjectKind{'v': Variable, 'c': Constant, 'f': Function, 't': TypeName}

func (r *Reader) object(path, name string) Object {
	o := Object{Kind: External, Path: path, Name: name, Decl: r.lookUp(path, "", name)}
	if o.Decl != nil {
		o.Kind = kindByInitial[o.Decl.Chunk.Text[0]]
	}
	return o
}

// A Definition is how a package-level constant or variable is declared.
type Definition struct {
	*Scope
	Declared ast.Expr // its type as written, or nil
	Write             // of the kind Set when it has a value
	Iota     int
}

// Definition returns the declaration of a package-level constant or variable.
func (s *Scope) Definition(o Object) Definition {
	found := Definition{Scope: s.reader.outline(o.Decl)}
	group, ok := found.Tree().(*ast.GenDecl)
	if !ok {
		return found
	}
	var last *ast.ValueSpec // a constant with no value repeats the one before
	for i, spec := range group.Specs {
		spec, ok := spec.(*ast.ValueSpec)
		if !ok {
			continue
		}
		if last == nil || len(spec.Values) > 0 || group.Tok == token.VAR {
			last = spec
		}
		for j, name := range spec.Names {
			if name.Name == o.Name {
				found.Declared, found.Write, found.Iota = last.Type, assigned(last.Values, len(spec.Names), j), i
				return found
			}
		}
	}
	return found
}

// fieldNames yields the names of a list of parameters or fields, with "_" for one that has none.
func fieldNames(list *ast.FieldList) iter.Seq2[*ast.Ident, *ast.Field] {
	return func(yield func(*ast.Ident, *ast.Field) bool) {
		if list == nil {
			return
		}
		for _, field := range list.List {
			if len(field.Names) == 0 && !yield(blank, field) {
				return
			}
			for _, name := range field.Names {
				if !yield(name, field) {
					return
				}
			}
		}
	}
}

var blank = ast.NewIdent("_")

// splitInstance splits X[A, B]. Any other expression has no arguments.
func splitInstance(expr ast.Expr) (generic ast.Expr, args []ast.Expr) {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.IndexExpr:
		return expr.X, []ast.Expr{expr.Index}
	case *ast.IndexListExpr:
		return expr.X, expr.Indices
	default:
		return expr, nil
	}
}

// receiverParameters returns the K and V of *T[K, V].
func receiverParameters(receiver ast.Expr) []*ast.Ident {
	if pointer, ok := ast.Unparen(receiver).(*ast.StarExpr); ok {
		receiver = pointer.X
	}
	var names []*ast.Ident
	_, args := splitInstance(receiver)
	for _, arg := range args {
		if name, ok := arg.(*ast.Ident); ok {
			names = append(names, name)
		}
	}
	return names
}
