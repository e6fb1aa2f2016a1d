package bun

import (
	"go/types"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// resolveJunction resolves an m2m relation through the model whose table it names.
func (r *reader) resolveJunction(k *link) {
	option := k.tag.Option("m2m")
	if !k.needKey(k.owner) || !k.needKey(k.target) || option.Value.S == "" {
		return
	}
	if k.junction = r.junctionOf(k, option.Value.S); k.junction == nil {
		r.reportNoJunction(k, option.Value)
		return
	}
	k.refer(option.Value, k.junction.decl.Name)
	items, ok := k.joinItems()
	if !ok {
		return
	}
	names := joinItem{own: tag.Plain(k.owner.typeName), other: tag.Plain(k.target.typeName)}
	if len(items) > 0 {
		names = items[0]
	}
	if len(items) > 1 {
		k.report(finding.Warningf(finding.RelationshipJoin, items[1].span, "Bun reads only the first join of an m2m relation; the columns of a composite key belong on the relations of %s", k.junction.title()))
	}
	left, right := k.junction.field(names.own.S), k.junction.field(names.other.S)
	if left != nil {
		k.refer(names.own, left.syntax.Name)
	}
	if right != nil {
		k.refer(names.other, right.syntax.Name)
	}
	if k.checkJunctionFields(names, left, right) {
		k.left, k.right = r.junctionLink(k, left), r.junctionLink(k, right)
		k.pairLeft()
	}
}

// junctionLink resolves a field of a junction as belongs-to, as Bun does whatever its tag says.
func (r *reader) junctionLink(k *link, e *entry) *link {
	side := &link{entry: e, kind: belongsTo, owner: k.junction.layout, target: r.layoutOf(e.Value.Type, k.owner.version)}
	if !e.Damaged && side.needKey(side.target) {
		side.resolve()
	}
	if e.kind != relation || e.relationKind() != belongsTo { // else the junction reports them itself
		k.findings = append(k.findings, side.findings...)
	}
	return side
}

// pairLeft matches the junction's columns with the owner's own, which may extend the struct that the junction names.
func (k *link) pairLeft() {
	if len(k.right.pairs) == 0 {
		return
	}
	for _, p := range k.left.pairs {
		own := k.owner.find(p.other.column)
		if own == nil {
			if k.pairs = nil; k.owner.certain() {
				k.report(finding.Errorf(finding.RelationshipJoin, k.joinSpan(), "Bun panics, because %s.%s refers to a column %q, which %s does not have",
					k.junction.title(), k.left.variable.Name(), p.other.column, k.owner.title()))
			}
			return
		}
		k.pairs = append(k.pairs, pair{own, p.own})
	}
}

// junctionOf returns the model with a table name. Bun takes any that was registered; of several,
// this takes the one that fits the relation best.
func (r *reader) junctionOf(k *link, table string) *record {
	var best *record
	bestRank := -1
	for _, candidate := range r.tablesByName()[table] {
		rank := 0
		for _, holds := range []bool{
			candidate.fieldTo(k.owner, nil) != nil, candidate.decl.Object.Pkg() == k.variable.Pkg(),
			!candidate.decl.Span.Chunk.Test, candidate.extends == nil,
		} {
			if rank *= 2; holds {
				rank++
			}
		}
		if rank > bestRank {
			best, bestRank = candidate, rank
		}
	}
	return best
}

func (r *reader) tablesByName() map[string][]*record {
	if r.byTable == nil {
		r.byTable = map[string][]*record{}
		for _, rec := range r.records {
			r.byTable[rec.tableName()] = append(r.byTable[rec.tableName()], rec)
		}
	}
	return r.byTable
}

// fieldTo returns the first field of a junction, other than except, that holds a struct.
func (l *layout) fieldTo(model *layout, except *entry) *entry {
	return l.first(func(e *entry) bool { return e != except && e.Value.structure() != nil && model.is(e.Value.Type) })
}

func (r *reader) reportNoJunction(k *link, name tag.Text) {
	var fitting []*record
	for _, rec := range r.records {
		if left := rec.fieldTo(k.owner, nil); left != nil && rec.fieldTo(k.target, left) != nil {
			fitting = append(fitting, rec)
		}
	}
	if slices.ContainsFunc(fitting, func(rec *record) bool { return !rec.certain() }) {
		return
	}
	f := finding.Errorf(finding.MissingTable, name.Span(), "Bun panics, because no model has the table %q; m2m needs a junction model, registered with RegisterModel", name.S)
	var meant string
	if len(fitting) == 1 {
		meant = fitting[0].tableName()
		f = finding.Errorf(finding.MissingTable, name.Span(), "Bun panics, because no model has the table %q; that of %s is %q", name.S, fitting[0].title(), meant)
		f = f.See(fitting[0].decl.Name, "%s links the two models", fitting[0].title())
	} else if nearest, ok := spell.Nearest(name.S, slices.Sorted(maps.Keys(r.tablesByName()))); ok {
		meant = nearest
	}
	if meant != "" {
		f = f.WithFix("Change to m2m:"+meant, k.tag.Replace(name.Span(), meant))
	}
	// A junction must name the owner, so it is in the owner's package or in one that imports it.
	if len(fitting) != 1 {
		f = f.FromWorkspace()
	}
	k.report(f)
}

// checkJunctionFields reports whether two fields of the junction can serve the relation.
func (k *link) checkJunctionFields(names joinItem, left, right *entry) bool {
	junction := k.junction.title()
	var f finding.Finding
	switch {
	case left != nil && left.Value.Kind == Unknown, right != nil && right.Value.Kind == Unknown:
		return false
	case left == nil || right == nil:
		if !k.junction.certain() {
			return false
		}
		missing := names.own
		if left != nil {
			missing = names.other
		}
		code := map[bool]finding.Code{true: finding.UnknownField, false: finding.RelationshipJoin}[k.has("join")]
		f = finding.Errorf(code, missing.Span().Or(k.relationSpan()), "Bun panics, because %s has no field %s; the join of m2m names the junction's two relation fields, as Own=Other", junction, missing.S)
	case left.Value.structure() == nil || right.Value.structure() == nil:
		f = finding.Errorf(finding.RelationshipJoin, k.joinSpan(), "Bun panics, because the join of m2m names the two fields of %s that hold the models, not their keys", junction)
	case left == right:
		f = finding.Warningf(finding.RelationshipJoin, k.joinSpan(), "both sides go through %s.%s, so each row is related to itself; name two fields with join:Own=Other", junction, left.variable.Name())
	case !types.Identical(k.owner.goType, k.target.goType) && k.target.is(left.Value.Type) && k.owner.is(right.Value.Type):
		f = finding.Warningf(finding.RelationshipJoin, k.joinSpan(), "the join of m2m takes the field that holds %s first, so this one matches the wrong keys", k.owner.title())
	default:
		return true
	}
	k.report(k.withJunctionFix(f, names))
	return false
}

// withJunctionFix offers the join that the types of the junction's fields suggest.
func (k *link) withJunctionFix(f finding.Finding, names joinItem) finding.Finding {
	left := k.junction.fieldTo(k.owner, nil)
	right := k.junction.fieldTo(k.target, left)
	if left == nil || right == nil {
		return f
	}
	fields := left.variable.Name() + "=" + right.variable.Name()
	if names.span.Valid() {
		return f.WithFix("Change to join:"+fields, k.tag.Replace(names.span, fields))
	}
	return f.WithFix("Add join:"+fields, k.tag.Add("join:"+fields))
}
