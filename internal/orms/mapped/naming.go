package mapped

import (
	"regexp"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

const conventionPrefix = "naming_convention."

// conventionToken matches %(table_name)s and its kin.
var conventionToken = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`%\(([^)]*)\)s?`) })

// A constraint is what a naming convention can name a key, an index or a check after.
type constraint struct {
	name    string // as the user gave it
	table   *schema.Table
	columns []*schema.Column
	key     *schema.ForeignKey
}

// conventionTokens are SQLAlchemy's, with the constraint's words for each.
var conventionTokens = map[string]func(constraint) []string{
	"table_name":      func(c constraint) []string { return []string{c.table.Name} },
	"constraint_name": func(c constraint) []string { return []string{c.name} },
	"column_name":     func(c constraint) []string { return c.columnNames("") },
	"column_key":      func(c constraint) []string { return c.columnNames("") },
	"column_label": func(c constraint) []string {
		return c.columnNames(strings.ReplaceAll(c.table.QualifiedName(), ".", "_") + "_")
	},
	"referred_table_name": func(c constraint) []string {
		if c.key == nil {
			return nil
		}
		return []string{c.key.TargetName}
	},
	"referred_column_name": func(c constraint) []string {
		if c.key == nil {
			return nil
		}
		return c.key.TargetColumnNames
	},
}

func (c constraint) columnNames(prefix string) []string {
	var names []string
	for _, column := range c.columns {
		names = append(names, prefix+column.Name)
	}
	return names
}

// parseToken returns what gives a token's words, or nil, and how they make its text: column_0_name is the
// first, column_0N_name all run together, and column_0_N_name all with underscores.
func parseToken(token string) (words func(constraint) []string, join func([]string) string) {
	join = func(words []string) string { return strings.Join(words[:min(len(words), 1)], "") }
	for _, form := range [][2]string{{"column_0_N_", "_"}, {"column_0N_", ""}, {"column_0_", ""}} {
		if before, after, found := strings.Cut(token, form[0]); found {
			if form[0] != "column_0_" {
				join = func(words []string) string { return strings.Join(words, form[1]) }
			}
			return conventionTokens[before+"column_"+after], join
		}
	}
	if strings.Contains(token, "column_") {
		return nil, nil
	}
	return conventionTokens[token], join
}

// conventionalName returns the name that a registry's convention of some kind gives a constraint. As in SQLAlchemy, a name
// of its own stays unless the convention builds on it. So does the lack of one, if a token has no value.
func (g *registry) conventionalName(kind string, c constraint) string {
	if g == nil || g.model == nil || len(g.model.Tag.Options) == 0 {
		return c.name
	}
	template := g.model.options.text(conventionPrefix + kind)
	complete := template != "" && (c.name == "" || strings.Contains(template, "%(constraint_name)"))
	name := conventionToken().ReplaceAllStringFunc(template, func(match string) string {
		words, join := parseToken(conventionToken().FindStringSubmatch(match)[1])
		if complete = complete && words != nil && join(words(c)) != ""; !complete {
			return ""
		}
		return join(words(c))
	})
	if !complete {
		return c.name
	}
	return max(g.Dialect, dialect.Generic).Shorten(name)
}

// nameKeys applies the registry's conventions to a table's primary and foreign keys. Its other constraints are named as they are added.
func (r *reader) nameKeys(m *model) {
	for _, key := range m.keys {
		key.Name = m.registry.conventionalName("fk", constraint{key.Name, &m.table.Table, key.Columns, key.ForeignKey})
	}
	if t := m.table; t != nil && t.owner == m && t.original == nil && t.PrimaryKey != nil {
		t.PrimaryKey.Name = m.registry.conventionalName("pk", constraint{name: t.PrimaryKey.Name, table: &t.Table, columns: t.PrimaryKey.Columns})
	}
}

// nameOf returns the name of a unique constraint, an index or a check of a model's table.
func (m *model) nameOf(kind, given string, columns []*schema.Column) string {
	return m.registry.conventionalName(kind, constraint{name: given, table: &m.table.Table, columns: columns})
}
