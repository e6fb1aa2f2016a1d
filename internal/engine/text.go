package engine

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// SQLText returns statements as a script, with each one's notes as comments above it.
func SQLText(statements []schema.Statement) string {
	var text strings.Builder
	for i, statement := range statements {
		if i > 0 {
			text.WriteString("\n")
		}
		for _, note := range statement.Notes {
			text.WriteString(SQLComment(note))
		}
		text.WriteString(statement.SQL + ";\n")
	}
	return text.String()
}

// SQLComment returns any text as one comment line, from which nothing can escape.
func SQLComment(text string) string { return "-- " + source.OneLine(text) + "\n" }

// Title names the group among others.
func (g *Group) Title() string {
	if g.Registry != nil {
		return "registry " + g.Registry.Name + ", " + g.Dialect.Title()
	}
	return g.ORM.Title() + " models, " + g.Dialect.Title()
}

// Script joins the SQL of some groups. Comments tell the groups apart, and say when a dialect was assumed.
func Script(groups []*Group, text func(*Group) string) string {
	var sections []string
	for _, group := range groups {
		body := text(group)
		if body == "" {
			continue
		}
		heading := ""
		if len(groups) > 1 {
			heading = SQLComment(group.Title())
		}
		if group.Assumed {
			heading += SQLComment(group.Remark())
		}
		if heading != "" {
			heading += "\n"
		}
		sections = append(sections, heading+body)
	}
	return strings.Join(sections, "\n")
}
