package mapped

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

var relationshipOptions = []string{
	"back_populates", "foreign_keys", "remote_side", "secondary", "primaryjoin", "secondaryjoin", "order_by", "lazy", "viewonly",
	"cascade", "passive_deletes", "post_update", "map_key",
}

// A relation is a relationship whose join is being worked out.
type relation struct {
	*attribute
	target        *node
	local, remote sources
	foreign       []*schema.Column // what foreign_keys names
	remoteSide    []*schema.Column
}

// joinRelationships gives each relationship of a model its target, its direction and its join.
func (r *reader) joinRelationships(n *node) {
	for _, a := range n.attributes {
		if a.Kind != schema.RelationshipField {
			continue
		}
		target := r.node(a.inner)
		if owner := cmp.Or(n.extends, n); target == nil || target.Role != schema.RoleModel || owner.Role != schema.RoleModel {
			r.rejectRelationship(a, target)
			continue
		}
		_, collection := elementOf(a.value)
		a.Relationship = &schema.Relationship{
			Target: &target.Model, Collection: collection, ViewOnly: a.options.flag("viewonly"),
			Lazy: cmp.Or(strings.ToLower(a.options.text("lazy")), "select"),
		}
		rel := &relation{attribute: a, target: target, local: r.relatedSources(n), remote: r.relatedSources(target)}
		r.readOrder(rel)
		r.readCascade(rel)
		r.readMapKey(rel)
		if !r.readSides(rel) {
			continue
		}
		if a.options.has("secondary") {
			r.joinThrough(rel)
		} else {
			r.joinDirectly(rel)
		}
	}
}

func (r *reader) rejectRelationship(a *attribute, target *node) {
	a.Kind = schema.IgnoredField
	switch {
	case target == nil || target.Incomplete || a.owner.Incomplete || a.owner.Role == schema.RoleExtension && a.owner.extends == nil:
	case target.Role != schema.RoleModel:
		r.report(finding.Errorf(finding.RelationshipJoin, a.span(), "%s is not a model and has no rows, so no relationship can lead to it; name a model",
			target.Name()).
			See(target.Decl.Name, "declared here"))
	default:
		r.report(finding.Warningf(finding.UnmappedField, a.span(), "only a model has relationships, so %s is not mapped; declare it in a model over orm.From[%s]",
			a.Name, a.owner.Name()))
	}
}

// relatedSources returns the tables in which a relationship's side may hold or receive a key. For
// an abstract_concrete model they are its first table below, which stands for the whole union.
func (r *reader) relatedSources(n *node) sources {
	for n.AbstractConcrete && len(n.Children) > 0 {
		n = r.nodes[n.Children[0].Decl.Object]
	}
	return n.sources
}

func (r *reader) readOrder(rel *relation) {
	for _, item := range listOf(rel.options, "order_by") {
		name, descending := cutDirection(item)
		a := r.original(r.findField(rel.target, rel.options, "order_by", name, finding.UnknownField))
		if a != nil && a.Kind == schema.RelationshipField {
			r.report(finding.Errorf(finding.UnknownField, name.Span(), "order_by names %s, which is a relationship and has no order; name a column or an expr field",
				a.title()))
		} else if a != nil {
			rel.Relationship.OrderBy = append(rel.Relationship.OrderBy, schema.Order{Field: &a.Field, Descending: descending})
		}
	}
}

