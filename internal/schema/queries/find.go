package queries

import (
	"iter"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// PlacesAt returns the innermost place around a point in each query that has one.
func (s *Set) PlacesAt(at source.Span) (places []Place) {
	for _, q := range s.Queries {
		var innermost *Place
		for i := range q.Places {
			if q.Places[i].Span.Contains(at) {
				innermost = &q.Places[i]
			}
		}
		if innermost != nil {
			places = append(places, *innermost)
		}
	}
	return places
}

// A Mention is a name in a string with what it stands for, which is a field or else a table.
type Mention struct {
	Span   source.Span
	Field  *schema.Field
	Column *schema.Column // nil for a relation
	Table  *schema.Table
}

// Declaration returns the name of the field, or of the table's model.
func (m Mention) Declaration() source.Span {
	if m.Field != nil {
		return m.Field.Span().Or(m.Field.Outermost().Span())
	}
	return m.Table.Model.Decl.Name
}

// Mentions yields every name that stands for something, once for each query that it is in.
func (s *Set) Mentions() iter.Seq[Mention] {
	return func(yield func(Mention) bool) {
		more := true
		add := func(m Mention) {
			if more && m.Span.Valid() && (m.Field != nil || m.Table != nil) {
				more = yield(m)
			}
		}
		for _, q := range s.Queries {
			for _, name := range q.Names {
				add(Mention{Span: name.Span, Field: name.Field, Column: name.Column})
				if name.Source != nil {
					add(Mention{Span: name.Qualifier.Span, Table: name.Source.Table})
				}
			}
			for _, relation := range q.Relations {
				add(Mention{Span: relation.Span, Field: relation.Field})
			}
			for _, m := range q.Mentions {
				add(m)
			}
		}
	}
}
