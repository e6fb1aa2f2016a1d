package source

import (
	"slices"
	"strings"
	"unicode"
)

// Unsafe reports whether a character can end a line, move a terminal's cursor or reorder the text
// around it. No output has the user's such characters as they are.
func Unsafe(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// OneLine replaces each unsafe character with a space.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if Unsafe(r) {
			return ' '
		}
		return r
	}, text)
}

// Words joins the parts that are not empty with spaces.
func Words(parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), " ")
}

// WordSet returns the set of the words that white space separates in a list.
func WordSet(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}
