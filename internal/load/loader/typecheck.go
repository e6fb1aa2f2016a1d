package loader

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strconv"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// positions covers every declaration, as they all start at chunkBase. The checker needs a file
// for each position, but nothing that is kept depends on which.
var positions = func() *token.FileSet {
	set := token.NewFileSet()
	set.AddFile("", 1, 2*MaxFileSize)
	return set
}()

// An importer serves packages under made-up paths, so that each file can have its own view.
type importer map[string]*types.Package

func (i importer) Import(path string) (*types.Package, error) { return i[path], nil }

func (i importer) declare(name string, imported *types.Package) ast.Spec {
	path := "import" + strconv.Itoa(len(i))
	i[path] = imported
	return &ast.ImportSpec{Name: ast.NewIdent(name), Path: &ast.BasicLit{Kind: token.STRING, Value: strconv.Quote(path)}}
}

// typeCheck checks a unit's declarations. Errors are expected, as most of the package is absent;
// the compiler and gopls report the real ones.
func typeCheck(u *unit, in inputs, measured *sizer, checkedPackage func(path string) *program.Package) *program.Package {
	own := types.NewPackage(u.path, u.name)
	imports := importer{}
	var files []*ast.File
	var sources []program.Source
	var findings []finding.Finding
	names := 0
	for rest, links, gaps := in.decls, in.links, in.unresolved; len(rest) > 0; {
		f := rest[0].file
		decls := takeWhile(&rest, func(d *decl) bool { return d.file == f })
		fileGaps := takeWhile(&gaps, func(g gap) bool { return g.decl.file == f })
		fileImports, specs := bind(f, takeWhile(&links, func(l link) bool { return l.file == f.path }), fileGaps, imports)
		tree := &ast.File{Name: ast.NewIdent(u.name)}
		if len(specs) > 0 {
			tree.Decls = []ast.Decl{&ast.GenDecl{Tok: token.IMPORT, Specs: specs}}
		}
		tree.Decls = append(tree.Decls, placeholders(fileGaps)...)
		for _, d := range decls {
			context := &program.Context{Chunk: d.chunk, Base: chunkBase, Package: own, Imports: fileImports}
			if d.syntax.decl != nil {
				checked, blamed := measured.withoutTooLarge(d)
				for _, name := range blamed {
					findings = append(findings, finding.Errorf(finding.TooComplex, context.Span(name),
						"written out, %s has more than %d parts or %d levels, so ormls takes it as unknown; hold some of its parts by pointer",
						name.Name, maxParts, maxNesting))
				}
				tree.Decls = append(tree.Decls, checked...)
				sources = append(sources, program.Source{Decl: d.syntax.decl, Broken: d.syntax.problem != nil, Search: d.search, Context: context})
			}
			// Broken code in a function is for gopls to report, unless models are declared there.
			if d.syntax.problem != nil && (d.kind != token.FUNC && d.kind != token.VAR || hasTag(d.chunk.Text)) {
				findings = append(findings, *d.syntax.problem)
			}
			for _, g := range takeWhile(&fileGaps, func(g gap) bool { return g.decl == d }) {
				findings = append(findings, finding.Hintf(finding.UnresolvedType, context.Span(g.at),
					"type %s is unknown, so its field is not checked and the preview cannot be exact: %s", context.Span(g.at).Text(), g.cause))
			}
			names += len(d.chunk.Text) / 48
		}
		files = append(files, tree)
	}
	info := &types.Info{Defs: make(map[*ast.Ident]types.Object, names)}
	if err := runChecker(own, files, imports, info); err != nil && len(in.decls) > 0 {
		keyword := source.Span{Chunk: in.decls[0].chunk, End: len(word(in.decls[0].chunk.Text, 0))}
		findings = append(findings, finding.Errorf(finding.TooComplex, keyword, "package %s cannot be read: %v", u.name, err))
		sources = nil
	}
	builder := program.Builder{Types: own, Defs: info.Defs, Sources: sources, Imported: func(p *types.Package) *program.Package {
		if p == nil {
			return nil
		}
		return checkedPackage(p.Path())
	}}
	pkg := builder.Build()
	pkg.Workspace, pkg.Findings = u.dir.inWorkspace(), findings
	return pkg
}

// runChecker fails only if go/types panics, which it can on the trees of broken code.
func runChecker(own *types.Package, files []*ast.File, imports importer, info *types.Info) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			own.MarkComplete()
			err = fmt.Errorf("%v", cause)
		}
	}()
	config := &types.Config{Importer: imports, Error: func(error) {}, DisableUnusedImportCheck: true}
	_ = types.NewChecker(config, positions, own, info).Files(files)
	return nil
}

func takeWhile[T any](list *[]T, keep func(T) bool) []T {
	n := 0
	for n < len(*list) && keep((*list)[n]) {
		n++
	}
	taken := (*list)[:n]
	*list = (*list)[n:]
	return taken
}

// placeholders declares the package's unresolved names with an invalid underlying type: otherwise
// orm.Mapped[Missing] would be invalid as a whole, and no longer a column.
func placeholders(gaps []gap) []ast.Decl {
	var decls []ast.Decl
	for _, g := range gaps {
		if g.qualifier == "" {
			spec := &ast.TypeSpec{Name: &ast.Ident{NamePos: chunkBase, Name: g.name}, Type: &ast.BadExpr{}}
			decls = append(decls, &ast.GenDecl{Tok: token.TYPE, Specs: []ast.Spec{spec}})
		}
	}
	return decls
}

// bind returns a file's imports, with placeholders for the names that they lack.
func bind(f *file, links []link, gaps []gap, imports importer) (*program.Imports, []ast.Spec) {
	bound := &program.Imports{Named: make(map[string]*types.Package, len(f.imports))}
	var specs []ast.Spec
	for _, l := range links {
		switch {
		case l.target == nil:
		case l.dot:
			bound.Dot = append(bound.Dot, l.target.Types)
			specs = append(specs, imports.declare(".", l.target.Types))
		default:
			bound.Named[l.qualifier] = l.target.Types
		}
	}
	views := map[string]*types.Package{}
	for _, g := range gaps {
		if g.qualifier == "" {
			continue
		}
		if views[g.qualifier] == nil {
			views[g.qualifier] = viewOf(bound.Named[g.qualifier], g.qualifier)
			specs = append(specs, imports.declare(g.qualifier, views[g.qualifier]))
		}
		name := types.NewTypeName(chunkBase, views[g.qualifier], g.name, nil)
		types.NewNamed(name, types.Typ[types.Invalid], nil)
		views[g.qualifier].Scope().Insert(name)
	}
	for _, l := range links {
		if l.target != nil && !l.dot && views[l.qualifier] == nil {
			specs = append(specs, imports.declare(l.qualifier, l.target.Types))
		}
	}
	for _, spec := range f.imports {
		if name := spec.likelyName(); bound.Named[name] == nil && name != "." {
			bound.Named[name] = types.NewPackage(spec.path, name)
		}
	}
	return bound, specs
}

// viewOf returns a package with the same objects, to which placeholders can be added without
// touching the real one and all that depends on it.
func viewOf(real *types.Package, qualifier string) *types.Package {
	if real == nil {
		real = types.NewPackage(qualifier, qualifier)
	}
	view := types.NewPackage(real.Path(), real.Name())
	for _, name := range real.Scope().Names() {
		view.Scope().Insert(real.Scope().Lookup(name))
	}
	view.MarkComplete()
	return view
}
