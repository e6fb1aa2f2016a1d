package query

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A mapping is what a model says of the columns that it writes.
type mapping struct {
	d          dialect.Dialect
	model      *schema.Model
	selectors  map[*schema.Column]string
	identities map[*schema.Column]string // the literal that a discriminator gets
	inherited  map[*schema.Column]bool   // it is a copy of a key in an earlier table
	deferred   map[*schema.Column]bool
	shared     bool // a row is spread over several tables
}

// A written is one table that a model writes.
type written struct {
	*mapping
	table   *schema.Table
	columns []*schema.Column // those that have a value
	key     []*schema.Column
	version *schema.Column // nil unless this table has it
}

// writtenTables returns the tables whose whole key a model maps, each after those that it refers to.
func writtenTables(model *schema.Model, d dialect.Dialect) []*written {
	m := &mapping{
		d: d, model: model, selectors: selectors(model), identities: map[*schema.Column]string{},
		inherited: map[*schema.Column]bool{}, deferred: map[*schema.Column]bool{},
	}
	for _, a := range attributes(lineage(model)) {
		m.deferred[a.column] = a.deferred()
	}
	var tables []*written
	filled := map[string]bool{} // the fields that an earlier table has as its key
	for _, table := range m.tablesOf(model) {
		t := &written{mapping: m, table: table}
		if t.key = m.keyOf(table); len(t.key) == 0 {
			continue
		}
		for _, column := range table.Columns {
			if selector, mapped := m.selectors[column]; mapped || m.identities[column] != "" {
				t.columns = append(t.columns, column)
				m.inherited[column] = m.inherited[column] || filled[selector] && column.PrimaryKey
			}
		}
		for _, column := range t.key {
			filled[m.selectors[column]] = true
		}
		if model.Version != nil {
			if i := slices.IndexFunc(t.columns, func(c *schema.Column) bool { return slices.Contains(model.Version.Columns, c) }); i >= 0 {
				t.version = t.columns[i]
			}
		}
		tables = append(tables, t)
	}
	m.shared = len(tables) > 1
	return tables
}

// tablesOf returns the tables that hold a model's rows, and records how they are tied together.
func (m *mapping) tablesOf(model *schema.Model) []*schema.Table {
	var tables []*schema.Table
	for i, ancestor := range lineage(model) {
		switch {
		case ancestor.From != nil && (i == 0 || ancestor.Inheritance == schema.JoinedTable):
			ordered, _ := schema.SortTables(m.tablesIn(ancestor.From))
			tables = append(tables, ordered...)
		case ancestor.Table != nil && !slices.Contains(tables, ancestor.Table):
			tables = append(tables, ancestor.Table)
		}
		for _, pair := range ancestor.InheritJoin.Pairs {
			m.inherited[pair.Right] = true
		}
	}
	if field := model.Discriminator; field != nil && model.HasIdentity {
		// A concrete child has a column of its own for it, if any.
		if own := model.Field(field.Name); own != nil {
			for _, column := range slices.Concat(field.Columns, own.Columns) {
				m.identities[column] = identity(model, field, m.d)
			}
		}
	}
	return tables
}

// tablesIn returns the tables of a selectable. Those inside a subquery are only read.
func (m *mapping) tablesIn(from *schema.Selectable) []*schema.Table {
	switch {
	case from == nil || from.Subquery != nil:
		return nil
	case from.Join != nil:
		return append(m.tablesIn(from.Join.Left), m.tablesIn(from.Join.Right)...)
	case from.Model != nil:
		return m.tablesOf(from.Model)
	case from.Table != nil:
		return []*schema.Table{from.Table}
	}
	return nil
}

// keyOf returns the columns that pick one row of a table, or nothing when the model lacks one of them.
func (m *mapping) keyOf(table *schema.Table) []*schema.Column {
	var key []*schema.Column
	if table.PrimaryKey != nil {
		key = table.PrimaryKey.Columns
	} else {
		key = slices.DeleteFunc(slices.Clone(table.Columns), func(c *schema.Column) bool {
			return !m.inherited[c] && !slices.Contains(m.model.PrimaryKey, c)
		})
	}
	if slices.ContainsFunc(key, func(c *schema.Column) bool { return m.selectors[c] == "" }) {
		return nil
	}
	return key
}
