package spell

import "strings"

// Expand returns the candidate that word is the start of, as uniq is of unique. Of several, the shortest
// is meant only if the others start with it too.
func Expand(word string, candidates []string) (whole string, ok bool) {
	const shortest = 3
	start := string(fold(word))
	var longer []string
	for _, candidate := range candidates {
		if folded := string(fold(candidate)); len(start) >= shortest && len(folded) > len(start) && strings.HasPrefix(folded, start) {
			if longer = append(longer, folded); whole == "" || len(candidate) < len(whole) {
				whole = candidate
			}
		}
	}
	for _, other := range longer {
		if !strings.HasPrefix(other, string(fold(whole))) {
			return "", false
		}
	}
	return whole, whole != ""
}
