package queries

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

// Resolve finds the column of a name in the nearest scope that has one. It ignores letter case, as
// most databases do.
func (n *Name) Resolve() {
	for scope := n.Scope; scope != nil && n.Field == nil && n.Column == nil; scope = scope.Outer {
		sources := n.SourcesIn(scope)
		for _, s := range sources {
			n.try(s)
		}
		if n.Qualifier.Text != "" && len(sources) > 0 && n.Source == nil {
			n.Source = sources[0]
		}
		if n.Source != nil || scope.Certainty == Open || slices.ContainsFunc(sources, (*Source).Opaque) {
			return
		}
	}
}

func (n *Name) try(s *Source) {
	column := Column(s.Table, n.Text)
	switch {
	case column == nil && !Has(s.Outputs, n.Text):
	case n.Source == nil:
		n.Source, n.Column, n.Derived = s, column, column == nil
		if column != nil {
			n.Field = column.Field
		}
	case n.Rival == nil && n.Qualifier.Text == "" && n.sees(s) && n.meets(n.Source, s):
		n.Rival = s
	}
}

// sees reports whether a source is certainly in sight: a join's condition sees none that is joined later.
func (n *Name) sees(s *Source) bool {
	i := slices.Index(n.Scope.Sources, s)
	return i >= 0 && (n.Joined == 0 || i < n.Joined)
}

// meets reports whether some run of the query certainly has a name and two sources.
func (n *Name) meets(a, b *Source) bool {
	branch := 0
	for _, other := range [...]int{n.Branch, a.Branch, b.Branch} {
		if other != 0 && branch != 0 && other != branch {
			return false
		} else if other != 0 {
			branch = other
		}
	}
	return !a.Doubtful && !b.Doubtful && !a.Approximate && !b.Approximate
}

// SourcesIn returns the sources of a scope that a name may belong to.
func (n *Name) SourcesIn(scope *Scope) []*Source {
	var fitting []*Source
	for _, s := range scope.Sources {
		switch {
		case n.Qualifier.Text != "" && !s.Named(n.Qualifier.Text):
		case n.Qualifier.Text == "" && (s.Pseudo || n.Target && !s.Target):
		default:
			fitting = append(fitting, s)
		}
	}
	return fitting
}

// Named reports whether a qualifier may stand for s.
func (s *Source) Named(qualifier string) bool {
	return strings.EqualFold(s.Name.Text, qualifier) || strings.EqualFold(s.Bare, qualifier)
}

// Columns returns the names of the columns that s is known to have.
func (s *Source) Columns() []string {
	if s.Table == nil {
		return s.Outputs
	}
	names := make([]string, len(s.Table.Columns))
	for i, column := range s.Table.Columns {
		names[i] = column.Name
	}
	return names
}

// Column returns the column of a table, which may be nil, whose name differs in letter case at most.
func Column(table *schema.Table, name string) *schema.Column {
	if table == nil {
		return nil
	}
	if exact := table.Column(name); exact != nil {
		return exact
	}
	for _, column := range table.Columns {
		if strings.EqualFold(column.Name, name) {
			return column
		}
	}
	return nil
}

// Has reports whether a list has a name in any letter case.
func Has(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}
