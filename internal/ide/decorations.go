package ide

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A Label is a line of text that an editor shows at a place.
type Label struct {
	At   source.Location
	Text string
}

// Hints returns, in order, what each field in a file is in the database: a column's type and
// nullability, or a relationship's kind and key. A hint follows the Go type, since the end of a tag is often out of sight.
func Hints(s *engine.Snapshot, path string) []Label {
	models := modelsIn(s, path)
	copies := copiesOf(s, models...)
	var hints []Label
	done := map[source.Span]bool{} // a struct may be read by two ORMs
	for _, model := range models {
		for _, field := range model.Fields {
			if done[field.Span()] || !model.Decl.Span.Contains(field.Span()) {
				continue
			}
			text := hint(s, field)
			if !stored(model) {
				text = commonHint(s, copies[field.Syntax])
			}
			if at, ok := s.Locate(hintPlace(field)); ok && text != "" {
				hints, done[field.Span()] = append(hints, Label{at, text}), true
			}
		}
	}
	slices.SortStableFunc(hints, func(a, b Label) int { return a.At.Start - b.At.Start })
	return hints
}

func hint(s *engine.Snapshot, field *schema.Field) string {
	if field.Kind == schema.RelationshipField {
		return source.OneLine(relationshipSummary(field))
	}
	if field.Kind != schema.ColumnField || len(field.Columns) == 0 || field.Columns[0].Type == nil {
		return ""
	}
	return source.OneLine(typeAndNullability(s, field.Columns[0], field.Model))
}

// commonHint returns the hint of a mixin's field, if it is the same in every model.
func commonHint(s *engine.Snapshot, copies []*schema.Field) string {
	texts := slices.Compact(namesOf(copies, func(field *schema.Field) string { return hint(s, field) }))
	if len(texts) != 1 {
		return ""
	}
	return texts[0]
}

func hintPlace(field *schema.Field) source.Span {
	syntax := field.Syntax
	if syntax.Name.Valid() && strings.HasPrefix(strings.TrimSpace(syntax.Name.Chunk.Text[syntax.Name.End:]), ",") {
		return syntax.Name.After() // the type is for the last of "A, B int"
	}
	return syntax.Type.After()
}

// Lenses returns, at the name of each model in a file, its table and its form of inheritance.
func Lenses(s *engine.Snapshot, path string) []Label {
	var lenses []Label
	for _, model := range modelsIn(s, path) {
		at, ok := s.Locate(model.Decl.Name)
		if ok && Previewable(model) && !slices.ContainsFunc(lenses, func(lens Label) bool { return lens.At == at }) {
			lenses = append(lenses, Label{at, Summary(model)})
		}
	}
	slices.SortStableFunc(lenses, func(a, b Label) int { return a.At.Start - b.At.Start })
	return lenses
}

// Previewable reports whether there is SQL to show for a struct.
func Previewable(model *schema.Model) bool {
	return model != nil && (model.Role == schema.RoleModel || stored(model) && model.Table != nil)
}
