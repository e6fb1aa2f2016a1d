package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

var fieldKinds = [...]schema.FieldKind{
	ignored: schema.IgnoredField, skipped: schema.IgnoredField, baseModel: schema.EmbeddedField,
	anonymous: schema.EmbeddedField, prefixed: schema.EmbeddedField,
	column: schema.ColumnField, relation: schema.RelationshipField,
}

// A plan is the Detail of a table: all that its DDL is written from.
type plan struct {
	*layout
	circumstances
	keys []*link // the relations that become foreign keys, in Bun's order
}

// buildModel makes a struct's model, but for its relations. Its Fields are in the order of its layout's entries.
func (rec *record) buildModel() {
	model := &schema.Model{ORM: schema.Bun, Role: rec.role, Decl: rec.decl, Incomplete: rec.incomplete}
	fields := make([]schema.Field, len(rec.entries))
	model.Fields = make([]*schema.Field, len(fields))
	for i := range rec.entries {
		e, field := &rec.entries[i], &fields[i]
		*field = schema.Field{
			Name: e.variable.Name(), Kind: fieldKinds[e.kind], Model: model, Var: e.variable, Syntax: e.syntax, Tag: e.tag,
			Type: e.variable.Type(), TypeSpan: e.syntax.Type, Optional: e.Value.holdsNull(), Detail: e.member,
		}
		if e.dropped {
			field.Kind = schema.IgnoredField
		}
		if e.via >= 0 {
			field.Via = &fields[e.via]
		} else if e.kind == baseModel {
			model.Tag = e.tag
		}
		model.Fields[i] = field
	}
	rec.model = model
	if model.Role == schema.RoleModel {
		rec.buildTable()
	}
}

func (rec *record) buildTable() {
	detail := &plan{layout: rec.layout, circumstances: rec.circumstances}
	for _, k := range rec.links {
		if rec.foreignKeys && k.needsForeignKey(rec.isJunction) {
			detail.keys = append(detail.keys, k)
		}
	}
	slices.SortStableFunc(detail.keys, func(a, b *link) int { return strings.Compare(a.variable.Name(), b.variable.Name()) })
	table := &schema.Table{
		ORM: schema.Bun, Name: rec.tableName(), Span: rec.decl.Name, Model: rec.model, Detail: detail,
		Frozen: rec.frozen, Test: rec.decl.Span.Chunk.Test,
		NameGuessed: strings.Contains(rec.table, "?"), Incomplete: rec.incomplete,
	}
	if rec.decl.Span.Contains(rec.tableSpan) {
		table.Span = rec.tableSpan
	}
	if strings.Count(table.Name, ".") == 1 {
		table.Schema, table.Name, _ = strings.Cut(table.Name, ".")
	}
	if rec.notes != "" {
		table.Notes = strings.Split(rec.notes, "\n")
	}
	if table.NameGuessed {
		table.Notes = append(table.Notes, "the name has a placeholder, which only running could fill")
	}
	if rec.incomplete {
		table.Notes = append(table.Notes, "columns may be missing, as part of the struct could not be read")
	}
	rec.model.Table = table
	rec.addColumns()
	rec.addUniques()
}

func (rec *record) addColumns() {
	table := rec.model.Table
	columns := make([]schema.Column, 0, len(rec.live))
	table.Columns = make([]*schema.Column, 0, len(rec.live))
	byName := make(map[string]*schema.Column, len(rec.live))
	for _, e := range rec.live {
		if !e.stored() {
			continue
		}
		field := rec.model.Fields[e.index]
		if earlier := byName[e.column]; earlier != nil {
			earlier.Rivals, field.Columns = append(earlier.Rivals, field), []*schema.Column{earlier}
			continue
		}
		columns = append(columns, *e.prototype)
		c := &columns[len(columns)-1]
		c.Name, c.Field = e.column, field
		table.Columns = append(table.Columns, c)
		c.Table, byName[c.Name] = table, c
		field.Columns = slices.Clip(table.Columns[len(table.Columns)-1:])
		if c.Type == nil {
			table.Notes = append(table.Notes, "the type of "+c.Name+" is unknown, as "+e.syntax.Type.Text()+" could not be resolved")
		}
		if c.PrimaryKey {
			if table.PrimaryKey == nil {
				table.PrimaryKey = &schema.Key{Span: e.tag.Span("pk").Or(e.syntax.Name)}
			}
			table.PrimaryKey.Columns = append(table.PrimaryKey.Columns, c)
			rec.model.PrimaryKey = table.PrimaryKey.Columns
		}
	}
}

// columnOf returns the column of an entry of this struct or of another instance of it, or nil.
func (rec *record) columnOf(e *entry) *schema.Column {
	switch {
	case rec == nil || rec.model.Table == nil || !e.stored():
		return nil
	case e.index < len(rec.entries) && &rec.entries[e.index] == e && !e.dropped:
		return rec.model.Fields[e.index].Columns[0]
	}
	return rec.model.Table.Column(e.column)
}

// columnsOf returns the column of each entry, or nil unless all of them have one.
func (rec *record) columnsOf(entries []*entry) []*schema.Column {
	columns := make([]*schema.Column, len(entries))
	for i, e := range entries {
		if columns[i] = rec.columnOf(e); columns[i] == nil {
			return nil
		}
	}
	return columns
}
