package spell

import (
	"slices"
	"unicode"
)

// NearMiss is Nearest for where other names than the candidates may well be right. It allows one slip
// besides letter case and underscores, and none in a digit.
func NearMiss(word string, candidates []string) (nearest string, ok bool) {
	nearest, ok = Nearest(word, candidates)
	a, b := fold(word), fold(nearest)
	if !ok || distance(a, b) > 1 {
		return "", false
	}
	notDigit := func(r rune) bool { return !unicode.IsDigit(r) }
	return nearest, slices.Equal(slices.DeleteFunc(a, notDigit), slices.DeleteFunc(b, notDigit))
}

// Alike reports whether two names differ at most in letter case, spaces, hyphens and underscores.
func Alike(a, b string) bool { return slices.Equal(fold(a), fold(b)) }
