package ide

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Preview returns the DDL of some groups as a script and, if asked, their queries after it. Notes
// come and go while one types, so they stand below the SQL that they are about, and do not move it.
func Preview(groups []*engine.Group, queries bool) string {
	var paragraphs []string
	for _, group := range groups {
		var section []string
		for _, statement := range group.DDL() {
			text := statement.SQL + ";\n"
			for _, note := range statement.Notes {
				text += engine.SQLComment(note)
			}
			section = append(section, text)
		}
		if queries {
			if text := engine.SQLText(query.Annotated(group.Models, group.Dialect)); text != "" {
				section = append(section, text)
			}
		}
		if len(section) == 0 {
			continue
		}
		if len(groups) > 1 {
			paragraphs = append(paragraphs, engine.SQLComment(group.Title()))
		}
		if paragraphs = append(paragraphs, section...); group.Assumed {
			paragraphs = append(paragraphs, engine.SQLComment(group.Remark()))
		}
	}
	return strings.Join(paragraphs, "\n")
}

// Overruled says why a default dialect in the configuration does not reach the models of a file, or nothing.
func Overruled(s *engine.Snapshot, path string, chosen dialect.Dialect) string {
	for _, model := range modelsIn(s, path) {
		if registry := model.Registry; registry != nil && registry.Dialect != dialect.Unknown && registry.Dialect != chosen {
			return fmt.Sprintf("%s stays on %s, because the dialect option of its registry wins; change that too", model.Name(), registry.Dialect.Title())
		}
	}
	for _, entry := range s.Config.For(path).Dialects {
		if entry.Pattern.Match(path) {
			if entry.Dialect == chosen {
				break
			}
			return fmt.Sprintf("this file stays on %s, because the configuration has a dialect for its path; change that too", entry.Dialect.Title())
		}
	}
	return ""
}
