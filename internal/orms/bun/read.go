// Package bun reads Bun models: their tables, keys and relations as Bun derives them, and the
// mistakes that show on the way.
package bun

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// A reader is one pass over a program.
type reader struct {
	program  *program.Program
	settings *config.Config
	schema   *schema.Schema

	layouts   map[layoutKey]*layout
	nesting   int // how many layouts are open
	instances int // of generic structs, within the outermost of those

	records  []*record // in source order
	byDecl   map[*program.TypeDecl]*record
	byTable  map[string][]*record
	calls    calls
	releases map[*program.Package]release
}

// A record is a declared struct that Bun has to do with.
type record struct {
	*layout
	circumstances
	usage usage.Struct
	model *schema.Model

	links []*link
}

func (r *reader) report(findings ...finding.Finding) {
	r.schema.Findings = append(r.schema.Findings, findings...)
}

// Read returns the schema of a program's models.
func Read(prog *program.Program, settings *config.Config) *schema.Schema {
	if !slices.ContainsFunc(prog.Packages, func(pkg *program.Package) bool { return signsIn(pkg).any }) {
		return &schema.Schema{}
	}
	r := &reader{
		program: prog, settings: settings, schema: &schema.Schema{},
		layouts: map[layoutKey]*layout{}, byDecl: map[*program.TypeDecl]*record{},
		releases: map[*program.Package]release{},
	}
	r.readCalls()
	r.discover()
	structs := make([]*usage.Struct, len(r.records))
	for i, rec := range r.records {
		r.resolveLinks(rec)
		r.describe(rec)
		structs[i] = &rec.usage
	}
	usage.Classify(structs)
	r.freezeKeylessViews()
	for _, rec := range r.records {
		r.settle(rec)
	}
	r.buildModels()
	for _, rec := range r.records {
		r.list(rec)
		r.check(rec)
	}
	r.checkPolymorphicValues()
	r.schema.Namespaces = usage.Namespaces(structs, r.calls.all)
	return r.schema
}

// buildModels gives each record its model.
func (r *reader) buildModels() {
	r.reuseModels()
	fresh := slices.DeleteFunc(slices.Clone(r.records), func(rec *record) bool { return rec.model != nil })
	for _, rec := range fresh {
		rec.buildModel()
	}
	for _, rec := range fresh {
		r.addRelationships(rec)
	}
	for _, rec := range fresh {
		r.keepModel(rec)
	}
}

// list puts a finished model in the schema.
func (r *reader) list(rec *record) {
	r.schema.Models = append(r.schema.Models, rec.model)
	if table := rec.model.Table; table != nil {
		r.schema.Tables = append(r.schema.Tables, table)
		if !table.Frozen {
			rec.usage.Tables = []*schema.Table{table}
		}
	}
	for _, k := range rec.links {
		r.schema.References = append(r.schema.References, k.references...)
	}
}

// configuredKeys returns what .ormls.yaml says about a model's foreign keys, or nil.
func (r *reader) configuredKeys(rec *record) *bool {
	return r.settings.For(rec.decl.Span.Path()).Bun.ForeignKeys
}

func (r *reader) resolveLinks(rec *record) {
	for _, e := range rec.live {
		if e.kind != relation {
			continue
		}
		k := r.linkOf(rec.layout, e)
		rec.links = append(rec.links, k)
		if k.junction != nil {
			k.junction.isJunction = true
		}
	}
}

// recordOf returns the record of a layout's declaration, or nil.
func (r *reader) recordOf(l *layout) *record {
	if l == nil {
		return nil
	}
	return r.byDecl[l.decl]
}

// recordOfType returns the record of a defined type, or nil.
func (r *reader) recordOfType(t types.Type) *record {
	if named, ok := t.(*types.Named); ok {
		return r.byDecl[r.program.Decl(named.Obj())]
	}
	return nil
}
