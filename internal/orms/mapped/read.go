// Package mapped reads the declarations of package orm.
//
// What one struct says is parsed once and remembered with its package (struct_decl.go). Everything that
// links structs is worked out anew by each Read, in the steps of resolve.
package mapped

import (
	"go/types"
	"iter"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// The limits, far above real use, past which a declaration is too-complex.
const (
	maxDepth   = 256    // of embedding, inheritance, templates and selectables
	maxFields  = 10_000 // of one model, with its mixins
	maxMixins  = 1_000  // of one model
	maxSources = 256    // tables and subqueries in one selectable
)

// A reader is the state of one Read.
type reader struct {
	program   *program.Program
	out       *schema.Schema
	leftFocus bool // a model needs a table outside the program's focus

	models     map[*types.TypeName]*model
	instances  map[*types.Named]*structDecl // of generic structs, which no one package can remember
	hasColumns map[*structDecl]bool
	registries []*registry
	implicit   map[*types.Package]*registry
	strays     map[string]*table           // of models whose registry could not be resolved
	writers    map[*schema.Column][]*field // the relationships that set each
}

// Read returns the schema of a program's models, or nil if the program's focus is too narrow to tell it.
func Read(prog *program.Program, _ *config.Config) *schema.Schema {
	r := &reader{
		program: prog, out: &schema.Schema{},
		models: map[*types.TypeName]*model{}, instances: map[*types.Named]*structDecl{}, hasColumns: map[*structDecl]bool{},
		implicit: map[*types.Package]*registry{}, strays: map[string]*table{}, writers: map[*schema.Column][]*field{},
	}
	var regular, tests []*model
	for _, pkg := range prog.InFocus() {
		for decl := range schema.Each(r.out, candidates(prog, pkg), itself) {
			if m := r.model(decl.Object.Type()); m != nil && m.test() {
				tests = append(tests, m)
			} else if m != nil {
				regular = append(regular, m)
			}
		}
	}
	// Tests come second, so that they see the finished schema and it never sees them.
	r.resolve(regular)
	r.resolve(tests)
	if r.collect(); r.leftFocus {
		return nil
	}
	return r.out
}

// resolve takes models through each step. A step sees what the steps before it did for all models,
// and what it did itself for a model's ancestors.
func (r *reader) resolve(models []*model) {
	ordered := make([]*model, 0, len(models))
	for m := range r.each(models) {
		ordered = r.declare(m, ordered)
	}
	for _, step := range []func(*model){
		r.addConstraints, r.nameKeys, r.linkForeignKeys, r.typeColumns, r.selectFrom, r.joinToParent, r.identify,
		r.resolveAttributes, r.resolvePolymorphism, r.resolveMethods, r.resolveVersion, r.resolveDefaults, r.resolveOrder,
		r.joinRelationships, r.pairRelationships,
		r.checkColumns, r.checkNumbering, r.leadWithNumbered, r.checkUnmapped, r.checkConcrete, r.checkDiscriminated,
	} {
		for m := range r.each(ordered) {
			step(m)
		}
	}
	// These two blame by source order.
	for m := range r.each(models) {
		r.checkOverlaps(m)
	}
	r.checkKeyCycles(models)
}

func (r *reader) each(models []*model) iter.Seq[*model] {
	return schema.Each(r.out, models, func(m *model) *program.TypeDecl { return m.Decl })
}

func itself(decl *program.TypeDecl) *program.TypeDecl { return decl }

// collect lists everything in source order.
func (r *reader) collect() {
	if len(r.models) == 0 {
		return
	}
	for _, pkg := range r.program.InFocus() {
		for decl := range schema.Each(r.out, pkg.Decls, itself) {
			m := r.models[decl.Object]
			if m == nil || !m.decl.evident && !m.embedded {
				continue
			}
			r.flatten(m)
			r.out.Models = append(r.out.Models, &m.Model)
			r.out.Findings = append(r.out.Findings, m.decl.findings...)
			if m.table != nil && m.table.owner == m {
				r.out.Tables = append(r.out.Tables, &m.table.Table)
				m.registry.list(m.table)
			}
		}
	}
	for _, registry := range r.registries {
		r.out.Registries = append(r.out.Registries, &registry.Registry)
		r.out.Namespaces = append(r.out.Namespaces, registry.namespaces()...)
	}
}

func (r *reader) report(f finding.Finding) {
	if f.Span.Valid() {
		r.out.Findings = append(r.out.Findings, f)
	}
}

// refer records that a name in a tag stands for a declaration.
func (r *reader) refer(from, to source.Span) {
	if from.Valid() && to.Valid() {
		r.out.References = append(r.out.References, schema.Reference{From: from, To: to})
	}
}
