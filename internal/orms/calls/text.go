package calls

import (
	"slices"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

// Text is a constant string that knows where each of its bytes was written.
type Text struct {
	S      string
	Pieces []tag.Text // the literals that it is joined from, which may be in several declarations
}

func textOf(piece tag.Text) Text { return Text{piece.S, []tag.Text{piece}} }

func (t Text) join(next Text) Text { return Text{t.S + next.S, slices.Concat(t.Pieces, next.Pieces)} }

// Slice returns t.S[i:j] with its places.
func (t Text) Slice(i, j int) Text {
	part := Text{S: t.S[i:j]}
	for _, piece := range t.Pieces {
		from, to := max(i, 0), min(j, len(piece.S))
		if from < to || from == to && part.S == "" && part.Pieces == nil {
			part.Pieces = append(part.Pieces, piece.Slice(from, to))
		}
		i, j = i-len(piece.S), j-len(piece.S)
	}
	return part
}

// Span returns where t.S[i:j] was written. When that is in several literals, it returns the part in
// the first of them and false.
func (t Text) Span(i, j int) (span source.Span, whole bool) {
	pieces := t.Slice(i, j).Pieces
	if len(pieces) == 0 {
		return source.Span{}, false
	}
	return pieces[0].Span(), len(pieces) == 1 && pieces[0].Span().Valid()
}

// Offset returns the offset in t.S of a place inside one of its literals.
func (t Text) Offset(at source.Span) (int, bool) {
	before := 0
	for _, piece := range t.Pieces {
		if piece.Span().Contains(at.Before()) {
			i := 0
			for i < len(piece.S) && piece.From(i).Span().Start < at.Start {
				i++
			}
			return before + i, true
		}
		before += len(piece.S)
	}
	return 0, false
}
