package catalog

import (
	"cmp"
	"slices"
	"strings"
)

// Patterns are names of tables, with or without a schema, in which * stands for any text.
type Patterns []string

// Matches reports whether a table's name fits one of the patterns.
func (s Server) Matches(patterns Patterns, name Name) bool {
	name = s.Key(Name{cmp.Or(name.Schema, s.DefaultSchema), name.Name})
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		pattern = s.Key(Name{Name: pattern}).Name
		return fits(pattern, name.Name) || strings.Contains(pattern, ".") && fits(pattern, name.String())
	})
}

func fits(pattern, text string) bool {
	parts := strings.Split(pattern, "*")
	last := len(parts) - 1
	text, ok := strings.CutPrefix(text, parts[0])
	if !ok || last == 0 {
		return ok && text == ""
	}
	for _, part := range parts[1:last] {
		if _, text, ok = strings.Cut(text, part); !ok {
			return false
		}
	}
	return strings.HasSuffix(text, parts[last])
}
