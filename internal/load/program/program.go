// Package program is what the readers know of the user's code: types, and where they were
// written. The loader and the go/analysis analyzer
// both produce one. It never changes once built.
package program

import (
	"go/types"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
)

// ORMPath is the import path of package orm.
const ORMPath = "github.com/ormls/ormls/orm"

// A Program holds the packages that can declare models, and what their declarations refer to.
// A package may lack the declarations that no model reaches. A type that could not be resolved
// is invalid (see Unknown).
type Program struct {
	Packages []*Package // by import path

	// Partial says that only one package and its imports are here, not the workspace.
	Partial bool

	Summaries func(*types.Func) (any, bool) // see Summary; nil unless Partial

	Scripts []*Script // none when Partial
	Focus   *Focus    // nil when all of it is to be read

	byTypes map[*types.Package]*Package
	byPath  map[string]*Package
}

// New returns the program made of packages, which must be sorted by import path.
func New(packages []*Package, partial bool) *Program {
	p := &Program{Packages: packages, Partial: partial, byTypes: make(map[*types.Package]*Package, len(packages))}
	p.byPath = make(map[string]*Package, len(packages))
	for _, pkg := range packages {
		p.byTypes[pkg.Types], p.byPath[pkg.Types.Path()] = pkg, pkg
	}
	return p
}

// A Package is one type-checked package.
type Package struct {
	// Types is the Pkg of the package's objects. Later versions of the package may share it, and the loader
	// then changes its scope, so look names up in Names, which has the same path and never changes.
	Types, Names *types.Package

	Workspace bool // the user's own code, not a dependency

	Requires map[string]string // the versions that it is built with, by module path; see ModuleVersion

	Decls    []*TypeDecl       // in source order, files by name; local and test types too
	Findings []finding.Finding // about source that could not be read

	Memo memo.Table // lasts until the package changes, or something that it uses of its imports

	types  map[*types.TypeName]*TypeDecl
	fields map[*types.Var]*Field
	labels map[*types.TypeName][]Label
	funcs  map[*types.Func]*Func
	vars   map[*types.Var]*Var
	memos  map[*source.Chunk]*memo.Table // see MemoOf

	mutex     sync.Mutex
	instances []*TypeDecl // see DeclOf
}

// A TypeDecl is the declaration of a defined type or an alias.
type TypeDecl struct {
	Object *types.TypeName
	Span   source.Span // from the name to the end of the type
	Name   source.Span
	Body   source.Span     // the braces of "struct{…}"; nowhere for type Raw Employee
	Origin *types.TypeName // Employee for type Raw Employee
	Local  bool            // declared inside a function
	Broken bool            // it has a syntax error, so fields or tags may be missing

	Generic   *TypeDecl // of which it is an instance; see DeclOf
	Directive Directive
}

// A Field is the place of a struct field's parts.
type Field struct {
	Span source.Span // name through tag
	Name source.Span // of an embedded field: the type's name, without qualifier and arguments
	Type source.Span
	Tag  source.Span // the string literal, for tag.Grammar.Parse; nowhere when there is none
}

// A Label is a string constant of a defined type.
type Label struct {
	Value string
	Span  source.Span
}

// Package returns the package that declares an object, or nil.
func (p *Program) Package(object types.Object) *Package { return p.byTypes[object.Pkg()] }

// ModuleVersion returns the version of a module that a package is built with, or "". It follows
// replace directives. One that leads to a directory leaves the version that is required.
func (p *Program) ModuleVersion(pkg *types.Package, module string) string {
	if known := p.byTypes[pkg]; known != nil {
		return known.Requires[module]
	}
	return ""
}

// Decl returns the declaration of a type, or nil.
func (p *Program) Decl(name *types.TypeName) *TypeDecl {
	if pkg := p.Package(name); pkg != nil {
		if decl := pkg.types[name]; decl != nil || !strings.Contains(name.Name(), "[") {
			return decl
		}
		return pkg.instanceNamed(name)
	}
	return nil
}

// Field returns where a struct field was written, also for a field of an instantiated type.
// The spans are nowhere for a dependency's field whose source is not at hand; it has no ORM tag.
func (p *Program) Field(field *types.Var) *Field {
	if pkg := p.Package(field); pkg != nil {
		if f := pkg.fields[field.Origin()]; f != nil {
			return f
		}
	}
	return &Field{}
}

// Labels returns the distinct values of the constants of a defined string type that its own
// package declares outside tests, exported or not, in source order.
func (p *Program) Labels(name *types.TypeName) []Label {
	if pkg := p.Package(name); pkg != nil {
		return pkg.labels[name]
	}
	return nil
}

// Memo returns what compute gives for a key, and remembers it until pkg changes, or something
// that it uses of its imports. The value must depend on nothing else, and must not be changed afterwards.
func Memo[K comparable, V any](pkg *Package, key K, compute func() V) V {
	if pkg == nil {
		return compute()
	}
	return memo.Get(&pkg.Memo, key, compute)
}
