package ide

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/source"
)

// A Format is the markup that a client can show.
type Format uint8

// The formats.
const (
	Markdown Format = iota
	PlainText
)

// The arguments of a page's formats are escaped by their types, so source text stays text.
type (
	code  string // a name or an expression
	prose string // a sentence that may quote the source
	names []string
)

// A hover is read at a glance; the preview has no limits.
const (
	maxNames    = 8
	maxSQLLines = 200
)

// A page is a hover's text.
type page struct {
	format Format
	text   strings.Builder
	inList bool
}

func (p *page) paragraph(format string, args ...any) {
	p.block(p.sprintf(format, args))
}

func (p *page) item(format string, args ...any) {
	if line := "- " + p.sprintf(format, args); p.inList {
		p.text.WriteString("\n" + line)
	} else {
		p.block(line)
	}
	p.inList = true
}

func (p *page) sql(text string) {
	if text = strings.TrimRight(text, "\n"); text == "" {
		return
	}
	if lines := strings.Split(text, "\n"); len(lines) > maxSQLLines {
		text = fmt.Sprintf("%s\n-- and %d more lines, which the preview has", strings.Join(lines[:maxSQLLines], "\n"), len(lines)-maxSQLLines)
	}
	if p.format == Markdown {
		fence := strings.Repeat("`", max(3, longestBackquotes(text)+1))
		text = fence + "sql\n" + text + "\n" + fence
	}
	p.block(text)
}

func (p *page) block(text string) {
	if p.text.Len() > 0 {
		p.text.WriteString("\n\n")
	}
	p.text.WriteString(text)
	p.inList = false
}

func (p *page) sprintf(format string, args []any) string {
	escaped := make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case code:
			escaped[i] = p.code(string(arg))
		case prose:
			escaped[i] = p.prose(string(arg))
		case names:
			escaped[i] = p.names(arg)
		default:
			escaped[i] = arg
		}
	}
	return fmt.Sprintf(format, escaped...)
}

func (p *page) code(text string) string {
	text = source.OneLine(text)
	if p.format == PlainText {
		return text
	}
	if text == "" || text[0] == '`' || text[len(text)-1] == '`' {
		text = " " + text + " "
	}
	quote := strings.Repeat("`", longestBackquotes(text)+1)
	return quote + text + quote
}

// prose sets as code each word that Markdown could take for markup or a link. Backslashes would do
// too, but editors in a terminal show them.
func (p *page) prose(text string) string {
	words := strings.Fields(source.OneLine(text))
	for i, word := range words {
		word = strings.TrimRight(word, ".,;:")
		if looksLikeMarkup(word) {
			words[i] = p.code(word) + words[i][len(word):]
		}
	}
	return strings.Join(words, " ")
}

func looksLikeMarkup(word string) bool {
	if strings.ContainsAny(word, "\\`*[]<>&~|#$@") || strings.Contains(word, "://") || strings.Contains(strings.ToLower(word), "www.") {
		return true
	}
	// An underscore between letters is no emphasis.
	pieces := strings.FieldsFunc(word, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for _, piece := range pieces {
		if piece[0] == '_' || piece[len(piece)-1] == '_' {
			return true
		}
	}
	return false
}

func (p *page) names(list names) string {
	var shown []string
	for _, name := range list[:min(len(list), maxNames)] {
		shown = append(shown, p.code(name))
	}
	if len(list) > maxNames {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(list)-maxNames)
	}
	return strings.Join(shown, ", ")
}

func longestBackquotes(text string) int {
	longest, run := 0, 0
	for i := range len(text) {
		if run++; text[i] != '`' {
			run = 0
		}
		longest = max(longest, run)
	}
	return longest
}

func namesOf[T any](items []T, name func(T) string) names {
	list := make(names, len(items))
	for i, item := range items {
		list[i] = name(item)
	}
	return list
}
