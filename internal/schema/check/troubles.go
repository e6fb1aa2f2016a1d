package check

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// troubles are the places where the readers and the early checks found an error or a warning.
type troubles map[*source.Chunk][]trouble

type trouble struct {
	span source.Span
	code finding.Code
}

func troublesIn(lists ...[]finding.Finding) troubles {
	all := troubles{}
	for _, findings := range lists {
		for i := range findings {
			if f := &findings[i]; f.Severity >= finding.Warning {
				all[f.Span.Chunk] = append(all[f.Span.Chunk], trouble{f.Span, f.Code})
			}
		}
	}
	return all
}

func (t troubles) changedSince(earlier troubles) (chunks []*source.Chunk) {
	for chunk, found := range t {
		if !slices.Equal(found, earlier[chunk]) {
			chunks = append(chunks, chunk)
		}
	}
	for chunk := range earlier {
		if t[chunk] == nil {
			chunks = append(chunks, chunk)
		}
	}
	return chunks
}

// Troubled reports whether a reader or a tag rule has found a mistake within a span, of one of some
// codes if any are given. Whatever else looks wrong there may merely follow from it.
func (p *Pass) Troubled(span source.Span, codes ...finding.Code) bool {
	if p.troubles == nil { // the early checks are running
		return false
	}
	if asked := p.result.asked; len(asked) == 0 || asked[len(asked)-1] != span.Chunk {
		p.result.asked = append(asked, span.Chunk)
	}
	return slices.ContainsFunc(p.troubles[span.Chunk], func(t trouble) bool {
		return span.Contains(t.span) && (len(codes) == 0 || slices.Contains(codes, t.code))
	})
}

// TroubledField is Troubled for a field, which may be nil.
func (p *Pass) TroubledField(field *schema.Field) bool {
	return field != nil && p.Troubled(field.Syntax.Span)
}

// TroubledColumns is Troubled for the fields of some columns. A column that is nil is troubled.
func (p *Pass) TroubledColumns(columns ...*schema.Column) bool {
	return slices.ContainsFunc(columns, func(c *schema.Column) bool { return c == nil || p.TroubledField(c.Field) })
}
