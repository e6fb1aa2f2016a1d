// Package chain has what the readers of GORM's and Bun's queries share: it gathers the strings of a
// chain of calls into a query, and checks what does not depend on the meaning of a method.
package chain

import (
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A Workspace is what all queries are read against.
type Workspace struct {
	Program *program.Program
	Catalog *queries.Catalog

	settings []*calls.Setting
	models   map[modelKey]*schema.Model
}

type modelKey struct {
	orm  schema.ORM
	decl *program.TypeDecl
}

// A reading is one use being read.
type reading struct {
	*Workspace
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

// Read returns the queries of a program. readers has the function that reads a use of each ORM.
func Read(prog *program.Program, s *schema.Schema, set *calls.Set, readers map[schema.ORM]func(*Builder, *calls.Use)) *queries.Set {
	w := &Workspace{Program: prog, Catalog: queries.NewCatalog(prog, s), settings: set.Settings}
	w.models = make(map[modelKey]*schema.Model, len(s.Models))
	for _, model := range s.Models {
		w.models[modelKey{model.ORM, model.Decl}] = model
	}
	out := &queries.Set{Catalog: w.Catalog}
	var claims []claim
	uses := map[source.Span]int{} // how many have each call
	for _, body := range set.Functions {
		for _, use := range body.Uses {
			r := &reading{Workspace: w, pkg: use.Package, query: &queries.Query{
				ORM: use.ORM, Unfinished: use.Run == nil, Migration: use.Migration, Test: use.Test,
			}}
			b := r.newBuilder(nil)
			readers[use.ORM](b, use)
			b.finish()
			r.query.Scope = b.Scope
			out.Queries = append(out.Queries, r.query)
			if !use.Test { // a test may well do wrong on purpose
				claims = append(claims, r.findings...)
			}
			for _, step := range use.Steps {
				uses[step.Name]++
			}
		}
	}
	out.Findings = upheld(claims, uses)
	return out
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
	return r.models[modelKey{r.query.ORM, r.Program.DeclOf(v.Type.Element())}]
}

// Sets reports whether the program gives a field of an ORM's configuration any value.
func (w *Workspace) Sets(field string) bool {
	return slices.ContainsFunc(w.settings, func(s *calls.Setting) bool { return s.Fields[field] != nil && !s.Test })
}
