package completion

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// tables returns the tables that the struct's tags may name.
func (s *site) tables() []*schema.Table {
	registry := s.registry()
	var tables []*schema.Table
	for _, table := range s.Schema.Tables {
		if table.ORM == s.orm && (registry == nil || table.Registry == registry) && table.Name != "" && !table.Frozen &&
			(!table.Test || table.Span.Path() == s.path) {
			tables = append(tables, table)
		}
	}
	return tables
}

// quote spells a name as the ORM's tag needs it.
func (s *site) quote(name string) string {
	if s.orm == schema.Mapped {
		return mapped.Quote(name)
	}
	return name
}

// spell returns a table's name as a tag refers to it: with its schema, unless that is the registry's.
func (s *site) spell(table *schema.Table) string {
	if table.Schema == "" || table.Registry != nil && table.Schema == table.Registry.Schema {
		return s.quote(table.Name)
	}
	return s.quote(table.Schema) + "." + s.quote(table.Name)
}

func (s *site) tableItem(table *schema.Table) Item {
	item := Item{Label: s.spell(table), Kind: Table, Help: table.Comment}
	if table.Model != nil && !table.Generated {
		item.Detail = table.Model.Name()
	}
	return item
}

// linkTables lists the tables that may link the two sides of a many-to-many relationship.
func (s *site) linkTables() []Item {
	tables := preferring(s.tables(), func(t *schema.Table) bool { return refersTo(t, s.target) })
	var items []Item
	for _, table := range preferring(tables, func(t *schema.Table) bool { return refersTo(t, s.model) && refersTo(t, s.target) }) {
		isSide := table.Model != nil && !table.Generated && (table.Model == s.model || table.Model == s.target)
		isBeingTyped := table.Generated && s.known != nil && s.known.Tag.Literal.Contains(table.Span)
		if !isSide && !isBeingTyped && (s.orm != schema.GORM || table.Generated || refersTo(table, s.model)) {
			items = append(items, s.tableItem(table))
		}
	}
	if s.orm == schema.GORM {
		items = append(items, values("a new join table", mapped.SnakeCase(s.owner+s.name))...)
	}
	return items
}

// refersTo reports whether a table holds a key of a model. Bun has the relation without a constraint.
func refersTo(table *schema.Table, model *schema.Model) bool {
	if model == nil {
		return false
	}
	return slices.ContainsFunc(table.ForeignKeys, func(key *schema.ForeignKey) bool { return key.Target != nil && key.Target == model.Table }) ||
		table.Model != nil && !table.Generated && slices.ContainsFunc(table.Model.Fields, func(field *schema.Field) bool {
			return field.Relationship != nil && field.Relationship.Target == model && field.Relationship.Direction == schema.ManyToOne
		})
}

// tableColumn completes [schema.]table.column: first the table, then its columns.
func (s *site) tableColumn(typed string) []Item {
	tables := s.tables()
	if dot := strings.LastIndexByte(typed, '.'); dot >= 0 {
		for _, table := range tables {
			if s.spell(table) == typed[:dot] || table.QualifiedName() == typed[:dot] {
				return s.replacing(typed[dot+1:], s.columnItems(preferring(table.Columns, isReferable)))
			}
		}
	}
	// UserID most likely refers to user or users, and a joined child's key to its parent.
	stem := strings.TrimSuffix(mapped.SnakeCase(s.name), "_id")
	var items []Item
	for _, table := range preferring(tables, func(table *schema.Table) bool {
		return stem != "" && strings.HasPrefix(table.Name, strings.TrimSuffix(stem, "y")) ||
			s.model != nil && s.model.Parent != nil && s.model.Parent.Table == table
	}) {
		item := s.tableItem(table)
		item.Edit.Text = item.Label + "."
		items = append(items, item)
	}
	return s.replacing(typed, items)
}

// isReferable reports whether a column is in a key, which a foreign key needs.
func isReferable(column *schema.Column) bool {
	return column.PrimaryKey || slices.ContainsFunc(column.Table.Uniques, func(key *schema.Key) bool { return slices.Contains(key.Columns, column) })
}

func (s *site) columnItems(columns []*schema.Column) []Item {
	in := max(s.dialect(), dialect.Generic)
	if s.orm != schema.Mapped && !in.Real() {
		in = dialect.PostgreSQL
	}
	items := make([]Item, len(columns))
	for i, column := range columns {
		items[i] = Item{Label: s.quote(column.Name), Kind: Column, Help: column.Comment}
		if column.Type != nil {
			items[i].Detail, _ = column.Type.SQL(in)
		}
		if column.PrimaryKey {
			items[i].Detail = strings.TrimSpace(items[i].Detail + " PRIMARY KEY")
		}
	}
	return items
}

