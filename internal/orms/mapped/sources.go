package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// A rowSource is a table or a subquery in a FROM clause.
type rowSource struct {
	table    *table
	subquery *model
	outer    bool // an outer join may leave it without a row
}

// sources are a FROM clause.
type sources struct {
	list       []rowSource
	equated    []schema.Pair // by its joins
	incomplete bool          // it may have more sources or columns than are known
	unjoined   bool          // a join has a mistake, so more columns may be equal
	nested     int           // how many sources its subqueries have inside
}

func (t *table) sources() sources {
	return sources{list: []rowSource{{table: t}}, incomplete: t.Incomplete}
}

// with returns the sources of s and other.
func (s sources) with(other sources) sources {
	return sources{slices.Concat(s.list, other.list), slices.Concat(s.equated, other.equated), s.incomplete || other.incomplete, s.unjoined ||
		other.unjoined, s.nested + other.nested}
}

// size returns how many tables and subqueries the clause has when it is written out.
func (s sources) size() int { return len(s.list) + s.nested }

func (s rowSource) name() string {
	if s.table != nil {
		return s.table.Name
	}
	return SnakeCase(s.subquery.Name())
}

func (s rowSource) declaration() *model {
	if s.table != nil {
		return s.table.owner
	}
	return s.subquery
}

func (s rowSource) columns() []*schema.Column {
	if s.table != nil {
		return s.table.Columns
	}
	columns := make([]*schema.Column, len(s.subquery.outputs))
	for i, c := range s.subquery.outputs {
		columns[i] = &c.Column
	}
	return columns
}

// exposes returns the source's column that stands for a column of a table or a subquery, or nil.
func (s rowSource) exposes(c *schema.Column) *schema.Column {
	if s.table != nil {
		if s.table.holds(c) {
			return c
		}
		return nil
	}
	for _, output := range s.subquery.outputs {
		for at := output; at != nil; at = at.selects {
			if &at.Column == c {
				return &output.Column
			}
		}
	}
	return nil
}

// foreignKeys returns the keys of the tables that the source's columns come from.
func (s rowSource) foreignKeys() []*schema.ForeignKey {
	if s.table != nil {
		return s.table.ForeignKeys
	}
	var keys []*schema.ForeignKey
	var seen []*schema.Table
	for _, c := range s.subquery.outputs {
		for c.selects != nil {
			c = c.selects
		}
		if c.Table != nil && !slices.Contains(seen, c.Table) {
			seen, keys = append(seen, c.Table), append(keys, c.Table.ForeignKeys...)
		}
	}
	return keys
}

func (s sources) exposes(c *schema.Column) *schema.Column {
	for _, source := range s.list {
		if exposed := source.exposes(c); exposed != nil {
			return exposed
		}
	}
	return nil
}

func (s sources) has(c *schema.Column) bool { return c != nil && s.exposes(c) == c }

// equals returns a column and those that the joins make equal to it.
func (s sources) equals(c *schema.Column) []*schema.Column {
	all := []*schema.Column{c}
	for i := 0; i < len(all); i++ {
		for _, pair := range s.equated {
			if pair.Left == all[i] && !slices.Contains(all, pair.Right) {
				all = append(all, pair.Right)
			} else if pair.Right == all[i] && !slices.Contains(all, pair.Left) {
				all = append(all, pair.Left)
			}
		}
	}
	return all
}

// A link is a foreign key from one FROM clause to another, in the columns that those expose.
type link struct {
	key           *schema.ForeignKey // nil when only a condition says so
	holds, refers []*schema.Column
}

// linksTo returns the foreign keys from s to other.
func (s sources) linksTo(other sources) []link {
	var links []link
	for _, source := range s.list {
		for _, key := range source.foreignKeys() {
			if len(key.TargetColumns) == 0 || other.exposes(key.TargetColumns[0]) == nil {
				continue
			}
			l := link{key: key}
			for i, c := range key.Columns {
				l.holds, l.refers = append(l.holds, source.exposes(c)), append(l.refers, other.exposes(key.TargetColumns[i]))
			}
			if !slices.Contains(l.holds, nil) && !slices.Contains(l.refers, nil) {
				links = append(links, l)
			}
		}
	}
	return links
}

// unsure reports whether a key may be missing from s through a mistake that has its own finding.
func (s sources) unsure() bool {
	return s.incomplete || slices.ContainsFunc(s.list, func(source rowSource) bool {
		return source.table != nil && (source.table.Incomplete || source.table.lacksKey) ||
			slices.ContainsFunc(source.foreignKeys(), func(key *schema.ForeignKey) bool { return slices.Contains(key.TargetColumns, nil) }) ||
			slices.ContainsFunc(source.declaration().fields, (*field).mayHideKey)
	})
}

// mayHideKey reports whether a field may have been meant as a foreign key, and is none through a mistake.
func (a *field) mayHideKey() bool {
	return a.is != excludedDecl && (a.options.garbled() || !a.Var.Exported() && a.options.has("foreign_key"))
}

// pairs returns the link's columns, with those that hold the key on the left or on the right.
func (l link) pairs(holderIsLeft bool) []schema.Pair {
	pairs := make([]schema.Pair, len(l.holds))
	for i := range pairs {
		if pairs[i] = (schema.Pair{Left: l.refers[i], Right: l.holds[i]}); holderIsLeft {
			pairs[i] = schema.Pair{Left: l.holds[i], Right: l.refers[i]}
		}
	}
	return pairs
}

// isOuter reports whether an outer join may make a column NULL.
func (s sources) isOuter(c *schema.Column) bool {
	return slices.ContainsFunc(s.list, func(from rowSource) bool { return from.outer && from.exposes(c) == c })
}
