package ide

import (
	"slices"

	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
)

// mostReadings bounds the hover of a scope that is applied to many models.
const mostReadings = 3

// query explains the name at a place in a query's string, and returns that name.
func (h *hover) query(at source.Span) (subject source.Span) {
	var shown []queries.Mention
	for m := range h.snapshot.Queries.Mentions() {
		if !m.Span.Contains(at) || slices.Contains(shown, m) || len(shown) == mostReadings {
			continue
		}
		switch subject, shown = m.Span, append(shown, m); {
		case m.Field == nil && m.Table.Generated:
			h.columns(m.Table.Columns, m.Table.Model)
		case m.Field == nil:
			h.model(m.Table.Model)
		case m.Column != nil && m.Field.Relationship != nil:
			h.sql(h.definition(m.Column, m.Field.Model))
			h.paragraph("A column of the join table of %s.", code(fieldName(m.Field)))
		default:
			h.field(m.Field)
			h.paragraph("The field %s.", code(fieldName(m.Field)))
		}
	}
	return subject
}
