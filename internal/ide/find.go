// Package ide holds the editor's features as functions of a snapshot. They read only the schema,
// so each serves every ORM. Places are paths and byte offsets; the server converts them.
package ide

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// modelsAt returns the innermost struct around a place, once for each ORM that reads it, those
// that store it first.
func modelsAt(s *engine.Snapshot, at source.Span) []*schema.Model {
	var found []*schema.Model
	for _, model := range s.Schema.Models {
		switch {
		case !model.Decl.Span.Contains(at):
		case len(found) == 0 || found[0].Decl == model.Decl:
			found = append(found, model)
		case found[0].Decl.Span.Contains(model.Decl.Span):
			found = []*schema.Model{model}
		}
	}
	slices.SortStableFunc(found, func(a, b *schema.Model) int { return rank(stored(b)) - rank(stored(a)) })
	return found
}

// ModelAt returns the struct whose declaration holds an offset, or nil.
func ModelAt(s *engine.Snapshot, path string, offset int) *schema.Model {
	at, ok := s.SpanAt(path, offset)
	if !ok {
		return nil
	}
	if models := modelsAt(s, at); len(models) > 0 {
		return models[0]
	}
	// Its line starts with the keyword or an indent, which its span leaves out.
	line, _ := s.File(path).Position(offset)
	for _, model := range s.Schema.Models {
		if model.Decl.Name.Chunk != at.Chunk {
			continue
		}
		if name, ok := s.Locate(model.Decl.Name); ok {
			if first, _ := name.File.Position(name.Start); first == line {
				return modelsAt(s, model.Decl.Name)[0]
			}
		}
	}
	return nil
}

// ModelQueriedAt returns the model whose names a query's string holds at an offset, or nil.
func ModelQueriedAt(s *engine.Snapshot, path string, offset int) *schema.Model {
	at, _ := s.SpanAt(path, offset)
	for _, place := range s.Queries.PlacesAt(at) {
		if place.Model != nil {
			return place.Model
		}
		for _, from := range place.Scope.Sources {
			if from.Table != nil {
				return from.Table.Model
			}
		}
	}
	return nil
}

func modelsIn(s *engine.Snapshot, path string) []*schema.Model {
	var found []*schema.Model
	for _, model := range s.Schema.Models {
		if model.Decl.Span.Path() == path {
			found = append(found, model)
		}
	}
	return found
}

// fieldAt returns the field of a model that was written around a place, or nil. Of the fields that
// share a type and a tag, as in "A, B int", it is the one whose name is nearest.
func fieldAt(model *schema.Model, at source.Span) *schema.Field {
	var found *schema.Field
	for _, field := range model.Fields {
		if field.Syntax.Name.Contains(at) {
			return field
		}
		if field.Syntax.Span.Contains(at) && (found == nil || found.Syntax.Span.Contains(field.Syntax.Span)) {
			found = field
		}
	}
	return found
}

// stored reports whether a struct stands for rows in a database.
func stored(model *schema.Model) bool {
	switch model.Role {
	case schema.RoleModel, schema.RoleTable, schema.RoleSelectable, schema.RoleExtension:
		return true
	}
	return false
}

// copiesOf returns, by where they were written, the fields that stored models took from some structs.
func copiesOf(s *engine.Snapshot, sources ...*schema.Model) map[*program.Field][]*schema.Field {
	copies := map[*program.Field][]*schema.Field{}
	for _, model := range sources {
		for _, field := range model.Fields {
			if !stored(model) && field.Kind.Attribute() {
				copies[field.Syntax] = nil
			}
		}
	}
	if len(copies) == 0 {
		return nil
	}
	for _, model := range s.Schema.Models {
		if !stored(model) {
			continue
		}
		for _, field := range model.Fields {
			if field.Via == nil || !field.Kind.Attribute() {
				continue
			}
			if list, wanted := copies[field.Syntax]; wanted {
				copies[field.Syntax] = append(list, field)
			}
		}
	}
	return copies
}

// embeddedType returns the type that a field embeds, or nil.
func embeddedType(field *schema.Field) *types.TypeName {
	if field.Kind != schema.EmbeddedField || field.Var == nil {
		return nil
	}
	if named, ok := program.Indirect(field.Var.Type()).(*types.Named); ok {
		return named.Origin().Obj()
	}
	return nil
}

// embeddedModel returns the struct that a field embeds, if its ORM reads that too.
func embeddedModel(s *engine.Snapshot, field *schema.Field) *schema.Model {
	if name := embeddedType(field); name != nil {
		for _, model := range s.Schema.Models {
			if model.Decl.Object == name && model.ORM == field.Model.ORM {
				return model
			}
		}
	}
	return nil
}

func rank(first bool) int {
	if first {
		return 1
	}
	return 0
}
