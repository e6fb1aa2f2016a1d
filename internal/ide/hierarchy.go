package ide

import (
	"slices"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
)

// HierarchyAt returns the struct whose hierarchy is meant at an offset: the one that is embedded
// there, or else the one that is declared there. It is nil outside models.
func HierarchyAt(s *engine.Snapshot, path string, offset int) *schema.Model {
	model := ModelAt(s, path, offset)
	if model == nil {
		return nil
	}
	at, _ := s.SpanAt(path, offset)
	if field := fieldAt(model, at); field != nil && field.Syntax.Type.Contains(at) {
		if embedded := embeddedModel(s, field); embedded != nil {
			return embedded
		}
	}
	return model
}

// ModelNamed finds a struct again after edits: of those in a file with its name, the nearest to
// where it was.
func ModelNamed(s *engine.Snapshot, path, name string, offset int) *schema.Model {
	var nearest *schema.Model
	least := 0
	for _, model := range modelsIn(s, path) {
		at, ok := s.Locate(model.Decl.Name)
		if distance := max(at.Start-offset, offset-at.Start); ok && model.Name() == name && (nearest == nil || distance < least) {
			nearest, least = model, distance
		}
	}
	if nearest == nil {
		return nil
	}
	return modelsAt(s, nearest.Decl.Name)[0]
}

// Supertypes returns a struct's parent, and the other structs that it embeds.
func Supertypes(s *engine.Snapshot, model *schema.Model) []*schema.Model {
	var found []*schema.Model
	for _, field := range model.Fields {
		if field.Via != nil {
			continue
		}
		if embedded := embeddedModel(s, field); embedded != nil && !slices.Contains(found, embedded) {
			found = append(found, embedded)
		}
	}
	return found
}

// Subtypes is the inverse of Supertypes.
func Subtypes(s *engine.Snapshot, model *schema.Model) []*schema.Model {
	var found []*schema.Model
	for _, other := range s.Schema.Models {
		embeds := func(field *schema.Field) bool { return field.Via == nil && embeddedType(field) == model.Decl.Object }
		if other.ORM == model.ORM && slices.ContainsFunc(other.Fields, embeds) {
			found = append(found, other)
		}
	}
	return found
}

// A Node is a model in the tree of models.
type Node struct {
	*schema.Model
	Children []*Node
}

// Tree returns the workspace's models by hierarchy, in source order.
func Tree(s *engine.Snapshot) []*Node {
	nodes := map[*schema.Model]*Node{}
	for _, group := range s.Select(engine.Filter{}) {
		for _, model := range group.Models {
			nodes[model] = &Node{Model: model}
		}
	}
	var roots []*Node
	for _, model := range s.Schema.Models {
		switch node, parent := nodes[model], nodes[model.Parent]; {
		case node == nil:
		case parent == nil:
			roots = append(roots, node)
		default:
			parent.Children = append(parent.Children, node)
		}
	}
	return roots
}
