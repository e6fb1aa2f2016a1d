package mapped

import (
	"go/types"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

func (r *reader) rejectRelationship(a *field, target *model) {
	a.Kind = schema.IgnoredField
	switch {
	case target == nil || target.Incomplete || a.owner.Incomplete || a.owner.Role == schema.RoleExtension && a.owner.extends == nil:
	case target.Role != schema.RoleModel:
		r.report(finding.Errorf(finding.RelationshipJoin, a.span(), "%s is not a model and has no rows, so no relationship can lead to it; name a model",
			target.Name()).
			See(target.Decl.Name, "declared here"))
	default:
		r.report(finding.Warningf(finding.UnmappedField, a.span(),
			"only a model has relationships, so %s is not mapped; declare it in a model over orm.From[%s]",
			a.Name, a.owner.Name()))
	}
}

func (r *reader) reportUnordered(a *field, name tag.Text) {
	r.report(finding.Errorf(finding.UnknownField, name.Span(),
		"order_by names %s, which is a relationship and has no order; name a column or an expr field",
		a.title()))
}

func (r *reader) reportShape(rel *relationship, l link) {
	f := finding.Errorf(finding.RelationshipShape, rel.span(), "%s holds the key %s, so it has at most one %s, not a collection; make the type *%[3]s",
		rel.owner.Name(), listColumns(l.holds), rel.target.Name())
	f = f.WithFix("Make it a single "+rel.target.Name(), fix.SetType(&rel.Field, fix.Type(types.NewPointer(rel.inner), rel.Var.Pkg())))
	if rel.isReflexive(l) {
		f.Message += ", or remove remote_side"
		f = f.WithFix("Remove remote_side", rel.options.remove("remote_side"))
	}
	rel.disputed = true
	r.report(f.See(stateOf(l.holds[0]).field.span(), "the key"))
}
