package diagram

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/source"
)

// quote returns any text as a Mermaid string that shows just that text. Mermaid reads directives,
// Markdown, HTML and formulas inside its strings, so all but plain characters become entity codes.
func quote(text string) string {
	runes := []rune(strings.Join(strings.FieldsFunc(text, invisible), " "))
	if len(runes) == 0 {
		return `"#32;"`
	}
	var quoted strings.Builder
	for i, r := range runes {
		inside := i > 0 && i < len(runes)-1 && alphanumeric(runes[i-1]) && alphanumeric(runes[i+1])
		// Any line with "direction TB" in it sets the diagram's direction.
		afterKeyword := r == ' ' && strings.EqualFold(string(runes[max(0, i-len("direction")):i]), "direction")
		// At the start of a string, "1) " and "1. " open a Markdown list.
		endsNumber := r == ')' && strings.TrimFunc(string(runes[:i]), unicode.IsDigit) == ""
		if alphanumeric(r) || inside && strings.ContainsRune("_.-", r) || strings.ContainsRune(" ,()", r) && !afterKeyword && !endsNumber {
			quoted.WriteRune(r)
		} else {
			quoted.WriteString("#" + strconv.Itoa(int(r)) + ";")
		}
	}
	return `"` + quoted.String() + `"`
}

func invisible(r rune) bool { return unicode.IsSpace(r) || source.Unsafe(r) }

// ligature starts the form in which Mermaid keeps an entity code while it parses.
const ligature = 'ﬂ'

func alphanumeric(r rune) bool { return (unicode.IsLetter(r) || unicode.IsDigit(r)) && r != ligature }

// word returns the nearest thing to a name that Mermaid takes in a row, and shows as it stands.
func word(name string) string {
	parts := strings.FieldsFunc(name, func(r rune) bool { return !alphanumeric(r) || r >= 0x80 && r < 'À' || r > 0xFFFF })
	text := strings.Join(parts, "_")
	// Markdown needs an underscore at both ends.
	if text == "" || unicode.IsDigit(rune(text[0])) || strings.HasPrefix(name, "_") {
		return "_" + text
	}
	if opening, _, _ := strings.Cut(strings.ToUpper(strings.Map(asciiOnly, text)), " "); opening == "PK" || opening == "FK" || opening == "UK" {
		return "_" + text
	}
	return text
}

// asciiOnly shows where a word ends for Mermaid's lexer.
func asciiOnly(r rune) rune {
	if r > unicode.MaxASCII {
		return ' '
	}
	return r
}

// typeWord returns an SQL type as one word, and whether that says all of it.
func typeWord(sqlType string) (text string, whole bool) {
	name, rest := sqlType, ""
	if i := strings.IndexAny(sqlType, "(["); i >= 0 {
		name, rest = sqlType[:i], sqlType[i:]
	}
	text = word(name)
	whole = text == strings.ReplaceAll(name, " ", "_")
	size := strings.TrimRight(rest, "[]")
	if size == "" || size == "(max)" || strings.HasPrefix(size, "(") && strings.TrimLeft(size[1:], "0123456789") == ")" {
		return text + rest, whole
	}
	return text, false
}
