package gorm

import (
	"go/types"
	"slices"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/source/finding"
)

type shapeBuilder struct {
	prog  *program.Program
	namer gormschema.NamingStrategy

	structs    []types.Type          // those being spread out, outermost first
	counts     map[*types.Struct]int // see measure
	count      int
	incomplete bool
	findings   []finding.Finding
}

func (b *shapeBuilder) build(t types.Type) *shape {
	s := &shape{namer: b.namer}
	if named, ok := t.(*types.Named); ok {
		s.name = named.Obj().Name()
		if s.decl = b.prog.Decl(named.Obj()); s.decl != nil && s.decl.Broken {
			b.incomplete = true
		}
	}
	b.structs = append(b.structs, t)
	for _, d := range declarationsOf(b.prog, t.Underlying().(*types.Struct)) {
		b.add(s, d)
	}
	b.structs = b.structs[:len(b.structs)-1]
	s.settle()
	return s
}

func (b *shapeBuilder) add(s *shape, d *declaration) {
	b.count++
	f := newField(d)
	s.all = append(s.all, f)
	if d.embeds || d.Var.Embedded() && !d.Var.Exported() {
		s.embedded = append(s.embedded, embedding{usage.TypeName(d.goType), !d.embeds})
	}
	switch {
	case d.unknown && (d.embeds || d.untyped() && !d.mayBeColumn()):
		b.incomplete = true
	case !d.Var.Exported():
	case !d.embeds:
		s.fields = append(s.fields, f)
	case d.isStruct && b.mayEnter(f):
		s.embed(f, b.build(d.goType))
	}
}

func newField(d *declaration) *field {
	f := &field{declaration: d, settings: d.allSettings(), column: d.own.get("COLUMN"), primaryKey: d.taggedKey()}
	f.autoIncrement = d.own.on("AUTOINCREMENT")
	f.hasDefault = f.autoIncrement || f.settings.has("DEFAULT")
	return f
}

func (b *shapeBuilder) mayEnter(f *field) bool {
	fields, isStruct := f.goType.Underlying().(*types.Struct)
	switch {
	case !isStruct:
		return false
	case slices.ContainsFunc(b.structs, func(t types.Type) bool { return types.Identical(t, f.goType) }):
		b.findings = append(b.findings, finding.Errorf(finding.TooComplex, f.Syntax.Name,
			"%s embeds itself, so GORM recurses until the stack overflows; make the field a relation, or tag it gorm:\"-\"", typeName(f.goType)))
	case b.count+b.measure(fields, len(b.structs)) <= maxFields && len(b.structs) <= maxDepth:
		return true
	case !b.incomplete:
		b.findings = append(b.findings, finding.Errorf(finding.TooComplex, f.Syntax.Name,
			"%s brings in more than %d fields or %d levels of embedding, so it is not read", f.name(), maxFields, maxDepth))
	}
	b.incomplete = true
	return false
}

// measure counts the fields that a struct brings in, up to the limit, without spreading them out.
func (b *shapeBuilder) measure(fields *types.Struct, depth int) int {
	if count, known := b.counts[fields]; known {
		return count
	}
	if depth > maxDepth {
		return maxFields
	}
	b.counts[fields] = 0 // for a cycle, which has its own finding
	count := fields.NumFields()
	for _, d := range declarationsOf(b.prog, fields) {
		if inner, ok := d.goType.Underlying().(*types.Struct); ok && d.embeds {
			count = min(count+b.measure(inner, depth+1), maxFields)
		}
	}
	b.counts[fields] = count
	return count
}

func typeName(t types.Type) string {
	if named, ok := t.(*types.Named); ok {
		return named.Obj().Name()
	}
	return "the struct"
}

// embed puts the fields of inner in the place of the field that embeds it.
func (s *shape) embed(via *field, inner *shape) {
	prefix := via.settings.get("EMBEDDEDPREFIX")
	for _, f := range inner.all {
		f.depth, f.path, f.owner = f.depth+1, via.name()+"."+f.path, inner
		if f.via == nil {
			f.via = via
		}
	}
	for _, f := range inner.fields {
		if f.column != "" {
			f.column = prefix + f.column
		}
		// A key that only its name made one is decided afresh; a tagged one keeps its numbering.
		if f.primaryKey && !f.settings.on("PRIMARYKEY", "PRIMARY_KEY") {
			f.primaryKey, f.autoIncrement = false, f.autoIncrement && f.settings.on("AUTOINCREMENT")
			f.hasDefault = f.hasDefault && (f.autoIncrement || f.fallback.text != "" && f.fallback.literal != "")
		}
		if len(via.settings) > 0 {
			f.settings = slices.Concat(f.settings, via.settings)
		}
	}
	s.all, s.fields = append(s.all, inner.all...), append(s.fields, inner.fields...)
}
