package chain

import (
	"slices"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// RelationOf returns the relation of a model that has a name, or the embedded struct that GORM lets a
// path go through. It is not certain when the model may have a relation that was not read.
func RelationOf(model *schema.Model, name string) (field *schema.Field, certain bool) {
	certain = !model.Incomplete && model.Table != nil
	for _, f := range model.Fields {
		switch {
		case f.Name != name:
		case f.Relationship != nil:
			return f, true
		case f.Kind == schema.EmbeddedField && model.ORM == schema.GORM:
			field = f
		case program.Unknown(f.Type):
			certain = false
		}
	}
	return field, certain
}

// nearRelation returns the relation whose name is one slip away from a wrong one, or nil.
func nearRelation(model *schema.Model, wrong string) *schema.Field {
	var names []string
	for _, f := range model.Fields {
		if f.Relationship != nil {
			names = append(names, f.Name)
		}
	}
	if name, ok := spell.NearMiss(wrong, names); ok {
		field, _ := RelationOf(model, name)
		return field
	}
	return nil
}

// A neededKey is a column without which the ORM cannot attach the rows of a relation.
type neededKey struct {
	column   *schema.Column
	relation *schema.Field
}

// NeedOwnerKey says that the scope must select the owner's columns of a relation, but for those that the struct
// which takes the row may have already. The destination is nil where the ORM makes the rows.
func (b *Builder) NeedOwnerKey(relation *schema.Field, destination *calls.Value) {
	for _, pair := range relation.Relationship.Join.Pairs {
		if destination == nil || destination.Type.Indirect().Form() == code.Slice || IsUnset(destination, pair.Left.Field) {
			b.keys = append(b.keys, neededKey{pair.Left, relation})
		}
	}
}

// IsUnset reports whether a value certainly has nothing in a field.
func IsUnset(v *calls.Value, field *schema.Field) bool {
	if v.Changed || v.Kind != calls.Struct && v.Kind != calls.Zero && v.Kind != calls.Nil {
		return false
	}
	return !slices.ContainsFunc(v.Entries, func(e calls.Entry) bool {
		return !e.Zero && (e.Name == "" || e.Name == field.Name || e.Name == field.Outermost().Name)
	})
}

// NeedTargetKey says that the scope must select the target's columns of a relation.
func (b *Builder) NeedTargetKey(relation *schema.Field) {
	r := relation.Relationship
	for _, pair := range r.SecondaryJoin.Pairs {
		b.keys = append(b.keys, neededKey{pair.Left, relation})
	}
	for _, pair := range r.Join.Pairs {
		if r.Secondary == nil {
			b.keys = append(b.keys, neededKey{pair.Right, relation})
		}
	}
}

// Selects says that a string chooses the columns, in place of all those of the model.
func (b *Builder) Selects(v *calls.Value) { b.selected = b.selected.Or(v.Span) }

// Output says that a name is among the chosen columns.
func (b *Builder) Output(name *queries.Name) {
	switch {
	case name.Column != nil:
		b.Scope.Outputs = append(b.Scope.Outputs, name.Column.Name)
	case name.Text == "*" || HasHole(Plain(name.Text)):
		b.Scope.Star = true
	default:
		b.Scope.Outputs = append(b.Scope.Outputs, name.Text)
	}
}

// Omits says that a name is left out of the model's columns.
func (b *Builder) Omits(name *queries.Name) { b.omitted = append(b.omitted, name) }

// MayOmit reports whether a column may be among those that are left out.
func (b *Builder) MayOmit(column *schema.Column) bool {
	return slices.ContainsFunc(b.omitted, func(n *queries.Name) bool { return n.Column == column || n.Column == nil && n.Field == nil })
}

// settleSelection gives a scope that chooses no columns those of its first table, and checks its keys.
func (b *Builder) settleSelection() {
	if b.Scope.Certainty < queries.Partial && !b.query.Migration {
		for _, key := range b.keys {
			b.checkKey(key)
		}
	}
	if !b.selected.Valid() && len(b.Scope.Sources) > 0 {
		first := b.Scope.Sources[0]
		b.Scope.Outputs, b.Scope.Star = append(b.Scope.Outputs, first.Columns()...), b.Scope.Star || first.Opaque()
	}
	// A handle from elsewhere may have chosen its columns.
	b.Scope.Star = b.Scope.Star || b.Scope.Certainty >= queries.Partial || b.Scope.Certainty == queries.Passed && !b.selected.Valid()
	for _, inner := range b.inner {
		inner.settleSelection()
	}
}

func (b *Builder) checkKey(key neededKey) {
	const effect = "so %s cannot match the rows of %s with their owners"
	orm, relation := b.query.ORM.Title(), key.relation.Model.Name()+"."+key.relation.Name
	if i := slices.IndexFunc(b.omitted, func(n *queries.Name) bool { return n.Column == key.column }); i >= 0 {
		b.Report(finding.Warningf(finding.UnselectedKey, b.omitted[i].Span, "%q is left out, "+effect+"; keep it", key.column.Name, orm, relation).
			See(key.relation.Span(), "the relation"))
	} else if b.selected.Valid() && !b.Scope.Star && !queries.Has(b.Scope.Outputs, key.column.Name) {
		b.Report(finding.Warningf(finding.UnselectedKey, b.selected, "%q is not selected, "+effect+"; add it", key.column.Name, orm, relation).
			See(key.relation.Span(), "the relation"))
	}
}
