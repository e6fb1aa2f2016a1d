// Package schema is what every reader fills and every rule, preview and editor feature reads:
// models, tables, keys and relationships, each with the place that it came from. It does not
// depend on the dialect, and nothing changes it once its reader has returned.
package schema

import (
	"iter"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// An ORM is a kind of model declaration.
type ORM uint8

// The ORMs.
const (
	Mapped ORM = iota
	GORM
	Bun
)

// String returns the ORM's struct tag key.
func (o ORM) String() string { return [...]string{"orm", "gorm", "bun"}[o] }

// Title returns the name that prose uses.
func (o ORM) Title() string { return [...]string{"orm", "GORM", "Bun"}[o] }

// A Schema is everything read from a program. Its slices are in source order: packages by import
// path, files by name.
type Schema struct {
	Models     []*Model // every struct that a reader understands, whatever its role
	Tables     []*Table
	Registries []*Registry

	// Namespaces are the sets of tables, each in source order, whose names and index names must
	// differ. A table may be in several.
	Namespaces [][]*Table

	References []Reference

	Verdicts map[*Model]Verdict // for GORM and Bun

	// Findings are the mistakes that only show while a model is being resolved.
	Findings []finding.Finding
	Origins  Origins

	// Components divide a finished schema; see package component. They then have its Namespaces, References and Verdicts.
	Components  []*Schema
	ComponentOf func(importPath string) *Schema // for a package with models

	Memo memo.Table
}

// Verdict returns that about a model of a finished schema, if it is one of GORM or Bun.
func (s *Schema) Verdict(m *Model) (Verdict, bool) {
	verdict, ok := s.ComponentOf(m.Package()).Verdicts[m]
	return verdict, ok
}

// AllReferences yields those of a finished schema.
func (s *Schema) AllReferences() iter.Seq[Reference] {
	return func(yield func(Reference) bool) {
		for _, component := range s.Components {
			for _, reference := range component.References {
				if !yield(reference) {
					return
				}
			}
		}
	}
}

// Append adds everything in other.
func (s *Schema) Append(other *Schema) {
	s.Models = append(s.Models, other.Models...)
	s.Tables = append(s.Tables, other.Tables...)
	s.Registries = append(s.Registries, other.Registries...)
	s.Namespaces = append(s.Namespaces, other.Namespaces...)
	if len(s.Verdicts) == 0 {
		s.Verdicts = other.Verdicts
	} else if len(other.Verdicts) > 0 {
		s.Verdicts = maps.Clone(s.Verdicts)
		maps.Copy(s.Verdicts, other.Verdicts)
	}
	s.References = append(s.References, other.References...)
	s.Findings = append(s.Findings, other.Findings...)
	s.Origins.Findings = append(s.Origins.Findings, other.Origins.Findings...)
	s.Origins.References = append(s.Origins.References, other.Origins.References...)
	s.noteOrigin(nil)
}

// A Registry is one database's worth of orm models.
type Registry struct {
	Name    string // import/path.Type, or import/path for a package's implicit registry
	Span    source.Span
	Schema  string
	Dialect dialect.Dialect // as declared
}

// TablesOf returns the tables of a registry, without those of tests.
func (s *Schema) TablesOf(registry *Registry) []*Table {
	return slices.DeleteFunc(slices.Clone(s.Tables), func(t *Table) bool { return t.Registry != registry || t.Test })
}

// A Reference is a name inside a tag that stands for a declaration.
type Reference struct {
	From source.Span // the name alone
	To   source.Span // the Name span of a field or a model
}

// A Statement is one statement of DDL.
type Statement struct {
	SQL   string // without a semicolon; one column a line
	Table *Table // that it creates or alters; for an enum type, the first table that uses it
	Notes []string

	TypeSchema, TypeName string // of the enum type that it creates
}
