package diagnostics

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// spanOfText returns where some text is first written within a span, in any letter case, or nowhere.
func spanOfText(within source.Span, text string) source.Span {
	written := within.Text()
	for i := 0; text != "" && i+len(text) <= len(written); i++ {
		if strings.EqualFold(written[i:i+len(text)], text) {
			return source.Span{Chunk: within.Chunk, Start: within.Start + i, End: within.Start + i + len(text)}
		}
	}
	return source.Span{}
}

// typeOptionOf returns the option of a field's own tag that sets its SQL type in a dialect, or nil.
func typeOptionOf(field *schema.Field, d dialect.Dialect) *tag.Option {
	if field == nil {
		return nil
	}
	if field.Model.ORM == schema.Mapped && d.Real() {
		if variant := field.Tag.Option("type." + d.String()); variant != nil {
			return variant
		}
	}
	return field.Tag.Option("type")
}

// spanOfType returns the option that sets a column's type in its own field, or else the field's name.
func spanOfType(column *schema.Column, d dialect.Dialect) source.Span {
	if option := typeOptionOf(column.Field, d); option != nil {
		return option.Span
	}
	return column.OptionSpan("size", "precision")
}

// spanBetween returns the first place in a span where a name is written with fitting text on both
// sides, or nowhere.
func spanBetween(within source.Span, name string, fits func(before, after string) bool) source.Span {
	text := within.Text()
	for at := 0; name != "" && at < len(text); at++ {
		if after, ok := strings.CutPrefix(text[at:], name); ok && fits(text[:at], after) {
			return source.Span{Chunk: within.Chunk, Start: within.Start + at, End: within.Start + at + len(name)}
		}
	}
	return source.Span{}
}

// endsName reports whether the text that follows a name in a tag is no part of it.
func endsName(after string) bool { return after == "" || strings.IndexAny(after, `,;"' \`) == 0 }

// needsQuotes reports whether a name cannot be put into a tag as it stands.
func needsQuotes(name string) bool {
	return strings.ContainsAny(name, "`\"'\\;,:() ") || strings.ContainsFunc(name, source.Unsafe)
}
