// Package bun reads Bun models: their tables, keys and relations as Bun derives them, and the
// mistakes that show on the way.
package bun

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// A reader is one pass over a program.
type reader struct {
	program  *program.Program
	settings *config.Config
	out      *schema.Schema

	flatStructs map[flatStructKey]*flatStruct
	nesting     int // how many flatStructs are open
	instances   int // of generic structs, within the outermost of those

	models         []*model // in source order
	byDecl         map[*program.TypeDecl]*model
	byTable        map[string][]*model
	evidence       *usage.Evidence
	runsMigrations bool
	createdBySQL   func(table string) bool
	releases       map[*program.Package]release
}

// A model is a declared struct that Bun has to do with.
type model struct {
	*flatStruct
	modelContext
	decl  *program.TypeDecl
	usage usage.Struct
	out   *schema.Model

	relationships []*relationship
}

func (r *reader) report(findings ...finding.Finding) {
	r.out.Findings = append(r.out.Findings, findings...)
}

// Read returns the schema of a program's models, or nil if the program's focus is too narrow to tell it.
func Read(prog *program.Program, uses *calls.Set, settings *config.Config) *schema.Schema {
	evidence := usage.Gather(prog, uses, schema.Bun)
	if len(evidence.Structs) == 0 && !slices.ContainsFunc(prog.InFocus(), func(pkg *program.Package) bool { return len(markedIn(pkg)) > 0 }) {
		return &schema.Schema{}
	}
	r := &reader{
		program: prog, settings: settings, out: &schema.Schema{Verdicts: map[*schema.Model]schema.Verdict{}},
		flatStructs: map[flatStructKey]*flatStruct{}, byDecl: map[*program.TypeDecl]*model{},
		releases: map[*program.Package]release{},
		evidence: evidence, runsMigrations: runsMigrations(uses), createdBySQL: usage.CreatedBySQL(prog),
	}
	r.discover()
	structs := make([]*usage.Struct, len(r.models))
	for i, m := range r.models {
		r.resolveRelationships(m)
		r.describe(m)
		structs[i] = &m.usage
	}
	if !usage.Classify(structs, evidence) {
		return nil
	}
	r.freezeKeylessViews()
	for _, m := range r.models {
		r.settle(m)
	}
	r.buildModels()
	for m := range schema.Each(r.out, r.models, func(m *model) *program.TypeDecl { return m.decl }) {
		r.list(m)
		r.check(m)
	}
	r.checkPolymorphicValues()
	r.out.Namespaces = usage.Namespaces(structs, evidence)
	return r.out
}

// buildModels gives each struct its schema.Model.
func (r *reader) buildModels() {
	r.reuseModels()
	fresh := slices.DeleteFunc(slices.Clone(r.models), func(m *model) bool { return m.out != nil })
	for _, m := range fresh {
		m.buildModel()
	}
	for _, m := range fresh {
		r.addRelationships(m)
	}
	for _, m := range fresh {
		r.keepModel(m)
	}
}

// list puts a finished model in the schema.
func (r *reader) list(m *model) {
	r.out.Models, r.out.Verdicts[m.out] = append(r.out.Models, m.out), m.usage.Verdict
	if table := m.out.Table; table != nil {
		r.out.Tables = append(r.out.Tables, table)
		if !table.Frozen {
			m.usage.Tables = []*schema.Table{table}
		}
	}
	for _, rel := range m.relationships {
		r.out.References = append(r.out.References, rel.references...)
	}
}

// configuredKeys returns what .ormls.yaml says about a model's foreign keys, or nil.
func (r *reader) configuredKeys(m *model) *bool {
	return r.settings.For(m.decl.Span.Path()).Bun.ForeignKeys
}

func (r *reader) resolveRelationships(m *model) {
	for _, f := range m.live {
		if f.kind != relationshipField {
			continue
		}
		rel := r.relationshipOf(m.flatStruct, f)
		m.relationships = append(m.relationships, rel)
		if rel.junction != nil {
			rel.junction.isJunction = true
		}
	}
}

// modelOf returns the model of a struct, or nil.
func (r *reader) modelOf(s *flatStruct) *model {
	if s == nil {
		return nil
	}
	return r.byDecl[s.decl]
}

// modelOfType returns the model of a defined type, or nil.
func (r *reader) modelOfType(t types.Type) *model {
	if named, ok := t.(*types.Named); ok {
		return r.byDecl[r.program.DeclOfNamed(named)]
	}
	return nil
}
