package chain

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// mostTexts bounds the readings of a string that depends on branches.
const mostTexts = 16

// Plain returns text that the ORM writes.
func Plain(s string) calls.Text { return calls.Text{S: s, Pieces: []tag.Text{tag.Plain(s)}} }

// Hole returns text that only running could tell.
func Hole() calls.Text { return Plain(sqlnames.Hole) }

// HasHole reports whether part of a text is unknown.
func HasHole(t calls.Text) bool { return strings.Contains(t.S, sqlnames.Hole) }

// Join returns texts one after the other.
func Join(texts ...calls.Text) calls.Text {
	var joined calls.Text
	var s strings.Builder
	for _, text := range texts {
		s.WriteString(text.S)
		joined.Pieces = append(joined.Pieces, text.Pieces...)
	}
	joined.S = s.String()
	return joined
}

// Split is strings.Split with places.
func Split(t calls.Text, separator string) []calls.Text {
	var parts []calls.Text
	at := 0
	for part := range strings.SplitSeq(t.S, separator) {
		parts = append(parts, t.Slice(at, at+len(part)))
		at += len(part) + len(separator)
	}
	return parts
}

// Trim is strings.Trim with places.
func Trim(t calls.Text, cutset string) calls.Text {
	rest := strings.TrimLeft(t.S, cutset)
	start := len(t.S) - len(rest)
	return t.Slice(start, start+len(strings.TrimRight(rest, cutset)))
}

// TextOf returns a string value, with holes for what is not constant.
func TextOf(v *calls.Value) calls.Text {
	if _, ok := v.String(); ok {
		return v.Text
	}
	if v == nil || v.Kind != calls.Concat {
		return Hole()
	}
	parts := make([]calls.Text, len(v.Parts))
	for i, part := range v.Parts {
		if parts[i] = Hole(); part.Format == 0 || part.Format == 's' || part.Format == 'v' {
			parts[i] = TextOf(part)
		}
	}
	return Join(parts...)
}

// Alternatives returns the values that v may be, depending on branches.
func Alternatives(v *calls.Value) []*calls.Value {
	if v.Kind != calls.OneOf {
		return []*calls.Value{v}
	}
	var all []*calls.Value
	for _, part := range v.Parts {
		if v.Tested && !part.Tested {
			tested := *part
			tested.Tested, part = true, &tested
		}
		if all = append(all, Alternatives(part)...); len(all) > mostTexts {
			return append(all[:mostTexts], &calls.Value{Span: v.Span, Type: v.Type})
		}
	}
	return all
}

// IsText reports whether a value is certainly a string.
func IsText(v *calls.Value) bool {
	_, constant := v.String()
	return constant || v.Kind == calls.Concat || v.Type.IsString()
}

// Items returns the arguments of a variadic parameter, with the elements of a list in its place.
// An unknown value stands for those that cannot be told.
func Items(args ...*calls.Value) []*calls.Value {
	var items []*calls.Value
	for _, arg := range args {
		for _, v := range Alternatives(arg) {
			if v.Kind != calls.List {
				items = append(items, v)
				continue
			}
			for _, entry := range v.Entries {
				items = append(items, Alternatives(entry.Value)...)
			}
			if v.Changed {
				items = append(items, &calls.Value{Span: v.Span})
			}
		}
	}
	return items
}

// Identifier returns the SQL of a name that the ORM quotes part by part.
func Identifier(name calls.Text) calls.Text {
	if strings.Contains(name.S, "`") {
		return Hole()
	}
	var texts []calls.Text
	for i, part := range Split(name, ".") {
		if i > 0 {
			texts = append(texts, Plain("."))
		}
		if part.S == "*" {
			texts = append(texts, part)
		} else {
			texts = append(texts, Plain("`"), part, Plain("`"))
		}
	}
	return Join(texts...)
}

// IsPath reports whether a text is words with dots between them, or the start of that.
func IsPath(s string) bool {
	return !slices.ContainsFunc(sqltext.Tokens(s), func(t sqltext.Token) bool { return t.Kind != sqltext.Word && !t.Is(".") }) &&
		!strings.ContainsAny(s, " \t\r\n")
}

// WordOf returns the word that a whole text is.
func WordOf(t calls.Text, quote byte) queries.Word {
	span, whole := t.Span(0, len(t.S))
	return queries.Word{Text: t.S, Span: span, Quote: quote, Split: !whole}
}

// wordAt returns the word of a token of t, which may be of Kind 0.
func wordAt(t calls.Text, token sqltext.Token) queries.Word {
	switch token.Kind {
	case sqltext.Word:
		return WordOf(t.Slice(token.Start, token.End), 0)
	case sqltext.Quoted:
		word := WordOf(t.Slice(token.Start+1, max(token.End-1, token.Start+1)), token.Text[0])
		_, written := t.Span(token.Start, token.End)
		word.Backquoted = written && word.Quote == '`'
		return word
	}
	return queries.Word{}
}