// A relation is a table or a subquery, under the name that SQL knows it by.
type relation struct {
	name    string
	columns []*schema.Column
}

func (s *site) relationsOfModel(model *schema.Model) []relation {
	var relations []relation
	for ; model != nil; model = model.Parent {
		if table := model.Table; table != nil && model.Inheritance != schema.SingleTable {
			relations = append(relations, relation{s.spell(table), table.Columns})
		}
		if model.Inheritance == schema.ConcreteTable {
			break
		}
	}
	return relations
}

// relationsOf returns what a selectable is made of, without looking into subqueries.
func (s *site) relationsOf(from *schema.Selectable) []relation {
	switch {
	case from == nil:
		return nil
	case from.Table != nil:
		return []relation{{s.spell(from.Table), from.Table.Columns}}
	case from.Join != nil:
		return append(s.relationsOf(from.Join.Left), s.relationsOf(from.Join.Right)...)
	case from.Subquery != nil:
		subquery := relation{name: from.Subquery.Name}
		for _, output := range from.Subquery.Outputs {
			subquery.columns = append(subquery.columns, output.Column)
		}
		return []relation{subquery}
	}
	return s.relationsOfModel(from.Model)
}

// sources returns what the struct selects from; it is empty for a struct with a table of its own.
func (s *site) sources() []relation {
	if s.model == nil || s.model.From == nil {
		return nil
	}
	if subquery := s.model.From.Subquery; subquery != nil && s.model.Role == schema.RoleSelectable {
		return s.relationsOf(subquery.From)
	}
	return s.relationsOf(s.model.From)
}

func (s *site) qualifiedColumns(relations []relation) []Item {
	var items []Item
	for _, relation := range relations {
		for _, item := range s.columnItems(relation.columns) {
			item.Label = relation.name + "." + item.Label
			items = append(items, item)
		}
	}
	return items
}

func (s *site) sourceColumns() []Item {
	sources := s.sources()
	if len(sources) == 0 {
		return s.defaultColumnName()
	}
	suffix := "." + mapped.SnakeCase(s.name)
	return preferring(s.qualifiedColumns(sources), func(item Item) bool { return strings.HasSuffix(item.Label, suffix) })
}

// sqlText completes SQL: a default by the field's type, anything else with the columns in scope.
func (s *site) sqlText(spec *tag.Spec, value string) []Item {
	switch typed := strings.TrimLeft(value, " "); {
	case spec.Name == "default", spec.Name == "server_default":
		items := s.defaults()
		if len(items) == 0 && s.family() == sqltype.Other {
			items = values("", spec.Choices...)
		}
		return s.replacing(typed, items)
	case len(spec.Choices) > 0:
		return s.replacing(typed, fixedValues(spec.Choices...))
	case spec.Name == "collate", strings.Count(value, "'")%2 == 1:
		return nil
	}

	typed := value[len(strings.TrimRightFunc(value, func(r rune) bool { return isWordRune(r) || r == '.' })):]
	if typed != "" && '0' <= typed[0] && typed[0] <= '9' {
		return nil
	}
	relations, qualified := s.scope(spec)
	if qualified || strings.Contains(typed, ".") {
		return s.replacing(typed, s.qualifiedColumns(relations))
	}
	var items []Item
	for _, relation := range relations {
		items = append(items, s.columnItems(relation.columns)...)
	}
	return s.replacing(typed, items)
}

// scope returns the tables that an option's SQL is written for, and whether it names them.
func (s *site) scope(spec *tag.Spec) (relations []relation, qualified bool) {
	switch sources := s.sources(); {
	case spec.Name == "join_on":
		return s.relationsOfModel(s.target), false
	case spec.Places == tag.OnRelationship:
		relations = append(s.relationsOfModel(s.model), s.relationsOfModel(s.target)...)
		for _, table := range s.tables() {
			if name := s.spell(table); name == s.set["secondary"] {
				relations = append(relations, relation{name, table.Columns})
			}
		}
		return relations, true
	case len(sources) > 0:
		return sources, true
	case s.model == nil || s.model.Table == nil:
		return nil, false
	case spec.Name == "inherit_condition", spec.Name == "expr" && spec.Places == tag.OnColumn:
		return s.relationsOfModel(s.model), s.model.Parent != nil
	}
	return []relation{{s.spell(s.model.Table), s.model.Table.Columns}}, false
}
