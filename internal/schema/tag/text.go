package tag

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/source"
)

// Text is a string decoded from source that still knows where each of its bytes was written.
type Text struct {
	S string

	chunk   *source.Chunk
	start   int
	escaped *[]int // when escapes were decoded: the offset in chunk of each byte, which start indexes
}

// NewText returns the text of a span as it stands.
func NewText(span source.Span) Text {
	return Text{S: span.Text(), chunk: span.Chunk, start: span.Start}
}

// Plain returns text that was written nowhere.
func Plain(s string) Text { return Text{S: s} }

func (t Text) offset(i int) int {
	if t.escaped != nil {
		return (*t.escaped)[t.start+i]
	}
	return t.start + i
}

// Span returns where t was written.
func (t Text) Span() source.Span {
	if t.chunk == nil {
		return source.Span{}
	}
	return source.Span{Chunk: t.chunk, Start: t.offset(0), End: t.offset(len(t.S))}
}

// Slice returns t.S[i:j] with its place.
func (t Text) Slice(i, j int) Text {
	t.S, t.start = t.S[i:j], t.start+i
	return t
}

// From returns t.S[i:] with its place.
func (t Text) From(i int) Text { return t.Slice(i, len(t.S)) }

// TrimSpace removes white space from both ends.
func (t Text) TrimSpace() Text {
	t = t.From(len(t.S) - len(strings.TrimLeftFunc(t.S, unicode.IsSpace)))
	return t.Slice(0, len(strings.TrimRightFunc(t.S, unicode.IsSpace)))
}

// Cut is strings.Cut with places. Without the separator, after is the empty text at the end.
func (t Text) Cut(separator string) (before, after Text, found bool) {
	if i := strings.Index(t.S, separator); i >= 0 {
		return t.Slice(0, i), t.From(i + len(separator)), true
	}
	return t, t.From(len(t.S)), false
}

// Split is strings.Split with places.
func (t Text) Split(separator string) []Text {
	parts := make([]Text, 0, strings.Count(t.S, separator)+1)
	for more := true; more; {
		var part Text
		part, t, more = t.Cut(separator)
		parts = append(parts, part)
	}
	return parts
}

// unescape decodes the inside of an interpreted string literal.
func (t Text) unescape() (Text, bool) {
	if !strings.ContainsAny(t.S, "\\\n") && utf8.ValidString(t.S) {
		return t, true
	}
	var decoded []byte
	var offsets []int
	for rest := t.S; rest != ""; {
		at := t.offset(len(t.S) - len(rest))
		r, multibyte, tail, err := strconv.UnquoteChar(rest, '"')
		if err != nil || rest[0] == '\n' {
			return t, false
		}
		if multibyte {
			decoded = utf8.AppendRune(decoded, r)
		} else {
			decoded = append(decoded, byte(r))
		}
		for len(offsets) < len(decoded) {
			offsets = append(offsets, at)
		}
		rest = tail
	}
	offsets = append(offsets, t.offset(len(t.S)))
	return Text{S: string(decoded), chunk: t.chunk, escaped: &offsets}, true
}
