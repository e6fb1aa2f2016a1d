package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// joinToParent finds how a joined child's table joins its parent's, and merges the fields that both declare.
func (r *reader) joinToParent(m *model) {
	if m.joining != pending || m.Role != schema.RoleModel {
		return
	}
	m.joining = done
	switch {
	case m.Inheritance != schema.JoinedTable:
		if !m.options.garbled() {
			r.rejectOptions(options{m.Tag}, []string{"inherit_condition"}, "only a child with a table of its own is joined to its parent")
		}
		if m.Inheritance == schema.SingleTable {
			r.combineFields(m, true)
		}
	case m.options.has("inherit_condition"):
		var sound bool
		m.InheritJoin, sound = r.condition(m.options, "inherit_condition", m.parent.sources, m.own)
		for _, l := range m.own.linksTo(m.parent.sources) {
			if slices.Contains(m.InheritJoin.Pairs, l.pairs(false)[0]) {
				m.joinKey = l.key
			}
		}
		r.combineFields(m, sound && m.InheritJoin.Pairs != nil)
	default:
		links := m.own.linksTo(m.parent.own)
		if len(links) == 1 {
			m.joinKey, m.InheritJoin.Pairs = links[0].key, links[0].pairs(false)
		} else {
			r.reportInheritJoin(m, links)
		}
		r.combineFields(m, len(links) == 1)
	}
}

// combineFields makes a child's field that repeats an ancestor's stand for the columns of both.
// With check, it reports one whose columns the join does not equate.
func (r *reader) combineFields(m *model, check bool) {
	for _, a := range m.fields {
		if a.Kind != schema.ColumnField || len(a.Columns) == 0 {
			continue
		}
		inherited := m.parent.lookup(a.Name)
		if inherited == nil || inherited.Kind != schema.ColumnField || len(inherited.Columns) == 0 || slices.Contains(inherited.Columns, a.Columns[0]) {
			continue
		}
		r.joinToParent(m.parent)
		if check && !a.disputed && !m.Incomplete && !m.equates(a.Columns[0], inherited.Columns) {
			r.reportRepeated(a, inherited)
		}
		a.Columns = slices.Concat(a.Columns, inherited.Columns)
	}
}

// equates reports whether the joins of a model make a column equal to one of some others.
func (m *model) equates(c *schema.Column, others []*schema.Column) bool {
	// The usual case needs no walk up the hierarchy.
	if slices.Contains(m.InheritJoin.Pairs, schema.Pair{Left: others[0], Right: c}) {
		return true
	}
	return slices.ContainsFunc(m.joinedSources().equals(c), func(equal *schema.Column) bool { return slices.Contains(others, equal) })
}

// identify finds the columns that tell a model's rows apart.
func (r *reader) identify(m *model) {
	switch parent := m.inherits(); {
	case parent != nil:
		m.PrimaryKey = parent.PrimaryKey
		m.Incomplete = m.Incomplete || m.PrimaryKey == nil && parent.Incomplete
	case m.from != nil:
		m.PrimaryKey = m.boundKey()
	case m.table != nil && m.table.PrimaryKey != nil:
		m.PrimaryKey = m.table.PrimaryKey.Columns
	}
	if !m.options.has("primary_key") || m.Inheritance == schema.SingleTable {
		return
	}
	var key []*schema.Column
	for _, name := range listOf(m.options, "primary_key") {
		if columns := r.findColumns(m, m.options, "primary_key", name); columns != nil {
			key = append(key, columns[0])
		} else {
			m.Incomplete = true
		}
	}
	if key != nil {
		m.PrimaryKey = key
	}
}
