package loader

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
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

// typeCheck checks a unit's declarations, except those that a revision, which may be nil,
// keeps. Errors are expected, as most of the package is absent; the compiler and gopls report the real ones.
func typeCheck(u *unit, in inputs, revised *revision, done map[string]*checked) *checked {
	next := &checked{inputs: in, sizes: make(map[string]nameSize, len(in.decls))}
	builder := program.Builder{Types: types.NewPackage(u.path, u.name), Names: types.NewPackage(u.path, u.name)}
	if revised != nil {
		next.keep(revised.earlier, revised.kept, &builder)
	}
	isKept := func(d *decl) bool { return revised != nil && revised.kept[d] }
	outdated := slices.DeleteFunc(slices.Clone(in.decls), isKept)
	measured := measure(outdated, next.sizes, u.importedSizes(done))
	var relinked relinking
	if revised != nil && measured.allValid() {
		relinked = newRelinking(revised.earlier.pkg.Names.Scope(), outdated, revised.changed)
	}
	imports := importer{}
	var files []*ast.File
	var findings []finding.Finding
	names := 0
	for rest, links, gaps := in.decls, in.links, in.unresolved; len(rest) > 0; {
		f := rest[0].file
		decls := takeWhile(&rest, func(d *decl) bool { return d.file == f })
		fileGaps := takeWhile(&gaps, func(g gap) bool { return g.decl.file == f })
		fileLinks := takeWhile(&links, func(l link) bool { return l.file == f.path })
		if revised != nil {
			fileGaps = slices.DeleteFunc(slices.Clone(fileGaps), func(g gap) bool { return isKept(g.decl) })
			if decls = slices.DeleteFunc(slices.Clone(decls), isKept); len(decls) == 0 {
				continue
			}
		}
		fileImports, specs := bind(f, fileLinks, fileGaps, imports)
		tree := &ast.File{Name: ast.NewIdent(u.name)}
		if len(specs) > 0 {
			tree.Decls = []ast.Decl{&ast.GenDecl{Tok: token.IMPORT, Specs: specs}}
		}
		tree.Decls = append(tree.Decls, placeholders(fileGaps)...)
		for _, d := range decls {
			context := &program.Context{Chunk: d.chunk, Base: chunkBase, Package: builder.Names, Imports: fileImports}
			if d.syntax.decl != nil {
				checked, blamed := measured.withoutTooLarge(d)
				for _, name := range blamed {
					findings = append(findings, finding.Errorf(finding.TooComplex, context.Span(name),
						"written out, %s has more than %d parts or %d levels, so ormls takes it as unknown; hold some of its parts by pointer",
						name.Name, maxParts, maxNesting))
				}
				if !relinked.decls[d] {
					tree.Decls = append(tree.Decls, checked...)
				}
				builder.Sources = append(builder.Sources,
					program.Source{Decl: d.syntax.decl, Broken: d.syntax.problem != nil, Search: d.search, Above: d.above, Context: context})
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
	relinked.declare(builder.Types)
	err := runChecker(builder.Types, files, imports, info)
	if copyObjects(builder.Types, builder.Names); err == nil {
		relinked.finish(outdated, builder.Names.Scope(), info.Defs)
	} else if len(in.decls) > 0 {
		keyword := source.Span{Chunk: in.decls[0].chunk, End: len(word(in.decls[0].chunk.Text, 0))}
		findings = append(findings, finding.Errorf(finding.TooComplex, keyword, "package %s cannot be read: %v", u.name, err))
		builder.Sources, next.revisions = nil, maxRevisions
	}
	builder.Names.MarkComplete()
	builder.Types.SetImports(in.imported())
	builder.Defs = info.Defs
	next.pkg = builder.Build()
	next.pkg.Workspace, next.pkg.Findings = u.dir.inWorkspace(), append(next.pkg.Findings, findings...)
	return next
}

// keep sets a builder up to check only what is not kept. Readers tell a package by the Pkg of its objects,
// so the new ones are declared in the same types.Package, whose scope is emptied and put inside one with the kept ones.
func (next *checked) keep(earlier *checked, kept map[*decl]bool, builder *program.Builder) {
	next.revisions, builder.Types, builder.Earlier = earlier.revisions+1, earlier.pkg.Types, earlier.pkg
	builder.Order, builder.Kept = make(map[*source.Chunk]int, len(next.decls)), make(map[*source.Chunk]bool, len(kept))
	for i, d := range next.decls {
		if builder.Order[d.chunk] = i; !kept[d] {
			continue
		}
		builder.Kept[d.chunk] = true
		for _, name := range d.declares() {
			if object := earlier.pkg.Names.Scope().Lookup(name); object != nil {
				builder.Names.Scope().Insert(object)
			}
			if size, ok := earlier.sizes[name]; ok {
				next.sizes[name] = size
			}
		}
	}
	*builder.Types.Scope() = *types.NewScope(builder.Names.Scope(), token.NoPos, token.NoPos, "")
}

func copyObjects(from, to *types.Package) {
	for _, name := range from.Scope().Names() {
		to.Scope().Insert(from.Scope().Lookup(name))
	}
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
			bound.Dot = append(bound.Dot, l.target.Names)
			specs = append(specs, imports.declare(".", l.target.Names))
		default:
			bound.Named[l.qualifier] = l.target.Names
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
			specs = append(specs, imports.declare(l.qualifier, l.target.Names))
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
	copyObjects(real, view)
	view.MarkComplete()
	return view
}
