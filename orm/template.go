package orm

import "strings"

// A template is SQL whose names are yet to be quoted and aliased. Package mapping has the syntax.
type template []piece

type piece struct {
	kind byte   // a sigil, or one of those below
	text string // SQL; or a name, still escaped
}

const (
	textPiece   = 0
	columnPiece = '.'
)

func parseTemplate(text string) template {
	var t template
	var literal strings.Builder
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '\\' && i+1 < len(text):
			i++
			literal.WriteByte(text[i])
		case text[i] == '{':
			end := i + 1 + indexUnescaped(text[i+1:]+"}", '}')
			name := piece{columnPiece, text[i+1 : min(end, len(text))]}
			if name.text != "" && strings.IndexByte(">~@=:", name.text[0]) >= 0 {
				name = piece{name.text[0], name.text[1:]}
			}
			t, i = append(t, piece{textPiece, literal.String()}, name), end
			literal.Reset()
		default:
			literal.WriteByte(text[i])
		}
	}
	if literal.Len() > 0 {
		t = append(t, piece{textPiece, literal.String()})
	}
	return t
}

func indexUnescaped(text string, c byte) int {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case c:
			return i
		}
	}
	return -1
}

// splitName returns what comes before the last dot of a name, still escaped, and the plain name after it.
func splitName(name string) (qualifier, last string) {
	start := 0
	for {
		i := indexUnescaped(name[start:], '.')
		if i < 0 {
			return name[:max(start-1, 0)], unescape(name[start:])
		}
		start += i + 1
	}
}

func unescape(name string) string {
	if !strings.Contains(name, `\`) {
		return name
	}
	var plain strings.Builder
	for i := 0; i < len(name); i++ {
		if name[i] == '\\' && i+1 < len(name) {
			i++
		}
		plain.WriteByte(name[i])
	}
	return plain.String()
}
