package target

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Selection is the models that a command prints something about.
type Selection struct {
	Groups   []*engine.Group
	Problems []report.Entry // their errors and warnings
	Gaps     []string       // why their statements may be incomplete or no SQL, although they have no errors

	parts map[*engine.Group]*Part
}

// Select returns the models of the targets. A model's or a registry's name, unless empty, narrows
// them, and must then exist.
func Select(parts []*Part, model, registry string) (*Selection, error) {
	s := &Selection{parts: map[*engine.Group]*Part{}}
	for _, part := range parts {
		groups := part.Select(engine.Filter{Name: model, Registry: registry, File: part.Covers})
		s.Groups = append(s.Groups, groups...)
		for _, group := range groups {
			s.parts[group] = part
		}
		s.Gaps = append(s.Gaps, gaps(part, groups)...)
		chunks := declarations(groups)
		problems := slices.DeleteFunc(part.Selected(), func(f finding.Located) bool {
			return f.Severity < finding.Warning || f.Code.AboutCall() || f.Span.Chunk.Test || model+registry != "" && !chunks[f.Span.Chunk]
		})
		s.Problems = append(s.Problems, report.Entries(part.Files, problems)...)
	}
	if len(s.Groups) == 0 && model+registry != "" {
		return nil, noSuchName(parts, model, registry)
	}
	return s, nil
}

func gaps(part *Part, groups []*engine.Group) []string {
	var found []string
	for _, unread := range part.Among(part.Unread) {
		found = append(found, report.WorkingDirectory().Relative(unread.Path)+" is not read")
	}
	for _, group := range groups {
		for _, table := range group.Tables {
			if table.Incomplete {
				found = append(found, fmt.Sprintf("table %s may have columns that are unknown", table.Name))
			}
			for _, column := range table.Columns {
				if !column.System && !hasType(column, group.Dialect) {
					found = append(found, fmt.Sprintf("the type of %s.%s is unknown", table.Name, column.Name))
				}
			}
		}
	}
	return found
}

func hasType(column *schema.Column, d dialect.Dialect) bool {
	if column.Type == nil {
		return false
	}
	text, certain := column.Type.SQL(d)
	return certain || text != "" && text != schema.UnknownType
}

// Place returns the file and the line, from 1, of a span in a group's workspace.
func (s *Selection) Place(group *engine.Group, span source.Span) (file string, line int) {
	return s.parts[group].Place(span)
}

// Place returns the file and the line, from 1, of a span.
func (p *Part) Place(span source.Span) (file string, line int) {
	at, ok := p.Locate(span)
	if !ok {
		return span.Path(), 1
	}
	line, _ = at.File.Position(at.Start)
	return at.File.Path, line + 1
}

// declarations returns the source that the groups' models and tables come from.
func declarations(groups []*engine.Group) map[*source.Chunk]bool {
	chunks := map[*source.Chunk]bool{}
	add := func(model *schema.Model) {
		for ; model != nil; model = model.Parent {
			chunks[model.Decl.Span.Chunk] = true
			for _, field := range model.Fields {
				chunks[field.Span().Chunk] = true
			}
		}
	}
	for _, group := range groups {
		if group.Registry != nil {
			chunks[group.Registry.Span.Chunk] = true
		}
		for _, model := range group.Models {
			add(model)
		}
		for _, table := range group.Tables {
			add(table.Model)
			for _, column := range table.Columns {
				for _, field := range append([]*schema.Field{column.Field}, column.Rivals...) {
					if field != nil {
						chunks[field.Span().Chunk], chunks[field.Model.Decl.Span.Chunk] = true, true
					}
				}
			}
		}
	}
	return chunks
}

func noSuchName(parts []*Part, model, registry string) error {
	var models, registries []string
	for _, part := range parts {
		for _, group := range part.Select(engine.Filter{File: part.Covers}) {
			if group.Registry != nil && !slices.Contains(registries, group.Registry.Name) {
				registries = append(registries, group.Registry.Name)
			}
		}
		for _, group := range part.Select(engine.Filter{Registry: registry, File: part.Covers}) {
			for _, m := range group.Models {
				models = append(models, m.Name())
			}
		}
	}
	switch nearest, ok := spell.Nearest(model[strings.LastIndex(model, ".")+1:], models); {
	case registry != "" && len(registries) == 0:
		return fmt.Errorf("no registry %q: the targets have no orm models", registry)
	case registry != "" && len(models) == 0:
		return fmt.Errorf("no registry %q; the targets have %s", registry, strings.Join(registries, ", "))
	case ok:
		return fmt.Errorf("no model %q in the targets; did you mean %s?", model, nearest)
	}
	return fmt.Errorf("no model %q in the targets", model)
}
