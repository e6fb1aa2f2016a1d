package program

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/memo"
)

// A Source is one top-level declaration.
type Source struct {
	Decl   ast.Decl
	Broken bool      // it had a syntax error
	Search bool      // look inside it for local types and structs with no name
	Above  Directive // in the comments before it
	*Context
}

// A Builder makes a Package from the declarations that were type-checked, in source order.
type Builder struct {
	Types   *types.Package
	Names   *types.Package // see Package; nil for Types
	Defs    map[*ast.Ident]types.Object
	Sources []Source

	// Earlier is a version of the package that has the Kept declarations, which are not among Sources, or
	// nil. Order then has the position of every declaration.
	Earlier *Package
	Kept    map[*source.Chunk]bool
	Order   map[*source.Chunk]int

	pkg *Package
}

// NewPackage returns a package of which only the types are known so far.
func NewPackage(of *types.Package) *Package {
	return &Package{
		Types: of, Names: of, memos: map[*source.Chunk]*memo.Table{},
		types: map[*types.TypeName]*TypeDecl{}, fields: map[*types.Var]*Field{},
		labels: map[*types.TypeName][]Label{}, funcs: map[*types.Func]*Func{}, vars: map[*types.Var]*Var{},
	}
}

// AddLabel adds a label that is known without the source of its constant.
func (p *Package) AddLabel(name *types.TypeName, label Label) {
	p.labels[name] = append(p.labels[name], label)
}

// Build returns the package.
func (b *Builder) Build() *Package {
	b.pkg = NewPackage(b.Types)
	if b.pkg.Names = cmp.Or(b.Names, b.Types); b.Earlier != nil {
		b.pkg.keep(b.Earlier, func(chunk *source.Chunk) bool { return b.Kept[chunk] })
		defer b.pkg.putInOrder(b.Order)
	}
	for _, s := range b.Sources {
		b.pkg.memos[s.Chunk] = new(memo.Table)
		switch decl := s.Decl.(type) {
		case *ast.FuncDecl:
			if function, ok := b.Defs[decl.Name].(*types.Func); ok {
				b.pkg.funcs[function] = &Func{decl, s.Context}
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				b.addSpec(s, spec)
			}
		}
		if s.Search {
			for _, spec := range LocalTypes(s.Decl) {
				b.addType(s, spec, true)
			}
			for _, body := range UnnamedStructs(s.Decl) {
				b.addUnnamed(s, body)
			}
		}
	}
	b.pkg.dropRepeatedLabels()
	return b.pkg
}

func (b *Builder) addSpec(s Source, spec ast.Spec) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		b.addType(s, spec, false)
	case *ast.ValueSpec:
		for i, name := range spec.Names {
			switch object := b.Defs[name].(type) {
			case *types.Const:
				named, ok := types.Unalias(object.Type()).(*types.Named)
				if ok && named.Obj().Pkg() == b.Types && object.Val().Kind() == constant.String && !s.Chunk.Test && name.Name != "_" {
					b.pkg.labels[named.Obj()] = append(b.pkg.labels[named.Obj()], Label{constant.StringVal(object.Val()), s.Span(name)})
				}
			case *types.Var:
				variable := &Var{Context: s.Context}
				if len(spec.Values) == len(spec.Names) {
					variable.Value = spec.Values[i]
				}
				b.pkg.vars[object] = variable
			}
		}
	}
}

func (p *Package) dropRepeatedLabels() {
	for name, labels := range p.labels {
		seen, distinct := map[string]bool{}, []Label(nil)
		for _, label := range labels {
			if !seen[label.Value] {
				seen[label.Value], distinct = true, append(distinct, label)
			}
		}
		p.labels[name] = distinct
	}
}

func (b *Builder) addType(s Source, spec *ast.TypeSpec, local bool) {
	object, ok := b.Defs[spec.Name].(*types.TypeName)
	if !ok || object.Type() == nil || object.Name() == "_" {
		return
	}
	decl := &TypeDecl{Object: object, Span: s.Span(spec), Name: s.Span(spec.Name), Local: local, Broken: s.Broken}
	if body, ok := ast.Unparen(spec.Type).(*ast.StructType); ok {
		decl.Body = s.Span(body.Fields)
	} else if !local {
		decl.Origin, _ = s.Lookup(BareType(spec.Type)).(*types.TypeName)
	}
	if decl.Directive = DirectiveOf(s.Chunk.Text, decl.Span.Start, decl.Span.End); decl.Directive == (Directive{}) && !local {
		decl.Directive = s.Above
	}
	b.pkg.Decls, b.pkg.types[object] = append(b.pkg.Decls, decl), decl
	b.addFields(s, spec.Type)
}

func (b *Builder) addFields(s Source, expr ast.Expr) {
	switch expr := expr.(type) {
	case *ast.StructType:
		places := make([]Field, 0, expr.Fields.NumFields())
		for _, field := range expr.Fields.List {
			for _, name := range FieldNames(field) {
				if variable, ok := b.Defs[name].(*types.Var); ok {
					place := Field{Span: s.Span(field), Name: s.Span(name), Type: s.Span(field.Type)}
					if field.Tag != nil {
						place.Tag = s.Span(field.Tag)
					}
					places = append(places, place)
					b.pkg.fields[variable] = &places[len(places)-1]
				}
			}
			b.addFields(s, field.Type)
		}
	case *ast.Ident, *ast.SelectorExpr:
	default:
		ast.Inspect(expr, func(node ast.Node) bool {
			inner, ok := node.(*ast.StructType)
			if ok {
				b.addFields(s, inner)
			}
			return !ok
		})
	}
}

// FieldNames returns the names of a struct field; for an embedded one, that of its type, which may be nil.
func FieldNames(field *ast.Field) []*ast.Ident {
	if len(field.Names) == 0 {
		return []*ast.Ident{typeName(field.Type)}
	}
	return field.Names
}

// typeName returns T of *pkg.T[A], or nil.
func typeName(expr ast.Expr) *ast.Ident {
	switch expr := BareType(expr).(type) {
	case *ast.Ident:
		return expr
	case *ast.SelectorExpr:
		return expr.Sel
	}
	return nil
}

// BareType strips parentheses, pointers and type arguments from a type expression.
func BareType(expr ast.Expr) ast.Expr {
	for {
		switch outer := expr.(type) {
		case *ast.ParenExpr:
			expr = outer.X
		case *ast.StarExpr:
			expr = outer.X
		case *ast.IndexExpr:
			expr = outer.X
		case *ast.IndexListExpr:
			expr = outer.X
		default:
			return expr
		}
	}
}

// LocalTypes returns the types that are declared in the function bodies of a declaration.
func LocalTypes(decl ast.Decl) []*ast.TypeSpec {
	var specs []*ast.TypeSpec
	ast.Inspect(decl, func(node ast.Node) bool {
		if statement, ok := node.(*ast.DeclStmt); ok {
			if group, ok := statement.Decl.(*ast.GenDecl); ok && group.Tok == token.TYPE {
				for _, spec := range group.Specs {
					if spec, ok := spec.(*ast.TypeSpec); ok {
						specs = append(specs, spec)
					}
				}
			}
		}
		return true
	})
	return specs
}
