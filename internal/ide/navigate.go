package ide

import (
	"cmp"
	"slices"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

func referencesAt(s *engine.Snapshot, at source.Span) []schema.Reference {
	var found []schema.Reference
	for reference := range s.Schema.AllReferences() {
		if reference.From.Contains(at) {
			found = append(found, reference)
		}
	}
	return found
}

// Definitions returns what the name at an offset of a tag or a query stands for. A mixin's tag may mean
// something else in each model that embeds it.
func Definitions(s *engine.Snapshot, path string, offset int) []source.Location {
	at, _ := s.SpanAt(path, offset)
	return locateAll(s, targetsAt(s, at))
}

func targetsAt(s *engine.Snapshot, at source.Span) []source.Span {
	var targets []source.Span
	for _, reference := range referencesAt(s, at) {
		targets = append(targets, reference.To)
	}
	for m := range s.Queries.Mentions() {
		if m.Span.Contains(at) {
			targets = append(targets, m.Declaration())
		}
	}
	return targets
}

// References returns the names in tags and queries that stand for the field or model at an offset, or for what
// the name at that offset stands for. The declaration is added only when it is asked for from a tag,
// since gopls lists it otherwise.
func References(s *engine.Snapshot, path string, offset int, withDeclaration bool) []source.Location {
	at, _ := s.SpanAt(path, offset)
	targets := append(targetsAt(s, at), namedAt(s, at)...)
	var found []source.Span
	if withDeclaration {
		found = slices.Clone(targets)
	}
	for reference := range s.Schema.AllReferences() {
		if reference.To.Contains(at) || slices.Contains(targets, reference.To) {
			found = append(found, reference.From)
		}
	}
	for m := range s.Queries.Mentions() {
		if to := m.Declaration(); to.Contains(at) || slices.Contains(targets, to) {
			found = append(found, m.Span)
		}
	}
	return locateAll(s, found)
}

// namedAt returns the declaration whose table or column gets its name from the option at a place.
func namedAt(s *engine.Snapshot, at source.Span) []source.Span {
	for _, model := range modelsAt(s, at) {
		field := fieldAt(model, at)
		switch {
		case field == nil:
		case field.Tag.Span("table").Contains(at):
			return []source.Span{model.Decl.Name}
		case field.Tag.Span("column").Contains(at) && model.From == nil:
			return []source.Span{field.Span()}
		}
	}
	return nil
}

// locateAll returns each place once, by file and offset.
func locateAll(s *engine.Snapshot, spans []source.Span) []source.Location {
	var locations []source.Location
	for _, span := range spans {
		if at, ok := s.Locate(span); ok {
			locations = append(locations, at)
		}
	}
	slices.SortFunc(locations, func(a, b source.Location) int {
		return cmp.Or(cmp.Compare(a.File.Path, b.File.Path), a.Start-b.Start, a.End-b.End)
	})
	return slices.Compact(locations)
}
