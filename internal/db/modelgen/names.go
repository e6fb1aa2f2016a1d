package modelgen

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/go-openapi/inflect"

	"github.com/ormls/ormls/internal/orms/mapped"
)

// A scope hands out names that differ even in snake case, from which SQL names are derived.
type scope map[string]bool

func newScope(reserved ...string) scope {
	s := scope{}
	for _, name := range reserved {
		s.claim(name)
	}
	return s
}

// claim takes the first of some names that is free, or else the last with a number.
func (s scope) claim(names ...string) string {
	last := names[len(names)-1]
	for i := 0; ; i++ {
		name := last + strconv.Itoa(i-len(names)+2)
		if i < len(names) {
			name = names[i]
		}
		if key := mapped.SnakeCase(name); !s[key] {
			s[key] = true
			return name
		}
	}
}

var initialisms = []string{
	"ACL", "API", "CPU", "CSS", "CSV", "DNS", "GUID", "HTML", "HTTP", "HTTPS", "ID", "IP", "ISBN", "JSON", "SKU", "SQL", "SSH",
	"TCP", "TLS", "TTL", "UDP", "UI", "UID", "URI", "URL", "UUID", "XML",
}

// camel joins the words of any text.
func camel(text string) string {
	var name strings.Builder
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		for part := range strings.SplitSeq(mapped.SnakeCase(word), "_") {
			upper := strings.ToUpper(part)
			switch stem := strings.TrimSuffix(upper, "S"); {
			case slices.Contains(initialisms, upper):
				name.WriteString(upper)
			case slices.Contains(initialisms, stem):
				name.WriteString(stem + "s")
			default:
				runes := []rune(part)
				name.WriteString(string(unicode.ToUpper(runes[0])) + string(runes[1:]))
			}
		}
	}
	return name.String()
}

// exported returns an exported identifier for any text.
func exported(text string) string {
	name := camel(text)
	if name == "" || !unicode.IsUpper([]rune(name)[0]) {
		return "X" + name
	}
	return name
}

// inflected applies a rule of English to the last word of a Go name.
func inflected(name string, rule func(string) string) string {
	snake := mapped.SnakeCase(name)
	word := snake[strings.LastIndex(snake, "_")+1:]
	if len(word) < 2 || len(word) > len(name) || !strings.EqualFold(word, name[len(name)-len(word):]) ||
		strings.ContainsFunc(word, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return name
	}
	return name[:len(name)-len(word)] + camel(rule(word))
}

func singular(name string) string {
	return inflected(name, func(word string) string {
		one := inflect.Singularize(word)
		// The rules take data for a plural, and address and status too.
		if inflect.Pluralize(one) != word ||
			slices.ContainsFunc([]string{"a", "i", "ss", "us", "is"}, func(end string) bool { return strings.HasSuffix(word, end) }) {
			return word
		}
		return one
	})
}

func plural(name string) string {
	if strings.HasSuffix(name, "ed") && !strings.HasSuffix(name, "eed") { // Followed, but Feeds
		return name
	}
	if many := inflected(name, inflect.Pluralize); many != name {
		return many
	}
	return name + "List"
}

// stem returns the Go name of a table or an enum, without its prefix.
func (g *generator) stem(name string) string {
	for _, prefix := range g.Prefixes {
		if rest, ok := strings.CutPrefix(name, prefix); ok && camel(rest) != "" {
			return exported(rest)
		}
	}
	return exported(name)
}

// nameEntities gives the models of the connection's own schema the first choice.
func (g *generator) nameEntities() {
	rank := func(e *entity) int {
		if e.model {
			return min(len(e.Name.Schema), 1)
		}
		return 2 + min(len(e.Name.Schema), 1)
	}
	for _, e := range slices.SortedStableFunc(slices.Values(g.entities), func(a, b *entity) int { return cmp.Compare(rank(a), rank(b)) }) {
		stem := g.stem(e.Name.Name)
		name := stem
		if e.model {
			name = singular(stem)
		}
		if e.Name.Schema == "" {
			e.name = g.types.claim(name, stem)
		} else {
			e.name = g.types.claim(name, exported(e.Name.Schema)+name)
		}
	}
}
