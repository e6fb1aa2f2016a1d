package query

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

// lineWidth is where lists wrap. It suits a hover as well as a terminal.
const lineWidth = 96

// join joins the parts that are not empty.
func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

func lines(parts ...string) string { return join("\n", parts...) }

func and(conditions ...string) string { return join(" AND ", conditions...) }

// clause returns a keyword with its text, or nothing when there is no text.
func clause(keyword, text string) string {
	if text == "" {
		return ""
	}
	return keyword + " " + text
}

// list writes items after an opening, with commas, on as many lines as they need.
func list(opening string, items []string) string {
	if len(items) == 0 {
		return ""
	}
	var text strings.Builder
	text.WriteString(opening + items[0])
	width := text.Len()
	for _, item := range items[1:] {
		separator := ", "
		if width += len(separator) + len(item); width > lineWidth {
			separator, width = ",\n\t", len("    ")+len(item)
		}
		text.WriteString(separator + item)
	}
	return text.String()
}

// nest puts a query in parentheses, indented. A line break inside quotes is part of a value or a
// name, so what follows it stays as it is.
func nest(sql string) string {
	var text strings.Builder
	at := 0
	for _, token := range sqltext.Tokens(sql) {
		text.WriteString(strings.ReplaceAll(sql[at:token.Start], "\n", "\n\t") + token.Text)
		at = token.End
	}
	return "(\n\t" + text.String() + sql[at:] + "\n)"
}

// fold gives the names that some database takes for one the same spelling.
func fold(name string) string { return strings.ToLower(name) }
