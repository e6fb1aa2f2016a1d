package analysis

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

const (
	packageClause = "package p;"
	typeKeyword   = "type "
)

// imported collects the types of other packages that the readers may come to.
type imported struct {
	own   *ownPackage
	facts map[*types.TypeName]*typeFact // nil for a type that has none
	seen  map[types.Type]bool
}

// importedTypes returns the models of the imports, and every type that these or the package's own
// types are built from.
func importedTypes(own *ownPackage, built *program.Package, handed []types.Type) map[*types.TypeName]*typeFact {
	in := &imported{own, map[*types.TypeName]*typeFact{}, map[types.Type]bool{}}
	for _, f := range own.AllObjectFacts() {
		if fact, ok := f.Fact.(*typeFact); ok && fact.Workspace {
			in.reach(f.Object.Type())
		}
	}
	for _, decl := range built.Decls {
		in.reach(decl.Object.Type())
	}
	for _, t := range handed {
		in.reach(t)
	}
	return in.facts
}

func (in *imported) reach(t types.Type) {
	if t = types.Unalias(t); t == nil || in.seen[t] {
		return
	}
	in.seen[t] = true
	switch t := t.(type) {
	case *types.Named:
		if name, fact := t.Obj(), new(typeFact); name.Pkg() != nil && name.Pkg() != in.own.Pkg {
			if in.facts[name] = nil; in.own.ImportObjectFact(name, fact) {
				in.facts[name] = fact
			}
		}
		for argument := range t.TypeArgs().Types() {
			in.reach(argument)
		}
		in.reach(t.Origin().Underlying()) // instances may have no end
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() || field.Embedded() || field.Name() == "_" || field.Pkg() == in.own.Pkg {
				in.reach(field.Type())
			}
		}
	case *types.Map:
		in.reach(t.Key())
		in.reach(t.Elem())
	case interface{ Elem() types.Type }:
		in.reach(t.Elem())
	}
}

// importedPackages gives the imported types their source again, and says where each chunk is from.
func importedPackages(facts map[*types.TypeName]*typeFact) ([]*program.Package, map[*source.Chunk]*typeFact) {
	byPackage := map[*types.Package][]*types.TypeName{}
	for name, fact := range facts {
		if byPackage[name.Pkg()] = append(byPackage[name.Pkg()], name); fact == nil {
			facts[name] = &typeFact{Text: standIn(name)}
		}
	}
	var packages []*program.Package
	origins := map[*source.Chunk]*typeFact{}
	for pkg, names := range byPackage {
		slices.SortFunc(names, func(x, y *types.TypeName) int {
			a, b := facts[x], facts[y]
			return cmp.Or(cmp.Compare(a.Path, b.Path), a.Line-b.Line, a.Column-b.Column, cmp.Compare(x.Name(), y.Name()))
		})
		builder := program.Builder{Types: pkg, Defs: map[*ast.Ident]types.Object{}}
		for _, name := range names {
			chunk := &source.Chunk{Path: facts[name].Path, Text: typeKeyword + facts[name].Text, Test: facts[name].Test}
			if decl, err := parseDeclaration(chunk.Text); err == nil && define(builder.Defs, decl, name) {
				context := &program.Context{Chunk: chunk, Base: decl.Pos(), Package: pkg, Imports: &program.Imports{}}
				builder.Sources, origins[chunk] = append(builder.Sources, program.Source{Decl: decl, Context: context}), facts[name]
			}
		}
		built := builder.Build()
		for _, decl := range built.Decls {
			built.Workspace = built.Workspace || facts[decl.Object].Workspace
			for _, value := range facts[decl.Object].Labels {
				built.AddLabel(decl.Object, program.Label{Value: value, Span: decl.Name})
			}
		}
		packages = append(packages, built)
	}
	return packages, origins
}

// standIn returns a declaration with the names that a type and its fields have.
func standIn(name *types.TypeName) string {
	fields, ok := name.Type().Underlying().(*types.Struct)
	if !ok {
		return name.Name() + " _"
	}
	var text strings.Builder
	for field := range fields.Fields() {
		if text.WriteString("\n" + field.Name()); !field.Embedded() {
			text.WriteString(" _")
		}
	}
	return name.Name() + " struct {" + text.String() + "\n}"
}

func parseDeclaration(text string) (ast.Decl, error) {
	tree, err := parser.ParseFile(token.NewFileSet(), "", packageClause+text, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	return tree.Decls[0], nil
}

// define ties the names in a type's declaration to the objects that the driver has for them.
func define(defs map[*ast.Ident]types.Object, decl ast.Decl, name *types.TypeName) bool {
	group, ok := decl.(*ast.GenDecl)
	if !ok || len(group.Specs) != 1 {
		return false
	}
	spec, ok := group.Specs[0].(*ast.TypeSpec)
	if ok {
		defs[spec.Name] = name
		defineFields(defs, spec.Type, name.Type().Underlying())
	}
	return ok
}

func defineFields(defs map[*ast.Ident]types.Object, expr ast.Expr, t types.Type) {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.StarExpr:
		if pointer, ok := t.(*types.Pointer); ok {
			defineFields(defs, expr.X, pointer.Elem())
		}
	case *ast.StructType:
		fields, ok := t.(*types.Struct)
		if !ok || fields.NumFields() != expr.Fields.NumFields() {
			return
		}
		i := 0
		for _, field := range expr.Fields.List {
			for _, name := range program.FieldNames(field) {
				defs[name] = fields.Field(i)
				defineFields(defs, field.Type, fields.Field(i).Type())
				i++
			}
		}
	}
}
