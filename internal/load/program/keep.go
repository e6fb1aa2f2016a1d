package program

import (
	"go/types"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
)

// MemoOf is Memo for what follows from one type, field or function. It outlives the edits of its package
// that touch neither that declaration nor one that it names, directly or not; the methods and constants
// of a type count as a part of it. The value must depend on nothing else.
func MemoOf[K comparable, V any](p *Program, object types.Object, key K, compute func() V) V {
	return memo.Get(p.MemoTable(object), key, compute)
}

// MemoTable returns the table behind MemoOf. For a nil object it is one that nobody keeps.
func (p *Program) MemoTable(object types.Object) *memo.Table {
	if object == nil || p.Package(object) == nil {
		return new(memo.Table)
	}
	pkg := p.Package(object)
	var chunk *source.Chunk
	switch object := object.(type) {
	case *types.TypeName:
		if decl := pkg.types[object]; decl != nil {
			chunk = decl.Span.Chunk
		}
	case *types.Var:
		chunk = p.Field(object).Span.Chunk
	case *types.Func:
		if function := p.Func(object); function != nil {
			chunk = function.Chunk
		}
	}
	if table := pkg.memos[chunk]; table != nil {
		return table
	}
	return &pkg.Memo
}

// keep fills an empty package with what an earlier version has for the declarations that are kept.
func (p *Package) keep(earlier *Package, kept func(*source.Chunk) bool) {
	p.Decls = keepIn(earlier.Decls, kept, (*TypeDecl).chunk)
	p.Findings = keepIn(earlier.Findings, kept, func(f finding.Finding) *source.Chunk { return f.Span.Chunk })
	p.types = keepOf(earlier.types, func(_ *types.TypeName, decl *TypeDecl) bool { return kept(decl.Span.Chunk) })
	p.fields = keepOf(earlier.fields, func(_ *types.Var, field *Field) bool { return kept(field.Span.Chunk) })
	p.funcs = keepOf(earlier.funcs, func(_ *types.Func, function *Func) bool { return kept(function.Chunk) })
	p.vars = keepOf(earlier.vars, func(_ *types.Var, variable *Var) bool { return kept(variable.Chunk) })
	p.labels = keepOf(earlier.labels, func(name *types.TypeName, _ []Label) bool { return p.types[name] != nil })
	p.memos = keepOf(earlier.memos, func(chunk *source.Chunk, _ *memo.Table) bool { return kept(chunk) })
}

// putInOrder sorts what was kept and what was added by the order of their declarations.
func (p *Package) putInOrder(order map[*source.Chunk]int) {
	slices.SortStableFunc(p.Decls, func(a, b *TypeDecl) int { return order[a.chunk()] - order[b.chunk()] })
}

func (d *TypeDecl) chunk() *source.Chunk { return d.Span.Chunk }

func keepIn[T any](list []T, kept func(*source.Chunk) bool, chunk func(T) *source.Chunk) []T {
	return slices.DeleteFunc(slices.Clone(list), func(element T) bool { return !kept(chunk(element)) })
}

func keepOf[K comparable, V any](all map[K]V, kept func(K, V) bool) map[K]V {
	some := maps.Clone(all)
	maps.DeleteFunc(some, func(key K, value V) bool { return !kept(key, value) })
	return some
}
