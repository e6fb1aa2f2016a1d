// Package spell finds what a misspelled name was meant to be.
package spell

import "strings"

// Nearest returns the candidate closest to word, if one is close enough to be a likely typo.
// Letter case, spaces, hyphens and underscores cost nothing. Of equals, the first wins.
func Nearest(word string, candidates []string) (nearest string, ok bool) {
	nearest, _ = rank(word, candidates)
	return nearest, nearest != ""
}

// Evident is Nearest for automatic fixes: it succeeds only when one candidate alone is nearest.
func Evident(word string, candidates []string) (nearest string, ok bool) {
	nearest, tied := rank(word, candidates)
	return nearest, nearest != "" && !tied
}

func rank(word string, candidates []string) (nearest string, tied bool) {
	folded := fold(word)
	best := min(max(len(folded)/3, 1), 3) + 1
	for _, candidate := range candidates {
		other := fold(candidate)
		if len(other)-len(folded) > best || len(folded)-len(other) > best {
			continue
		}
		switch d := distance(folded, other); {
		case d >= len(folded):
		case d < best:
			nearest, best, tied = candidate, d, false
		case d == best && nearest != "" && !strings.EqualFold(candidate, nearest):
			tied = true
		}
	}
	return nearest, tied
}

func fold(s string) []rune {
	runes := make([]rune, 0, len(s))
	for _, r := range strings.ToLower(s) {
		if r != '_' && r != '-' && r != ' ' {
			runes = append(runes, r)
		}
	}
	return runes
}

// distance counts insertions, deletions, substitutions and swaps of neighbours.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			substitution := old[j-1]
			if a[i-1] != b[j-1] {
				substitution++
			}
			row[j] = min(old[j]+1, row[j-1]+1, substitution)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
