package ide

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A Symbol is a table or a column.
type Symbol struct {
	Name      string
	Container string // a column's table, or a table's model
	Column    bool
	At        source.Location

	score int
	span  source.Span
}

const maxSymbols = 1000

// Symbols returns the tables and columns that match a query, the best first. A query with a dot
// matches table.column.
func Symbols(s *engine.Snapshot, query string) []Symbol {
	query = strings.ToLower(strings.TrimSpace(query))
	qualified := strings.Contains(query, ".")
	var found []Symbol
	add := func(symbol Symbol) {
		if symbol.score = match(strings.ToLower(symbol.Name), query); symbol.score > 0 && symbol.Name != "" {
			found = append(found, symbol)
		}
	}
	for _, table := range s.Schema.Tables {
		if table.Model == nil || !inWorkspace(s, table.Model) {
			continue
		}
		name := table.QualifiedName()
		add(Symbol{Name: name, Container: table.Model.Name(), span: tableSpan(table)})
		for _, column := range table.Columns {
			symbol := Symbol{Name: column.Name, Container: name, Column: true, span: columnSpan(s, column)}
			if qualified {
				symbol.Name = name + "." + column.Name
			}
			add(symbol)
		}
	}
	slices.SortStableFunc(found, func(a, b Symbol) int { return 2*(b.score-a.score) + rank(a.Column) - rank(b.Column) })
	var symbols []Symbol
	for _, symbol := range found[:min(len(found), maxSymbols)] {
		if at, ok := s.Locate(symbol.span); ok {
			symbol.At = at
			symbols = append(symbols, symbol)
		}
	}
	return symbols
}

func tableSpan(table *schema.Table) source.Span {
	if table.Generated {
		return table.Span
	}
	return table.Model.Decl.Name
}

// columnSpan returns a column's field, or the field that embeds it from a dependency.
func columnSpan(s *engine.Snapshot, column *schema.Column) source.Span {
	field := column.Field
	if field == nil {
		return tableSpan(column.Table)
	}
	for field.Via != nil && !s.Editable(field.Span().Path()) {
		field = field.Via
	}
	return field.Span()
}

// match scores a name against a query: 0 when the query's letters are not all in it, in order.
func match(name, query string) int {
	switch {
	case name == query:
		return 4
	case strings.HasPrefix(name, query):
		return 3
	case strings.Contains(name, query):
		return 2
	}
	for _, r := range query {
		_, rest, found := strings.Cut(name, string(r))
		if name = rest; !found {
			return 0
		}
	}
	return 1
}

// inWorkspace reports whether a struct is the user's, not a dependency's.
func inWorkspace(s *engine.Snapshot, model *schema.Model) bool {
	pkg := s.Program.Package(model.Decl.Object)
	return pkg != nil && pkg.Workspace
}
