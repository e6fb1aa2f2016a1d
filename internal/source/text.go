package source

import (
	"os"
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

// Within reports whether a path is dir or lies below it. Both are clean file paths, or import paths.
func Within(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && dir != "" && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(dir[len(dir)-1]))
}
