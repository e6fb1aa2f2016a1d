package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

var fieldKinds = [...]schema.FieldKind{
	ignoredField: schema.IgnoredField, skippedField: schema.IgnoredField, baseModelField: schema.EmbeddedField,
	embeddedField: schema.EmbeddedField, prefixedField: schema.EmbeddedField,
	columnField: schema.ColumnField, relationshipField: schema.RelationshipField,
}

// A tableDetail is the Detail of a table: all that its DDL is written from.
type tableDetail struct {
	*flatStruct
	modelContext
	keys []*relationship // the relations that become foreign keys, in Bun's order
}

// buildModel makes a struct's model, but for its relations. Its Fields are in the order of its flatStruct's fields.
func (m *model) buildModel() {
	model := &schema.Model{ORM: schema.Bun, Role: m.role, Copy: m.copied, Decl: m.decl, Incomplete: m.incomplete}
	fields := make([]schema.Field, len(m.fields))
	model.Fields = make([]*schema.Field, len(fields))
	for i := range m.fields {
		f, field := &m.fields[i], &fields[i]
		*field = schema.Field{
			Name: f.variable.Name(), Kind: fieldKinds[f.kind], Model: model, Var: f.variable, Syntax: f.syntax, Tag: f.tag,
			Type: f.variable.Type(), TypeSpan: f.syntax.Type, Optional: f.holds.holdsNull(), Detail: f.fieldDecl,
		}
		if f.dropped {
			field.Kind = schema.IgnoredField
		}
		if f.via >= 0 {
			field.Via = &fields[f.via]
		} else if f.kind == baseModelField {
			model.Tag = f.tag
		}
		model.Fields[i] = field
	}
	m.out = model
	if model.Role == schema.RoleModel {
		m.buildTable()
	}
}

func (m *model) buildTable() {
	detail := &tableDetail{flatStruct: m.flatStruct, modelContext: m.modelContext}
	for _, rel := range m.relationships {
		if m.foreignKeys && rel.needsForeignKey(m.isJunction) {
			detail.keys = append(detail.keys, rel)
		}
	}
	slices.SortStableFunc(detail.keys, func(a, b *relationship) int { return strings.Compare(a.variable.Name(), b.variable.Name()) })
	table := &schema.Table{
		ORM: schema.Bun, Name: m.tableName(), Span: m.decl.Name, Model: m.out, Detail: detail,
		Frozen: m.frozen, External: m.createdElsewhere, Test: m.decl.Span.Chunk.Test,
		NameGuessed: strings.Contains(m.table, "?"), Incomplete: m.incomplete,
	}
	if m.decl.Span.Contains(m.tableSpan) {
		table.Span = m.tableSpan
	}
	if strings.Count(table.Name, ".") == 1 {
		table.Schema, table.Name, _ = strings.Cut(table.Name, ".")
	}
	if m.notes != "" {
		table.Notes = strings.Split(m.notes, "\n")
	}
	if table.NameGuessed {
		table.Notes = append(table.Notes, "the name has a placeholder, which only running could fill")
	}
	if m.incomplete {
		table.Notes = append(table.Notes, "columns may be missing, as part of the struct could not be read")
	}
	m.out.Table = table
	m.addColumns()
	m.addUniques()
}

func (m *model) addColumns() {
	table := m.out.Table
	columns := make([]schema.Column, 0, len(m.live))
	table.Columns = make([]*schema.Column, 0, len(m.live))
	byName := make(map[string]*schema.Column, len(m.live))
	for _, f := range m.live {
		if !f.stored() {
			continue
		}
		field := m.out.Fields[f.index]
		if earlier := byName[f.column]; earlier != nil {
			earlier.Rivals, field.Columns = append(earlier.Rivals, field), []*schema.Column{earlier}
			continue
		}
		columns = append(columns, *f.prototype)
		c := &columns[len(columns)-1]
		c.Name, c.Field = f.column, field
		if !f.damaged && !m.presumed {
			f.describeValue(c, m.frozen)
		}
		table.Columns = append(table.Columns, c)
		c.Table, byName[c.Name] = table, c
		field.Columns = slices.Clip(table.Columns[len(table.Columns)-1:])
		if c.Type == nil {
			table.Notes = append(table.Notes, "the type of "+c.Name+" is unknown, as "+f.syntax.Type.Text()+" could not be resolved")
		}
		if c.PrimaryKey {
			if table.PrimaryKey == nil {
				table.PrimaryKey = &schema.Key{Span: f.tag.Span("pk").Or(f.syntax.Name)}
			}
			table.PrimaryKey.Columns = append(table.PrimaryKey.Columns, c)
			m.out.PrimaryKey = table.PrimaryKey.Columns
		}
	}
}

// columnOf returns the column of an field of this struct or of another instance of it, or nil.
func (m *model) columnOf(f *field) *schema.Column {
	switch {
	case m == nil || m.out.Table == nil || !f.stored():
		return nil
	case f.index < len(m.fields) && &m.fields[f.index] == f && !f.dropped:
		return m.out.Fields[f.index].Columns[0]
	}
	return m.out.Table.Column(f.column)
}

// columnsOf returns the column of each field, or nil unless all of them have one.
func (m *model) columnsOf(fields []*field) []*schema.Column {
	columns := make([]*schema.Column, len(fields))
	for i, f := range fields {
		if columns[i] = m.columnOf(f); columns[i] == nil {
			return nil
		}
	}
	return columns
}
