package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// joinDirectly resolves a relationship with no secondary table.
func (r *reader) joinDirectly(rel *relationship) {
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
	out := rel.Relationship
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
	rel.link, out.Direction = l, schema.OneToMany
	if holdsKey {
		out.Direction = schema.ManyToOne
	}
	if out.Join.SQL == "" {
		out.Join.Pairs = l.pairs(holdsKey)
	} else if rel.isReflexive(*l) {
		for i, pair := range out.Join.Pairs {
			if slices.Contains(l.holds, pair.Left) != holdsKey && slices.Contains(l.holds, pair.Right) == holdsKey {
				out.Join.Pairs[i] = schema.Pair{Left: pair.Right, Right: pair.Left}
			}
		}
	}
	if holdsKey && out.Collection {
		r.reportShape(rel, *l)
	}
}

// isReflexive reports whether either side could be the one that holds a link's key.
func (rel *relationship) isReflexive(l link) bool {
	inBoth := func(c *schema.Column) bool { return c == nil || rel.local.has(c) && rel.remote.has(c) }
	return inBoth(l.holds[0]) && inBoth(l.refers[0])
}

// linksBetween returns the candidate keys in either direction, each once.
func (r *reader) linksBetween(rel *relationship, local sources) []link {
	links := r.candidateLinks(rel, local, rel.remote)
	for _, l := range r.candidateLinks(rel, rel.remote, local) {
		if !slices.ContainsFunc(links, func(other link) bool { return other.key == l.key }) {
			links = append(links, l)
		}
	}
	return links
}

// linkOfKeys returns the one foreign key between the two sides.
func (r *reader) linkOfKeys(rel *relationship) *link {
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

// candidateLinks returns the foreign keys from one side to the other that a relationship may use.
func (r *reader) candidateLinks(rel *relationship, from, to sources) []link {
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

func (r *reader) joinsInheritance(key *schema.ForeignKey, m *model) bool {
	for ; m != nil; m = m.inherits() {
		if m.joinKey == key {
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

// linkOfCondition reads primaryjoin, and returns which of its columns hold the key. A column that
// they refer to is nil where the text does not equate it.
func (r *reader) linkOfCondition(rel *relationship) *link {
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
