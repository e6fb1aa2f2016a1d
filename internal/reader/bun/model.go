package bun

import (
	"maps"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/tag"
)

var fieldKinds = [...]schema.FieldKind{
	ignored: schema.IgnoredField, skipped: schema.IgnoredField, baseModel: schema.EmbeddedField,
	anonymous: schema.EmbeddedField, prefixed: schema.EmbeddedField,
	column: schema.ColumnField, relation: schema.RelationshipField,
}

// addModel puts a struct in the schema. Its Fields are in the order of its layout's entries.
func (r *reader) addModel(rec *record) {
	model := &schema.Model{ORM: schema.Bun, Role: rec.usage.Role, Decl: rec.decl, Incomplete: rec.incomplete}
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
	r.schema.Models = append(r.schema.Models, model)
	if model.Role == schema.RoleModel {
		r.addTable(rec)
	}
}

func (r *reader) addTable(rec *record) {
	table := &schema.Table{
		ORM: schema.Bun, Name: rec.tableName(), Span: rec.decl.Name, Model: rec.model, Detail: rec,
		Frozen: rec.usage.Frozen || rec.extends != nil && rec.usage.Borrows, Test: rec.decl.Span.Chunk.Test,
		NameGuessed: strings.Contains(rec.table, "?"), Incomplete: rec.incomplete,
	}
	if rec.decl.Span.Contains(rec.tableSpan) {
		table.Span = rec.tableSpan
	}
	if strings.Count(table.Name, ".") == 1 {
		table.Schema, table.Name, _ = strings.Cut(table.Name, ".")
	}
	rec.foreignKeys, table.Notes = r.creation(rec)
	rec.createdElsewhere = r.createdElsewhere(rec)
	if table.NameGuessed {
		table.Notes = append(table.Notes, "the name has a placeholder, which only running could fill")
	}
	if rec.incomplete {
		table.Notes = append(table.Notes, "columns may be missing, as part of the struct could not be read")
	}
	rec.model.Table = table
	rec.addColumns()
	rec.addUniques()
	if !table.Frozen {
		rec.usage.Tables = []*schema.Table{table}
	}
	r.schema.Tables = append(r.schema.Tables, table)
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
		columns = append(columns, columnOf(e, field))
		c := &columns[len(columns)-1]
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

func columnOf(e *entry, field *schema.Field) schema.Column {
	c := schema.Column{
		Name: e.column, Field: field, Default: e.text("default"), DefaultSpan: e.tag.Span("default"),
		PrimaryKey:    e.PrimaryKey || e.sqlType.says("primary key"),
		AutoIncrement: e.AutoIncrement || e.NumberedByType(),
		TypeReason:    schema.Reason{Text: "Bun derives it from the Go type"},
		NullReason:    schema.Reason{Text: "Bun leaves a column nullable unless it is tagged notnull"},
	}
	if e.sqlType != nil {
		c.Type = e.sqlType
	}
	if e.Identity {
		c.Identity = &schema.Identity{Span: e.tag.Span("identity")}
	}
	c.Nullable = !e.NotNull && !c.PrimaryKey && !e.sqlType.says("not null") && !e.sqlType.says("serial")
	if option := e.firstOf("type", "composite", "hstore", "array"); option != nil {
		c.TypeReason = reasonOf(option)
	}
	if option := e.firstOf("pk", "notnull", "autoincrement", "type"); option != nil && !c.Nullable {
		c.NullReason = reasonOf(option)
	}
	return c
}

func reasonOf(option *tag.Option) schema.Reason {
	return schema.Reason{Text: "the tag has the option " + option.Spec.Name, Span: option.Span}
}

// firstOf returns the first of some options that the tag has, or nil.
func (m *member) firstOf(names ...string) *tag.Option {
	for _, name := range names {
		if option := m.tag.Option(name); option != nil {
			return option
		}
	}
	return nil
}

// A unique is one UNIQUE constraint.
type unique struct {
	name    string
	entries []*entry
	span    source.Span
}

// uniques returns the constraints in Bun's order: the unnamed ones, then the others by name. Within
// each, a struct's own fields come before embedded ones.
func (l *layout) uniques() []unique {
	var single []unique
	var groups map[string]unique
	add := func(e *entry) {
		options := e.all("unique")
		for _, option := range options {
			names := []string{option.Value.S}
			if len(options) == 1 {
				names = strings.Split(option.Value.S, ",")
			}
			for _, name := range names {
				if name == "" {
					single = append(single, unique{entries: []*entry{e}, span: option.Span})
					continue
				}
				if !l.version.lastFieldWins {
					name = e.prefix + name
				}
				if groups == nil {
					groups = map[string]unique{}
				}
				groups[name] = unique{name, append(groups[name].entries, e), groups[name].span.Or(option.Span)}
			}
		}
	}
	for _, e := range l.live {
		if e.via < 0 || l.version.lastFieldWins {
			add(e)
		}
	}
	for _, e := range l.live {
		if e.via >= 0 && !l.version.lastFieldWins && !l.version.embeddedNotUnique {
			add(e)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		single = append(single, groups[name])
	}
	return single
}

func (rec *record) addUniques() {
	table := rec.model.Table
	for _, u := range rec.uniques() {
		if columns := rec.columnsOf(u.entries); columns != nil {
			table.Uniques = append(table.Uniques, &schema.Key{Name: u.name, Columns: columns, Span: u.span})
		}
	}
	for _, e := range rec.live {
		if e.stored() && e.sqlType.says(" unique") {
			table.Uniques = append(table.Uniques, &schema.Key{Columns: rec.columnsOf([]*entry{e}), Span: e.tag.Span("type")})
		}
	}
}

// columnOf returns the column of an entry of this struct or of another instance of it, or nil.
func (rec *record) columnOf(e *entry) *schema.Column {
	switch {
	case rec == nil || rec.model.Table == nil || !e.stored():
		return nil
	case e.index < len(rec.entries) && &rec.entries[e.index] == e:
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

// holdsNull reports whether the type has a value that stands for NULL.
func (v Value) holdsNull() bool {
	return v.IsPointer || v.Kind == Interface || v.Kind == Bytes || v.IsNullWrapper()
}

// IsNullWrapper reports whether the value is bun.NullTime, sql.Null or one of its kin.
func (v Value) IsNullWrapper() bool {
	name := nameOf(v.Type)
	return strings.HasPrefix(name.name, "Null") && (name.path == "database/sql" || program.Is(v.Type, modulePath+"/schema", "NullTime"))
}

// NumberedByType reports whether the type option itself makes the database number the column.
func (a *Attribute) NumberedByType() bool {
	return a.sqlType.says("serial") || a.sqlType.says("auto_increment") || a.sqlType.says("autoincrement") || a.sqlType.says("identity")
}
