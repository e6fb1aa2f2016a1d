package bun

import (
	"go/types"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

func (r *reader) reportNoJunction(rel *relationship, name tag.Text) {
	var fitting []*model
	for _, m := range r.models {
		if left := m.fieldTo(rel.owner, nil); left != nil && m.fieldTo(rel.target, left) != nil {
			fitting = append(fitting, m)
		}
	}
	if slices.ContainsFunc(fitting, func(m *model) bool { return !m.certain() }) {
		return
	}
	f := finding.Errorf(finding.MissingTable, name.Span(),
		"Bun panics, because no model has the table %q; m2m needs a junction model, registered with RegisterModel", name.S)
	var meant string
	if len(fitting) == 1 {
		meant = fitting[0].tableName()
		f = finding.Errorf(finding.MissingTable, name.Span(),
			"Bun panics, because no model has the table %q; that of %s is %q", name.S, fitting[0].title(), meant)
		f = f.See(fitting[0].decl.Name, "%s links the two models", fitting[0].title())
	} else if nearest, ok := spell.Nearest(name.S, slices.Sorted(maps.Keys(r.tablesByName()))); ok {
		meant = nearest
	}
	if meant != "" {
		f = f.WithFix("Change to m2m:"+meant, rel.tag.Replace(name.Span(), meant))
	}
	// A junction must name the owner, so it is in the owner's package or in one that imports it.
	if len(fitting) != 1 {
		f = f.FromWorkspace()
	}
	rel.report(f)
}

// checkJunctionFields reports whether two fields of the junction can serve the relation.
func (rel *relationship) checkJunctionFields(names joinItem, left, right *field) bool {
	junction := rel.junction.title()
	var f finding.Finding
	switch {
	case left != nil && left.holds.kind == unknownKind, right != nil && right.holds.kind == unknownKind:
		return false
	case left == nil || right == nil:
		if !rel.junction.certain() {
			return false
		}
		missing := names.own
		if left != nil {
			missing = names.other
		}
		code := map[bool]finding.Code{true: finding.UnknownField, false: finding.RelationshipJoin}[rel.has("join")]
		f = finding.Errorf(code, missing.Span().Or(rel.relationSpan()),
			"Bun panics, because %s has no field %s; the join of m2m names the junction's two relation fields, as Own=Other", junction, missing.S)
	case left.holds.structure() == nil || right.holds.structure() == nil:
		f = finding.Errorf(finding.RelationshipJoin, rel.joinSpan(),
			"Bun panics, because the join of m2m names the two fields of %s that hold the models, not their keys", junction)
	case left == right:
		f = finding.Warningf(finding.RelationshipJoin, rel.joinSpan(),
			"both sides go through %s.%s, so each row is related to itself; name two fields with join:Own=Other", junction, left.variable.Name())
	case !types.Identical(rel.owner.goType, rel.target.goType) && rel.target.is(left.holds.goType) && rel.owner.is(right.holds.goType):
		f = finding.Warningf(finding.RelationshipJoin, rel.joinSpan(),
			"the join of m2m takes the field that holds %s first, so this one matches the wrong keys", rel.owner.title())
	default:
		return true
	}
	rel.report(rel.withJunctionFix(f, names))
	return false
}

// withJunctionFix offers the join that the types of the junction's fields suggest.
func (rel *relationship) withJunctionFix(f finding.Finding, names joinItem) finding.Finding {
	left := rel.junction.fieldTo(rel.owner, nil)
	right := rel.junction.fieldTo(rel.target, left)
	if left == nil || right == nil {
		return f
	}
	fields := left.variable.Name() + "=" + right.variable.Name()
	if names.span.Valid() {
		return f.WithFix("Change to join:"+fields, rel.tag.Replace(names.span, fields))
	}
	return f.WithFix("Add join:"+fields, rel.tag.Add("join:"+fields))
}

// checkRegistered finds a junction that Bun does not know yet when it parses the relation.
func (r *reader) checkRegistered(m *model, rel *relationship) {
	owner, junction := r.registers(m), r.registers(rel.junction)
	at := rel.tag.Span("m2m")
	switch {
	case m.out.Role != schema.RoleModel || m.usage.Frozen || len(owner) == 0:
	case slices.ContainsFunc(r.evidence.Blind, func(e *calls.Evidence) bool { return e.Role >= calls.Registered }):
	case len(junction) == 0:
		r.report(finding.Warningf(finding.UnregisteredJunction, at,
			"no call registers %s, and Bun panics on %s unless it knows the junction; call db.RegisterModel((*%s)(nil)) first",
			rel.junction.title(), m.title(), rel.junction.title()).See(owner[0].Call, "%s is handed to Bun here", m.title()).FromWorkspace())
	case len(junction) == 1:
		call, position := r.evidence.Place(m.decl)
		if junctionCall, junctionPosition := r.evidence.Place(rel.junction.decl); call == junctionCall && position < junctionPosition {
			r.report(finding.Errorf(finding.UnregisteredJunction, at,
				"Bun panics, because %s gets %s before its junction %s; register the junction first",
				junction[0].Call.Text(), m.title(), rel.junction.title()).See(junction[0].Call, "both are handed to Bun here").FromWorkspace())
		}
	}
}

func (rel *relationship) reportSecondJoin(item joinItem) {
	rel.report(finding.Warningf(finding.RelationshipJoin, item.span,
		"Bun reads only the first join of an m2m relation; the columns of a composite key belong on the relations of %s", rel.junction.title()))
}

func (rel *relationship) reportJunctionColumn(p pair) {
	rel.report(finding.Errorf(finding.RelationshipJoin, rel.joinSpan(), "Bun panics, because %s.%s refers to a column %q, which %s does not have",
		rel.junction.title(), rel.left.variable.Name(), p.other.column, rel.owner.title()))
}
