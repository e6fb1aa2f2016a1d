package engine

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/mapped/generate"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
)

// updateGenerated finds the packages of the workspace that get an orm_gen.go.
func (w *Workspace) updateGenerated() {
	if a := w.last; w.generated != nil && a.division.Places() == w.generatedFor {
		w.generated = w.generated.Update(a.Program, a.Schema, w.loader)
	} else {
		w.generated = generate.NewSet(a.Program, a.Schema, func(model *schema.Model) bool { return a.selects(Filter{}, model) }, w.loader)
		w.generatedFor = a.division.Places()
	}
}

// ModelErrors returns the errors that keep a package's file from being generated: those in
// its registries, since the DDL, the joins and the hierarchies reach across packages.
func (s *Snapshot) ModelErrors(p *generate.Package) (found []finding.Located) {
	for _, f := range s.Findings {
		inRegistry := func(registry *schema.Registry) bool { return s.chunksOf(registry)[f.Span.Chunk] }
		if f.Code == finding.GeneratedName && filepath.Dir(f.Span.Path()) == filepath.Dir(p.Path) ||
			f.Code != finding.GeneratedName && f.Code != finding.StaleGenerated && f.Severity >= finding.Error && slices.ContainsFunc(p.Registries(), inRegistry) {
			found = append(found, f)
		}
	}
	return found
}

// chunksOf returns the declarations of a registry's structs and of their fields.
func (s *Snapshot) chunksOf(registry *schema.Registry) map[*source.Chunk]bool {
	type key struct{ *schema.Registry }
	return memo.Get(s.memo, key{registry}, func() map[*source.Chunk]bool {
		chunks := map[*source.Chunk]bool{}
		for _, model := range s.Generated.Members(registry) {
			chunks[model.Decl.Span.Chunk] = true
			for _, field := range model.Fields {
				chunks[field.Span().Chunk] = true
			}
		}
		return chunks
	})
}

// Generate returns the text of a package's orm_gen.go. It fails when the models have errors, even suppressed ones
// that leave them unresolved, or when a part of them is unknown.
func (s *Snapshot) Generate(p *generate.Package) (string, error) {
	if clashes := p.Clashes(); len(clashes) > 0 {
		return "", fmt.Errorf("the package already declares %s", clashes[0].Span.Text())
	}
	if len(s.ModelErrors(p)) > 0 {
		return "", errors.New("the models have errors")
	}
	if slices.ContainsFunc(s.Unread, func(unread loader.Problem) bool {
		return filepath.Dir(unread.Path) == filepath.Dir(p.Path) && unread.Path != p.Path && !s.Config.Excludes(unread.Path)
	}) {
		return "", errors.New("a file of its package could not be read")
	}
	for _, registry := range p.Registries() {
		type key struct{ *schema.Registry }
		if err := memo.Get(s.memo, key{registry}, func() error {
			for _, model := range s.Generated.Members(registry) {
				if err := checkResolved(model); err != nil {
					return err
				}
			}
			return nil
		}); err != nil {
			return "", err
		}
	}
	return s.Generated.Text(p)
}

func checkResolved(model *schema.Model) error {
	if model.Incomplete {
		return fmt.Errorf("%s may have fields that are unknown", model.Name())
	}
	for _, field := range model.Fields {
		r := field.Relationship
		switch {
		case field.Kind.Attribute() && field.Type != nil && program.Unknown(field.Type):
			return fmt.Errorf("the type of %s.%s is unknown", model.Name(), field.Name)
		case field.Kind == schema.RelationshipField && (r == nil || r.Join.SQL == "" && r.Join.Pairs == nil),
			field.Kind == schema.SynonymField && field.Synonym == nil,
			field.Kind == schema.CompositeField && !model.AbstractConcrete && len(field.Columns) != len(field.Members):
			return fmt.Errorf("%s.%s is not resolved", model.Name(), field.Name)
		}
	}
	return nil
}
