package ide

import (
	"fmt"
	"path/filepath"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A hover is a page about a part of a snapshot.
type hover struct {
	page
	snapshot *engine.Snapshot
}

// Hover explains the model, the field, the option or the name in a query at an offset. It fails anywhere else.
func Hover(s *engine.Snapshot, path string, offset int, format Format) (Label, bool) {
	at, _ := s.SpanAt(path, offset)
	h := &hover{page: page{format: format}, snapshot: s}
	subject, ok := s.Locate(h.explain(modelsAt(s, at), at))
	return Label{subject, h.text.String()}, ok && h.text.Len() > 0
}

// explain writes about a place in a struct, which each of models is a reading of. It returns the
// text that it wrote about.
func (h *hover) explain(models []*schema.Model, at source.Span) source.Span {
	if len(models) == 0 {
		return h.query(at)
	}
	if name := models[0].Decl.Name; name.Contains(at) {
		for i, model := range models {
			if i == 0 || stored(model) {
				h.model(model)
			}
		}
		return name
	}
	for _, model := range models {
		if field := fieldAt(model, at); field != nil && field.Tag.Present && field.Tag.Value.Span().Contains(at) {
			return h.tag(field, at)
		}
	}
	var subject source.Span
	for _, model := range models {
		field := fieldAt(model, at)
		switch {
		case field == nil || subject.Valid() && !stored(model):
		case field.Syntax.Name.Contains(at):
			subject = field.Syntax.Name
			h.field(field)
		case field.Syntax.Type.Contains(at):
			subject = field.Syntax.Type
			h.field(field)
		}
	}
	return subject
}

// elsewhere names the line of a span that is not in a field, in brackets after a space.
func (h *hover) elsewhere(span source.Span, field *schema.Field) string {
	if field.Syntax.Span.Contains(span) {
		return ""
	}
	return h.place(span)
}

// place names the line of a span, in brackets after a space.
func (h *hover) place(span source.Span) string {
	at, ok := h.snapshot.Locate(span)
	if !ok {
		return ""
	}
	line, _ := at.File.Position(at.Start)
	return " (" + h.code(fmt.Sprintf("%s:%d", filepath.Base(at.File.Path), line+1)) + ")"
}
