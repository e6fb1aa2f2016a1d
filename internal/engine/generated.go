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
)

// generatedPackages returns the packages of the workspace that get an orm_gen.go.
func (w *Workspace) generatedPackages() []*generate.Package {
	packages := generate.Packages(w.last.Program, w.last.Schema, func(model *schema.Model) bool { return w.last.selects(Filter{}, model) })
	byPath := make(map[string]*generate.Package, len(packages))
	for _, p := range packages {
		if p.Declared, byPath[p.Path] = w.loader.Names(p.Types.Path()), p; w.generated[p.Path] != nil {
			p.Reuse(w.generated[p.Path])
		}
	}
	w.generated = byPath
	return packages
}

// ModelErrors returns the errors among some findings that keep a package's file from being generated: those in
// its registries, since the DDL, the joins and the hierarchies reach across packages.
func ModelErrors(p *generate.Package, findings []finding.Located) []finding.Located {
	chunks := map[*source.Chunk]bool{}
	for _, structs := range p.Registries {
		for _, model := range structs {
			chunks[model.Decl.Span.Chunk] = true
			for _, field := range model.Fields {
				chunks[field.Span().Chunk] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(findings), func(f finding.Located) bool {
		if f.Code == finding.GeneratedName {
			return filepath.Dir(f.Span.Path()) != filepath.Dir(p.Path)
		}
		return f.Severity < finding.Error || f.Code == finding.StaleGenerated || !chunks[f.Span.Chunk]
	})
}

// Generate returns the text of a package's orm_gen.go. It fails when the models have errors, even suppressed ones
// that leave them unresolved, or when a part of them is unknown.
func (s *Snapshot) Generate(p *generate.Package) (string, error) {
	if clashes := p.Clashes(); len(clashes) > 0 {
		return "", fmt.Errorf("the package already declares %s", clashes[0].Span.Text())
	}
	if len(ModelErrors(p, s.Findings)) > 0 {
		return "", errors.New("the models have errors")
	}
	if slices.ContainsFunc(s.Unread, func(unread loader.Problem) bool {
		return filepath.Dir(unread.Path) == filepath.Dir(p.Path) && unread.Path != p.Path && !s.Config.Excludes(unread.Path)
	}) {
		return "", errors.New("a file of its package could not be read")
	}
	checked := map[*schema.Registry]bool{}
	for _, own := range p.Structs {
		if checked[own.Registry] {
			continue
		}
		checked[own.Registry] = true
		for _, model := range p.Registries[own.Registry] {
			if err := checkResolved(model); err != nil {
				return "", err
			}
		}
	}
	return p.Text()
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