// readSides reads foreign_keys and remote_side, and reports whether they are sound.
func (r *reader) readSides(rel *relation) bool {
	o, sound := rel.options, !rel.options.garbled()
	for _, name := range listOf(o, "remote_side") {
		columns := r.findColumns(rel.target, o, "remote_side", name)
		rel.remoteSide, sound = append(rel.remoteSide, columns...), sound && columns != nil
	}
	sides := []*node{rel.owner, rel.target}
	if rel.Relationship.Collection {
		slices.Reverse(sides)
	}
	if secondary := r.secondaryOf(rel.attribute); secondary != nil {
		sides = []*node{secondary.owner}
	} else if o.has("secondary") {
		return sound
	}
	for _, name := range listOf(o, "foreign_keys") {
		var found []*attribute
		excused := false
		for _, side := range sides {
			for side.AbstractConcrete && len(side.Children) > 0 {
				side = r.nodes[side.Children[0].Decl.Object]
			}
			a := side.lookup(Unquote(name.S))
			if excused = excused || side.uncertain() || a != nil && a.Kind == schema.IgnoredField && a.hasOwnFinding(); len(r.storedIn(a)) > 0 {
				found = append(found, a)
			}
		}
		// Where both sides have the field, one that is a foreign key is meant.
		if keys := slices.DeleteFunc(slices.Clone(found), func(a *attribute) bool { return !stateOf(r.storedIn(a)[0]).refers }); len(keys) > 0 {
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

// candidateLinks returns the foreign keys from one side to the other that a relationship may use.
func (r *reader) candidateLinks(rel *relation, from, to sources) []link {
	var links []link
	for _, l := range from.linksTo(to) {
		if rel.foreign != nil {
			l = l.only(rel.foreign)
		} else if r.joinsInheritance(l.key, rel.owner) || r.joinsInheritance(l.key, rel.target) {
			continue
		}
		if l.holds != nil {
			links = append(links, l)
		}
	}
	return links
}

func (r *reader) joinsInheritance(key *schema.ForeignKey, n *node) bool {
	for ; n != nil; n = n.inherits() {
		if n.joinKey == key {
			return true
		}
	}
	return false
}

// only returns the part of a link that some columns hold.
func (l link) only(columns []*schema.Column) link {
	part := link{key: l.key}
	for i, c := range l.holds {
		if slices.Contains(columns, c) {
			part.holds, part.refers = append(part.holds, c), append(part.refers, l.refers[i])
		}
	}
	return part
}

// joinDirectly resolves a relationship with no secondary table.
func (r *reader) joinDirectly(rel *relation) {
	r.rejectOptions(rel.options, []string{"secondaryjoin"}, "the relationship has no secondary table")
	var l *link
	if rel.options.has("primaryjoin") {
		l = r.linkOfCondition(rel)
	} else {
		l = r.linkOfKeys(rel)
	}
	if l == nil {
		return
	}
	relationship := rel.Relationship
	holdsKey := rel.local.has(l.holds[0])
	if rel.isReflexive(*l) {
		// Rows of one table on both sides: as in SQLAlchemy, the target holds the key unless remote_side says otherwise.
		holdsKey = rel.remoteSide != nil && !containsAll(rel.remoteSide, l.holds)
		if !r.checkRemoteSide(rel, *l) {
			return
		}
	} else if holdsKey && rel.remote.has(l.holds[0]) && l.refers[0] != nil {
		holdsKey = rel.remote.has(l.refers[0])
	}
	rel.link, relationship.Direction = l, schema.OneToMany
	if holdsKey {
		relationship.Direction = schema.ManyToOne
	}
	if relationship.Join.SQL == "" {
		relationship.Join.Pairs = l.pairs(holdsKey)
	} else if rel.isReflexive(*l) {
		for i, pair := range relationship.Join.Pairs {
			if slices.Contains(l.holds, pair.Left) != holdsKey && slices.Contains(l.holds, pair.Right) == holdsKey {
				relationship.Join.Pairs[i] = schema.Pair{Left: pair.Right, Right: pair.Left}
			}
		}
	}
	if holdsKey && relationship.Collection {
		r.reportShape(rel, *l)
	}
}

// isReflexive reports whether either side could be the one that holds a link's key.
func (rel *relation) isReflexive(l link) bool {
	inBoth := func(c *schema.Column) bool { return c == nil || rel.local.has(c) && rel.remote.has(c) }
	return inBoth(l.holds[0]) && inBoth(l.refers[0])
}

// linksBetween returns the candidate keys in either direction, each once.
func (r *reader) linksBetween(rel *relation, local sources) []link {
	links := r.candidateLinks(rel, local, rel.remote)
	for _, l := range r.candidateLinks(rel, rel.remote, local) {
		if !slices.ContainsFunc(links, func(other link) bool { return other.key == l.key }) {
			links = append(links, l)
		}
	}
	return links
}

// linkOfKeys returns the one foreign key between the two sides.
func (r *reader) linkOfKeys(rel *relation) *link {
	links := r.linksBetween(rel, rel.local)
	if len(links) > 1 && rel.owner.parent != nil {
		// As in SQLAlchemy, a child's own table is tried before its ancestors'.
		if own := r.linksBetween(rel, rel.owner.own); len(own) > 0 {
			links = own
		}
	}
	switch {
	case len(links) == 1:
		return &links[0]
	case len(links) > 1:
		r.reportSeveralKeys(rel, links)
	case !rel.local.unsure() && !rel.remote.unsure():
		r.reportNoKey(rel)
	}
	return nil
}

// linkOfCondition reads primaryjoin, and returns which of its columns hold the key. A column that
// they refer to is nil where the text does not equate it.
func (r *reader) linkOfCondition(rel *relation) *link {
	condition, named, sound := r.condition(rel.options, "primaryjoin", rel.local, rel.remote)
	rel.Relationship.Join = condition
	keys := slices.Concat(rel.local.linksTo(rel.remote), rel.remote.linksTo(rel.local))
	refers := func(holder, other *schema.Column) bool {
		if rel.foreign != nil {
			i, j := slices.Index(rel.foreign, holder), slices.Index(rel.foreign, other)
			return i >= 0 && (j < 0 || i < j)
		}
		return slices.ContainsFunc(keys, func(key link) bool {
			i := slices.Index(key.holds, holder)
			return i >= 0 && (slices.Contains(rel.owner.joinedSources().equals(key.refers[i]), other) ||
				slices.Contains(rel.target.joinedSources().equals(key.refers[i]), other))
		})
	}
	var l link
	for _, pair := range condition.Pairs {
		if refers(pair.Left, pair.Right) {
			l.holds, l.refers = append(l.holds, pair.Left), append(l.refers, pair.Right)
		} else if refers(pair.Right, pair.Left) {
			l.holds, l.refers = append(l.holds, pair.Right), append(l.refers, pair.Left)
		}
	}
	if l.holds != nil {
		return &l
	}
	for _, holder := range named {
		if slices.Contains(rel.foreign, holder) || slices.ContainsFunc(named, func(other *schema.Column) bool { return refers(holder, other) }) {
			return &link{holds: []*schema.Column{holder}, refers: []*schema.Column{nil}}
		}
	}
	if sound && !rel.local.unsure() && !rel.remote.unsure() {
		r.reportUndirected(rel, condition)
	}
	return nil
}
