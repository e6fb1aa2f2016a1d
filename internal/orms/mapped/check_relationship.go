package mapped

import (
	"go/types"
	"slices"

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

// checkShape reports a field whose type does not fit the number of rows that its join finds.
func (r *reader) checkShape(rel *relationship, l link) {
	out := rel.Relationship
	if out.Direction == schema.ManyToOne && out.Collection {
		r.reportShape(rel, l)
	}
	if out.Direction != schema.OneToMany || out.Collection || slices.Contains(l.refers, nil) {
		return
	}
	holder, unique := stateOf(l.holds[0]), rel.findsOneRow()
	if rel.isReflexive(l) && rel.remoteSide == nil && !rel.marked && holder.field.Name == rel.Name+l.refers[0].Field.Name {
		if !rel.options.has("back_populates") {
			r.reportLikelyParent(rel, l, unique)
		}
		return
	}
	// A filter, an order or a discriminator may be what leaves one row.
	narrowed := rel.filtered || out.OrderBy != nil || rel.target.sharesTable() && holder.field.owner != rel.target
	if unique || narrowed || holder.Table == nil || rel.remote.unsure() || rel.isReflexive(l) && rel.leadsOneWay() {
		return
	}
	f := finding.Warningf(finding.RelationshipShape, rel.span(),
		"%s holds one %s, but %s is not unique, so several rows may match and all but one are lost; make the key unique, or the field a slice",
		rel.Name, rel.target.Name(), holder.sourceName()+"."+listColumns(l.holds)).See(holder.field.span(), "the key")
	if len(l.holds) == 1 && holder.field.depth == 0 {
		f = f.WithFix("Make "+holder.field.title()+" unique", setFlag(holder.fieldDecl, "unique"))
	}
	r.report(f.WithFix("Make it a slice", fix.SetType(&rel.Field, fix.Type(types.NewSlice(rel.value), rel.Var.Pkg()))))
}

// checkOneLink reports a field for one target whose secondary table may link the owner to several.
func (r *reader) checkOneLink(rel *relationship) {
	out := rel.Relationship
	if out.Collection || out.Join.SQL != "" || out.SecondaryJoin.SQL != "" || out.OrderBy != nil || rel.disputed {
		return
	}
	var columns []*schema.Column
	for _, pair := range out.Join.Pairs {
		columns = append(columns, pair.Right)
	}
	if !hasUniqueKey(out.Secondary, columns) {
		r.report(finding.Hintf(finding.RelationshipShape, rel.span(),
			"%s holds one %s, but %s.%s is not unique, so several rows may match; make it unique, or the field a slice",
			rel.Name, rel.target.Name(), out.Secondary.Name, listColumns(columns)).See(out.Secondary.Span, "the table"))
	}
}

// reportLikelyParent reports a field Boss beside BossID that leads to the row which refers to this one.
func (r *reader) reportLikelyParent(rel *relationship, l link, unique bool) {
	option := "remote_side:" + fieldNames(l.refers, rel.target)
	f := finding.Warningf(finding.RelationshipShape, rel.span(),
		"%s is a row whose %s refers to this one, not the row that this one refers to; for that, add %s", rel.Name, l.holds[0].Name, option)
	if unique {
		f.Severity = finding.Hint
	}
	rel.disputed = true
	r.report(f.WithFix("Add "+option, rel.Tag.Add(option)))
}

// checkHiding reports a relationship that takes the name of an inherited column.
func (r *reader) checkHiding(a *field) {
	hidden := a.owner.inherits().lookup(a.Name)
	if hidden != nil && hidden.Kind == schema.ColumnField && a.owner.extends == nil {
		r.report(finding.Errorf(finding.ColumnConflict, a.blame(a.span()),
			"the relationship %s hides the column of %s, which a %s then has no way to set; rename one", a.Name, hidden.title(), a.owner.Name()).
			See(hidden.span(), "the column"))
	}
}
