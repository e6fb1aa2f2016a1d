package analysis

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

// An ownPackage is the package of a pass, cut into declarations as the loader would cut it.
type ownPackage struct {
	*analysis.Pass
	workspace bool // the user's own code, not a dependency
	files     []ownFile
	sources   []program.Source
}

type ownFile struct {
	positions *token.File
	layout    *source.Layout
}

func readPackage(pass *analysis.Pass) (*ownPackage, error) {
	p := &ownPackage{Pass: pass}
	trees := slices.DeleteFunc(slices.Clone(pass.Files), func(tree *ast.File) bool { return pass.Fset.File(tree.FileStart) == nil })
	name := func(tree *ast.File) string { return pass.Fset.File(tree.FileStart).Name() }
	slices.SortFunc(trees, func(a, b *ast.File) int { return cmp.Compare(name(a), name(b)) })
	for i, tree := range trees {
		path, err := filepath.Abs(name(tree))
		if err != nil {
			return nil, err
		}
		if i == 0 {
			if isStandard(pass.Pkg.Path(), filepath.Dir(path)) && !describedStandard[pass.Pkg.Path()] {
				return p, nil
			}
			p.workspace = !describedStandard[pass.Pkg.Path()] && (pass.Module == nil || pass.Module.Version == "")
		}
		read := pass.ReadFile
		if read == nil {
			read = os.ReadFile
		}
		// What cgo made of a file may be gone, or not be the driver's to read.
		if text, err := read(name(tree)); err == nil && len(text) == pass.Fset.File(tree.FileStart).Size() {
			p.addFile(tree, source.NewFile(path, string(text)))
		}
	}
	return p, nil
}

// describedStandard are the standard packages whose methods tell an ORM about a column.
var describedStandard = map[string]bool{"database/sql": true}

func isStandard(path, dir string) bool {
	root, ok := strings.CutSuffix(dir, filepath.FromSlash("/src/"+path))
	if ok {
		_, err := os.Stat(filepath.Join(root, "src", "runtime"))
		return err == nil
	}
	return false
}

func (p *ownPackage) addFile(tree *ast.File, file *source.File) {
	positions := p.Fset.File(tree.FileStart)
	layout := source.NewLayout(file, p.workspace && !ast.IsGenerated(tree) && len(file.Text) <= loader.MaxFileSize)
	imports := p.importsOf(tree)
	for _, decl := range tree.Decls {
		group, isGroup := decl.(*ast.GenDecl)
		if isGroup && group.Tok == token.IMPORT {
			continue
		}
		start := positions.Offset(decl.Pos())
		chunk := &source.Chunk{Path: file.Path, Text: file.Text[start:max(positions.Offset(decl.End()), start)], Test: strings.HasSuffix(file.Path, "_test.go")}
		layout.Chunks, layout.Offsets = append(layout.Chunks, chunk), append(layout.Offsets, start)
		p.sources = append(p.sources, program.Source{
			Decl:    decl,
			Broken:  p.workspace && isGroup && group.Tok == token.TYPE && !parses(chunk.Text),
			Search:  p.workspace && (!isGroup || group.Tok == token.VAR) && loader.DeclaresStruct(chunk.Text),
			Above:   program.DirectiveOf(file.Text, start, start+len(chunk.Text)),
			Context: &program.Context{Chunk: chunk, Base: decl.Pos(), Package: p.Pkg, Imports: imports},
		})
	}
	p.files = append(p.files, ownFile{positions, layout})
}

func parses(declaration string) bool {
	_, err := parseDeclaration(declaration)
	return err == nil
}

func (p *ownPackage) importsOf(tree *ast.File) *program.Imports {
	imports := &program.Imports{Named: map[string]*types.Package{}}
	for _, spec := range tree.Imports {
		switch name := p.TypesInfo.PkgNameOf(spec); {
		case name == nil:
		case name.Name() == ".":
			imports.Dot = append(imports.Dot, name.Imported())
		default:
			imports.Named[name.Name()] = name.Imported()
		}
	}
	return imports
}

// build returns the package as the readers know packages.
func (p *ownPackage) build() *program.Package {
	builder := program.Builder{Types: p.Pkg, Defs: p.TypesInfo.Defs, Sources: p.sources}
	built := builder.Build()
	built.Workspace = p.workspace
	return built
}

// mayHaveModels reports whether the package, or one that it builds on, shows a sign of an ORM.
func (p *ownPackage) mayHaveModels() bool {
	return slices.ContainsFunc(p.files, func(f ownFile) bool { return loader.ShowsORM(f.layout.File.Text) }) ||
		slices.ContainsFunc(p.AllObjectFacts(), func(f analysis.ObjectFact) bool {
			declared, ok := f.Fact.(*typeFact)
			return ok && declared.Marked
		})
}
