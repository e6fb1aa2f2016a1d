package mapped

import (
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/schema/tag"
)

// split cuts a tag into options. The option that holds a fault runs to the end of the tag.
func split(value tag.Text) ([]tag.Option, *tag.Fault) {
	items, fault := cut(value, ';')
	options := make([]tag.Option, 0, len(items))
	for _, item := range items {
		if item.S == "" {
			continue
		}
		key, text, hasValue := item.Cut(":")
		option := tag.Option{Key: key.TrimSpace(), Value: text.TrimSpace(), HasValue: hasValue, Span: item.Span()}
		if option.Key.S == "" && fault == nil {
			fault = &tag.Fault{Span: option.Span, Message: "the value has no option before its colon; write key:value"}
		}
		option.Reported = fault != nil && option.Span.Contains(fault.Span)
		options = append(options, option)
	}
	return options, fault
}

// cut splits text at each separator outside parentheses and single quotes, and trims the parts.
// A fault covers the first part in which those do not pair up.
func cut(text tag.Text, separator byte) (parts []tag.Text, fault *tag.Fault) {
	parts = make([]tag.Text, 0, strings.Count(text.S, string(separator))+1)
	start, depth, quoted, problem := 0, 0, false, ""
	finish := func(end int) {
		part := text.Slice(start, end).TrimSpace()
		if problem != "" && fault == nil {
			fault = &tag.Fault{Span: part.Span(), Message: problem}
		}
		parts, start = append(parts, part), end+1
	}
	for i := range len(text.S) {
		switch c := text.S[i]; {
		case c == '\'':
			quoted = !quoted
		case quoted:
		case c == '(':
			depth++
		case c == ')' && depth == 0:
			problem = "a parenthesis is closed that was never opened; remove it, or put the value in single quotes"
		case c == ')':
			depth--
		case c == separator && depth == 0:
			finish(i)
		}
	}
	if quoted {
		problem = "a quote is never closed, so it swallows the rest of the tag; close it, or write '' for a quote inside quotes"
	} else if depth > 0 {
		problem = "a parenthesis is never closed, so it swallows the rest of the tag; add the missing )"
	}
	finish(len(text.S))
	return parts, fault
}

// List returns the items of a comma-separated value.
func List(value tag.Text) []tag.Text {
	items, _ := cut(value, ',')
	return items
}

// Path returns the parts of [schema.]table.column, each still in its quotes.
func Path(value tag.Text) []tag.Text {
	parts, _ := cut(value, '.')
	return parts
}

// Unquote returns a name or a comment without the single quotes that it may be written in.
func Unquote(s string) string {
	if len(s) < 2 || s[0] != '\'' || s[len(s)-1] != '\'' {
		return s
	}
	return strings.ReplaceAll(s[1:len(s)-1], "''", "'")
}

// Quote returns a name or a comment as a tag must spell it: in quotes only if it needs them.
func Quote(s string) string {
	if s != "" && s == strings.TrimSpace(s) && !strings.ContainsAny(s, "';,.()") {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", "''") + "'"
}

// SnakeCase returns the SQL name of a Go name: user_id for UserID, http_status for HTTPStatus.
func SnakeCase(name string) string {
	runes := []rune(name)
	var snake strings.Builder
	snake.Grow(len(name) + 4)
	for i, r := range runes {
		if i > 0 && unicode.IsUpper(r) && runes[i-1] != '_' {
			endsAcronym := i+1 < len(runes) && unicode.IsLower(runes[i+1]) && !isPluralSuffix(runes[i+1:])
			if !unicode.IsUpper(runes[i-1]) || endsAcronym {
				snake.WriteByte('_')
			}
		}
		snake.WriteRune(unicode.ToLower(r))
	}
	return snake.String()
}

// isPluralSuffix reports whether rest starts with the s of TagIDs or URLsSeen.
func isPluralSuffix(rest []rune) bool {
	return rest[0] == 's' && (len(rest) == 1 || !unicode.IsLower(rest[1]))
}
