package gorm

import (
	"go/types"
	"slices"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/source/finding"
)

type flattener struct {
	prog    *program.Program
	namer   gormschema.NamingStrategy
	release release

	structs    []types.Type          // those being spread out, outermost first
	counts     map[*types.Struct]int // see measure
	count      int
	incomplete bool
	findings   []finding.Finding
}

func (fl *flattener) build(t types.Type) *flatStruct {
	s := &flatStruct{namer: fl.namer, release: fl.release}
	if named, ok := t.(*types.Named); ok {
		s.name = named.Obj().Name()
		if s.decl = fl.prog.Decl(named.Obj()); s.decl != nil && s.decl.Broken {
			fl.incomplete = true
		}
	}
	fl.structs = append(fl.structs, t)
	for _, d := range fieldDeclsOf(fl.prog, t.Underlying().(*types.Struct), fl.release) {
		fl.add(s, d)
	}
	fl.structs = fl.structs[:len(fl.structs)-1]
	s.settle()
	return s
}

func (fl *flattener) add(s *flatStruct, d *fieldDecl) {
	fl.count++
	f := newField(d)
	s.all = append(s.all, f)
	if d.embeds || d.Var.Embedded() && !d.Var.Exported() {
		s.embedded = append(s.embedded, embedding{usage.TypeName(d.goType), !d.embeds})
	}
	switch {
	case d.unknown && (d.embeds || d.untyped() && !d.mayBeColumn()):
		fl.incomplete = true
	case !d.Var.Exported():
	case !d.embeds:
		s.fields = append(s.fields, f)
	case d.isStruct && fl.mayEnter(f):
		s.embed(f, fl.build(d.goType))
	}
}

func newField(d *fieldDecl) *field {
	f := &field{fieldDecl: d, settings: d.allSettings(), column: d.own.get("COLUMN"), primaryKey: d.taggedKey()}
	f.autoIncrement = d.own.on("AUTOINCREMENT")
	f.hasDefault = f.autoIncrement || f.settings.has("DEFAULT")
	return f
}

func (fl *flattener) mayEnter(f *field) bool {
	fields, isStruct := f.goType.Underlying().(*types.Struct)
	switch {
	case !isStruct:
		return false
	case slices.ContainsFunc(fl.structs, func(t types.Type) bool { return types.Identical(t, f.goType) }):
		fl.findings = append(fl.findings, embedsItself(f))
	case fl.count+fl.measure(fields, len(fl.structs)) <= maxFields && len(fl.structs) <= maxDepth:
		return true
	case !fl.incomplete:
		fl.findings = append(fl.findings, embedsTooMuch(f))
	}
	fl.incomplete = true
	return false
}

// measure counts the fields that a struct brings in, up to the limit, without spreading them out.
func (fl *flattener) measure(fields *types.Struct, depth int) int {
	if count, known := fl.counts[fields]; known {
		return count
	}
	if depth > maxDepth {
		return maxFields
	}
	fl.counts[fields] = 0 // for a cycle, which has its own finding
	count := fields.NumFields()
	for _, d := range fieldDeclsOf(fl.prog, fields, fl.release) {
		if inner, ok := d.goType.Underlying().(*types.Struct); ok && d.embeds {
			count = min(count+fl.measure(inner, depth+1), maxFields)
		}
	}
	fl.counts[fields] = count
	return count
}

func typeName(t types.Type) string {
	if named, ok := t.(*types.Named); ok {
		return named.Obj().Name()
	}
	return "the struct"
}

// embed puts the fields of inner in the place of the field that embeds it.
func (s *flatStruct) embed(via *field, inner *flatStruct) {
	prefix := via.settings.get("EMBEDDEDPREFIX")
	var owner *flatStruct
	if slices.ContainsFunc(inner.fields, (*field).untyped) {
		owner = inner
	}
	path := via.name() + "."
	for _, f := range inner.all {
		f.depth, f.path, f.owner = f.depth+1, path+f.path, owner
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
