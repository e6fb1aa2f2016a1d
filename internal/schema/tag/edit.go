package tag

import (
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// Escape returns s as it must be written inside the tag's value.
func (t *Tag) Escape(s string) string {
	return t.escapeForLiteral(strings.ReplaceAll(escape(s), "`", `\x60`))
}

func (t *Tag) escapeForLiteral(s string) string {
	if strings.HasPrefix(t.Literal.Text(), `"`) {
		return escape(s)
	}
	return s
}

func escape(s string) string {
	quoted := strconv.Quote(s)
	return quoted[1 : len(quoted)-1]
}

// Replace returns the edit that puts text in place of a part of the tag's value.
func (t *Tag) Replace(part source.Span, text string) finding.Edit {
	return finding.Edit{Span: part, Text: t.Escape(text)}
}

// Add returns the edit that appends an option, and creates the tag if there is none.
func (t *Tag) Add(option string) finding.Edit {
	separator := t.Grammar.Separator
	switch value := strings.TrimSpace(t.Value.S); {
	case value == "" && !t.Grammar.NameFirst, strings.HasSuffix(value, separator):
		separator = ""
	case value == "" && strings.Contains(option, ":"):
		separator = ""
	}
	if t.Present {
		return t.Replace(t.Value.Span().After(), separator+option)
	}
	quote := t.escapeForLiteral(`"`)
	entry := t.Grammar.Key + ":" + quote + t.Escape(separator+option) + quote
	if !t.Literal.Valid() {
		return finding.Edit{Span: t.Type.After(), Text: " `" + entry + "`"}
	}
	if len(t.Literal.Text()) > 2 {
		entry += " "
	}
	// In front, where reflect finds it even if it cannot read the rest.
	front := source.Span{Chunk: t.Literal.Chunk, Start: t.Literal.Start + 1, End: t.Literal.Start + 1}
	return finding.Edit{Span: front, Text: entry}
}

// Remove returns the edit that takes an option out, with one separator.
func (t *Tag) Remove(option *Option) finding.Edit {
	span, value := option.Span, t.Value.Span()
	if !value.Contains(span) {
		return finding.Edit{}
	}
	text, separator := span.Chunk.Text, t.Grammar.Separator
	before := strings.TrimRight(text[value.Start:span.Start], " ")
	after := strings.TrimLeft(text[span.End:value.End], " ")
	switch {
	case strings.HasSuffix(before, separator):
		span.Start = value.Start + len(before) - len(separator)
	case strings.HasPrefix(after, separator) && !t.Grammar.NameFirst:
		span.End = value.End - len(strings.TrimLeft(after[len(separator):], " "))
	}
	return finding.Edit{Span: span}
}
