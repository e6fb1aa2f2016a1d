package gorm

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// built is what one struct adds to the schema, before its relations.
type built struct {
	model     *schema.Model
	aboutTags []finding.Finding // hold whatever its role
	reported  []finding.Finding
}

// A standing is all that the workspace decides about a struct with no relations.
type standing struct {
	setup                    setup
	role                     schema.Role
	frozen, copied, external bool
}

type remembered struct {
	standing
	built
}

// build makes the model of a node. One that no relation touches is kept for the next reading.
func (r *reading) build(n *node) {
	now := standing{*n.setup, n.Role, n.Frozen, n.Copy, n.external || n.Doubtful}
	switch latest := n.latest.Load(); {
	case n.connected:
		n.built = r.newModel(n)
	case latest != nil && latest.standing == now:
		n.built = latest.built
	default:
		n.built = r.newModel(n)
		n.latest.Store(&remembered{now, n.built})
	}
	if n.model.Table != nil {
		n.Tables = []*schema.Table{n.model.Table}
	}
}

func (r *reading) newModel(n *node) built {
	model := &schema.Model{ORM: schema.GORM, Role: n.Role, Decl: n.Decl, Incomplete: n.incomplete, Fields: make([]*schema.Field, len(n.all))}
	var aboutTags, reported []finding.Finding
	fields := make([]schema.Field, len(n.all))
	for i, f := range n.all {
		fields[i] = schema.Field{
			Name: f.name(), Kind: n.kindOf(f), Model: model, Var: f.Var, Syntax: f.Syntax, Tag: f.Tag,
			Type: f.Var.Type(), TypeSpan: f.Syntax.Type, Optional: f.holdsNull,
		}
		if model.Fields[i] = &fields[i]; f.via != nil {
			fields[i].Via = &fields[f.via.position]
		} else {
			aboutTags = append(aboutTags, f.tagFindings...)
		}
		if n.isModel() {
			reported = append(reported, f.modelFindings...)
		}
		if n.isModel() && !n.Copy && (n.holds(f) || f.embeds) {
			reported = append(reported, f.rowFindings...)
		}
	}
	reported = append(reported, n.shape.findings...)
	if n.isModel() {
		r.addTable(n, model)
		reported = append(reported, n.findings...)
		if !n.Copy {
			reported = append(reported, n.advice...)
		}
	}
	return built{model, aboutTags, slices.Clip(reported)}
}

func (s *shape) kindOf(f *field) schema.FieldKind {
	switch {
	case f.embeds:
		return schema.EmbeddedField
	case !f.permitted() && (f.column == "" || f.initial.dataType == ""):
		return schema.IgnoredField
	case s.holds(f) && (!f.untyped() || f.unknown), s.rivals(f):
		return schema.ColumnField
	}
	return schema.IgnoredField // a link's field becomes a relationship later
}

// rivals reports whether f wants a column that another field has. One that a field of its name
// shadows, as it does in Go, does not.
func (s *shape) rivals(f *field) bool {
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
