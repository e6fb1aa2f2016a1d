package mapped

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

var relationshipOptions = []string{
	"back_populates", "foreign_keys", "remote_side", "secondary", "primaryjoin", "secondaryjoin", "order_by", "lazy", "viewonly",
	"cascade", "passive_deletes", "post_update", "map_key",
}

// A relationship is a field that holds models, while its join is being worked out.
type relationship struct {
	*field
	target        *model
	local, remote sources
	foreign       []*schema.Column // what foreign_keys names
	remoteSide    []*schema.Column

	equated  []schema.Pair // by its join, keys or not
	filtered bool          // its primaryjoin asks more than those equalities
	marked   bool          // its primaryjoin has foreign(…) or remote(…)
}

// joinRelationships gives each relationship of a model its target, its direction and its join.
func (r *reader) joinRelationships(m *model) {
	for _, a := range m.fields {
		if a.Kind != schema.RelationshipField {
			continue
		}
		target := r.model(a.inner)
		if owner := cmp.Or(m.extends, m); target == nil || target.Role != schema.RoleModel || owner.Role != schema.RoleModel {
			r.rejectRelationship(a, target)
			continue
		}
		_, collection := elementOf(a.value)
		a.Relationship = &schema.Relationship{
			Target: &target.Model, Collection: collection, ViewOnly: a.options.flag("viewonly"),
			Lazy: cmp.Or(strings.ToLower(a.options.text("lazy")), "select"),
		}
		rel := &relationship{field: a, target: target, local: r.relatedSources(m), remote: r.relatedSources(target)}
		if a.Relationship.OrderBy = r.orderOf(target, a.options); collection && !a.options.has("order_by") {
			a.Relationship.OrderBy = target.OrderBy
		}
		rel.readCascade()
		r.readMapKey(rel)
		r.checkHiding(a)
		if !r.readSides(rel) {
			continue
		}
		if a.options.has("secondary") {
			r.joinThrough(rel)
		} else {
			r.joinDirectly(rel)
		}
		r.checkCascade(rel)
	}
}

// relatedSources returns the tables in which a relationship's side may hold or receive a key. For
// an abstract_concrete model they are its first table below, which stands for the whole union.
func (r *reader) relatedSources(m *model) sources {
	for m.AbstractConcrete && len(m.Children) > 0 {
		m = r.models[m.Children[0].Decl.Object]
	}
	return m.sources
}

// readSides reads foreign_keys and remote_side, and reports whether they are sound.
func (r *reader) readSides(rel *relationship) bool {
	o, sound := rel.options, !rel.options.garbled()
	for _, name := range listOf(o, "remote_side") {
		columns := r.findColumns(rel.target, o, "remote_side", name)
		rel.remoteSide, sound = append(rel.remoteSide, columns...), sound && columns != nil
	}
	sides := []*model{rel.owner, rel.target}
	if rel.Relationship.Collection {
		slices.Reverse(sides)
	}
	if secondary := r.secondaryOf(rel.field); secondary != nil {
		sides = []*model{secondary.owner}
	} else if o.has("secondary") {
		return sound
	}
	for _, name := range listOf(o, "foreign_keys") {
		var found []*field
		excused := false
		for _, side := range sides {
			for side.AbstractConcrete && len(side.Children) > 0 {
				side = r.models[side.Children[0].Decl.Object]
			}
			a := side.lookup(Unquote(name.S))
			if excused = excused || side.uncertain() || a != nil && a.Kind == schema.IgnoredField && a.hasOwnFinding(); len(r.storedIn(a)) > 0 {
				found = append(found, a)
			}
		}
		// Where both sides have the field, one that is a foreign key is meant.
		if keys := slices.DeleteFunc(slices.Clone(found), func(a *field) bool { return !stateOf(r.storedIn(a)[0]).refers }); len(keys) > 0 {
			found = keys
		}
		for _, a := range found {
			rel.foreign = append(rel.foreign, r.storedIn(a)...)
		}
		if len(found) > 0 {
			r.refer(nameSpan(name), found[0].Span())
		} else if sound = false; !excused {
			r.report(noSuchField(o, "foreign_keys", name, finding.UnknownField, nil, sides...))
		}
	}
	return sound
}

// pairRelationships resolves back_populates, now that every relationship has its join.
func (r *reader) pairRelationships(m *model) {
	for _, a := range m.fields {
		name := a.options.value("back_populates")
		if a.Relationship == nil || name.S == "" {
			continue
		}
		target := r.model(a.inner)
		for target.AbstractConcrete && len(target.Children) > 0 && target.lookup(Unquote(name.S)) == nil {
			target = r.models[target.Children[0].Decl.Object]
		}
		back := target.lookup(Unquote(name.S))
		if back == nil {
			if !target.uncertain() {
				r.reportNoOtherSide(a, target, name)
			}
			continue
		}
		r.refer(nameSpan(name), back.Span())
		if back = r.original(back); back == nil || back.Kind == schema.IgnoredField && back.hasOwnFinding() ||
			back.Tag.Place == tag.OnColumn|tag.OnRelationship {
			continue
		}
		if f, wrong := r.mismatch(a, back, name); !wrong {
			a.Relationship.Back = &back.Field
			a.Relationship.PostUpdate = a.Relationship.PostUpdate || back.options.flag("post_update")
		} else if !back.disputed && !a.disputed {
			a.disputed = true
			r.report(f.See(back.span(), "the other side"))
		}
	}
}
