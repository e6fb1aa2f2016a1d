// Package bun reads Bun models: their tables, keys and relations as Bun derives them, and the
// mistakes that show on the way.
package bun

import (
	"go/types"

	"github.com/ormls/ormls/internal/config"
	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/program"
	"github.com/ormls/ormls/internal/reader/usage"
	"github.com/ormls/ormls/internal/schema"
)

// A reader is one pass over a program.
type reader struct {
	program  *program.Program
	settings *config.Config
	schema   *schema.Schema

	layouts map[layoutKey]*layout
	nesting int // how many layouts are open

	records  []*record // in source order
	byDecl   map[*program.TypeDecl]*record
	byTable  map[string][]*record
	calls    calls
	marks    marks
	releases map[*program.Package]release
}

// A record is a declared struct that Bun has to do with.
type record struct {
	*layout
	usage usage.Struct
	model *schema.Model

	links            []*link
	isJunction       bool
	foreignKeys      bool // its table is created with them
	createdElsewhere bool
}

func (r *reader) report(findings ...finding.Finding) {
	r.schema.Findings = append(r.schema.Findings, findings...)
}

// Read returns the schema of a program's models.
func Read(prog *program.Program, settings *config.Config) *schema.Schema {
	r := &reader{
		program: prog, settings: settings, schema: &schema.Schema{},
		layouts: map[layoutKey]*layout{}, byDecl: map[*program.TypeDecl]*record{},
		marks: marks{}, releases: map[*program.Package]release{},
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
		r.addModel(rec)
	}
	for _, rec := range r.records {
		r.addRelationships(rec)
		r.check(rec)
	}
	r.checkPolymorphicValues()
	r.schema.Namespaces = usage.Namespaces(structs, r.calls.all)
	return r.schema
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
