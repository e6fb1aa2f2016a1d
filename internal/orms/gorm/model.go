package gorm

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
)

// A builtModel is what one struct adds to the schema, before its relations.
type builtModel struct {
	out       *schema.Model
	aboutTags []finding.Finding // hold whatever its role
	reported  []finding.Finding
}

// A modelContext is all that the workspace decides about a struct with no relations.
type modelContext struct {
	setup                    setup
	role                     schema.Role
	frozen, copied, external bool
}

// build makes the schema.Model of a struct. One that no relation touches is kept for the next reading.
func (r *reader) build(m *model) {
	now := modelContext{*m.setup, m.Role, m.Frozen, m.Copy, m.external || m.Doubtful}
	if m.connected {
		m.builtModel = r.newModel(m)
	} else {
		m.builtModel = memo.Get(&m.built, now, func() builtModel { return r.newModel(m) })
	}
	if m.out.Table != nil {
		m.Tables = []*schema.Table{m.out.Table}
	}
}

func (r *reader) newModel(m *model) builtModel {
	model := &schema.Model{ORM: schema.GORM, Role: m.Role, Copy: m.Copy, Decl: m.Decl, Incomplete: m.incomplete, Fields: make([]*schema.Field, len(m.all))}
	var aboutTags, reported []finding.Finding
	fields := make([]schema.Field, len(m.all))
	for i, f := range m.all {
		fields[i] = schema.Field{
			Name: f.name(), Kind: m.kindOf(f), Model: model, Var: f.Var, Syntax: f.Syntax, Tag: f.Tag,
			Type: f.Var.Type(), TypeSpan: f.Syntax.Type, Optional: f.holdsNull,
		}
		if model.Fields[i] = &fields[i]; f.via != nil {
			fields[i].Via = &fields[f.via.position]
		} else {
			aboutTags = append(aboutTags, f.tagFindings...)
		}
		if m.isModel() {
			reported = append(reported, f.modelFindings...)
		}
		if m.isModel() && !m.Copy && (m.holds(f) || f.embeds) {
			reported = append(reported, f.rowFindings...)
		}
	}
	reported = append(reported, m.flatStruct.findings...)
	if m.isModel() {
		r.addTable(m, model)
		reported = append(reported, m.findings...)
		if !m.Copy {
			reported = append(reported, m.advice...)
		}
	}
	return builtModel{model, aboutTags, slices.Clip(reported)}
}

func (s *flatStruct) kindOf(f *field) schema.FieldKind {
	switch {
	case f.embeds:
		return schema.EmbeddedField
	case !f.permitted() && (f.column == "" || f.initial.dataType == ""):
		return schema.IgnoredField
	case s.holds(f) && (!f.untyped() || f.unknown), s.rivals(f):
		return schema.ColumnField
	}
	return schema.IgnoredField // a relationshipDecl's field becomes a relationship later
}

// rivals reports whether f wants a column that another field has. One that a field of its name
// shadows, as it does in Go, does not.
func (s *flatStruct) rivals(f *field) bool {
	holder := s.byColumn[f.column]
	if holder == nil || holder == f || !f.permitted() || f.untyped() {
		return false
	}
	return f.depth == holder.depth || !f.promoted() || !holder.promoted() || !strings.EqualFold(f.name(), holder.name())
}

// promoted reports whether Go code reaches f by its name alone.
func (f *field) promoted() bool {
	for via := f.via; via != nil; via = via.via {
		if !via.Var.Embedded() {
			return false
		}
	}
	return true
}
