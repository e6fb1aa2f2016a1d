package spell

import "strings"

// Resembles reports whether two names have enough in common to be listed together: one holds the
// other, or half of their letters agree. That is far less than Nearest asks.
func Resembles(a, b string) bool {
	x, y := fold(a), fold(b)
	if len(x) > len(y) {
		x, y = y, x
	}
	const shortestPart = 3
	return len(x) >= shortestPart && strings.Contains(string(y), string(x)) || 2*distance(x, y) <= len(y)
}
