// Package chain has what the readers of GORM's and Bun's queries share: it gathers the strings of a
// chain of calls into a query, and checks what does not depend on the meaning of a method.
package chain

import (
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/component"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A Workspace is what all queries are read against.
type Workspace struct {
	Program *program.Program
	Catalog *queries.Catalog

	settings []*calls.Setting
	models   *component.Division
}

// A reading is one use being read.
type reading struct {
	*Workspace
	function *function
	query    *queries.Query
	pkg      string
	findings []claim
	depth    int
}

// A claim is a finding that holds only if every query with some call makes it; or any, without a call.
type claim struct {
	finding.Finding
	call source.Span
}

// Readers has the function that reads a use of each ORM.
type Readers = map[schema.ORM]func(*Builder, *calls.Use)

// Read returns the queries of a program. It takes from a memory those that an edit left alone.
func Read(prog *program.Program, models *component.Division, set *calls.Set, readers Readers, memory *Memory) *queries.Set {
	w := &Workspace{Program: prog, Catalog: queries.NewCatalog(prog, models.Schema, memory.catalog), settings: set.Settings, models: models}
	out := &queries.Set{Catalog: w.Catalog, Uncreated: set.CreatesNoTables()}
	var claims []claim
	for _, f := range memory.update(w, set, readers) {
		out.Queries, claims = append(out.Queries, f.queries...), append(claims, f.claims...)
		for _, d := range f.definitions {
			w.Catalog.Add(d)
		}
	}
	out.Findings = upheld(claims, usesOf(claims, set))
	return out
}

func (w *Workspace) readFunction(body *calls.Body, readers Readers) *function {
	f := &function{}
	for _, use := range body.Uses {
		r := &reading{Workspace: w, function: f, pkg: use.Package, query: &queries.Query{
			ORM: use.ORM, Unfinished: use.Run == nil, Migration: use.Migration, Test: use.Test,
		}}
		b := r.newBuilder(nil)
		b.Exported = use.Exported
		readers[use.ORM](b, use)
		b.finish()
		r.query.Scope = b.Scope
		f.queries = append(f.queries, r.query)
		if !use.Test && use.Origin != calls.Presumed { // a test may well do wrong on purpose
			f.claims = append(f.claims, r.findings...)
		}
	}
	return f
}

// usesOf counts the uses that have the call of each claim.
func usesOf(claims []claim, set *calls.Set) map[source.Span]int {
	uses := map[source.Span]int{}
	for _, c := range claims {
		if c.call.Valid() {
			uses[c.call] = 0
		}
	}
	for i := 0; len(uses) > 0 && i < len(set.Functions); i++ {
		for _, use := range set.Functions[i].Uses {
			for _, step := range use.Steps {
				if count, claimed := uses[step.Name]; claimed {
					uses[step.Name] = count + 1
				}
			}
		}
	}
	return uses
}

func upheld(claims []claim, uses map[source.Span]int) []finding.Finding {
	type identity struct {
		code finding.Code
		span source.Span
	}
	votes := map[identity]int{}
	var findings []finding.Finding
	for _, c := range claims {
		key := identity{c.Code, c.Span}
		if votes[key]++; votes[key] == max(uses[c.call], 1) {
			findings = append(findings, c.Finding)
		}
	}
	return findings
}

// Report adds a finding.
func (r *reading) Report(f finding.Finding) { r.findings = append(r.findings, claim{Finding: f}) }

// ReportIfAlways adds a finding about a call that holds only if it does in every query with that call.
func (r *reading) ReportIfAlways(call *calls.Call, f finding.Finding) {
	r.findings = append(r.findings, claim{f, call.Name})
}

// ModelOf returns the model that a value holds behind any pointers and slices, or nil.
func (r *reading) ModelOf(v *calls.Value) *schema.Model {
	if v == nil || v.Type == nil {
		return nil
	}
	asked := modelAsked{orm: r.query.ORM, of: v.Type.Element()}
	asked.found = r.model(asked.orm, r.Program.DeclOf(asked.of))
	if !slices.Contains(r.function.models, asked) {
		r.function.models = append(r.function.models, asked)
	}
	return asked.found
}

func (w *Workspace) model(orm schema.ORM, decl *program.TypeDecl) *schema.Model {
	if decl != nil {
		for _, m := range w.models.ModelsOf(decl.Object) {
			if m.ORM == orm {
				return m
			}
		}
	}
	return nil
}

// Sets reports whether the program gives a field of an ORM's configuration any value.
func (w *Workspace) Sets(field string) bool {
	return slices.ContainsFunc(w.settings, func(s *calls.Setting) bool { return s.Fields[field] != nil && !s.Test })
}
