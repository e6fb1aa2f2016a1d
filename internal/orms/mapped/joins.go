package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// joinDirectly resolves a relationship with no secondary table.
func (r *reader) joinDirectly(rel *relationship) {
	r.rejectOptions(rel.options, []string{"secondaryjoin"}, "the relationship has no secondary table")
	join := r.joinOnKey
	if rel.options.has("primaryjoin") {
		join = r.joinOnCondition
	}
	l, holdsKey := join(rel)
	if l == nil || rel.isReflexive(*l) && !rel.marked && !r.checkRemoteSide(rel, *l) {
		return
	}
	out := rel.Relationship
	rel.link, out.Direction = l, schema.OneToMany
	// A join that is only read may find many rows although the owner holds the key.
	if holdsKey && (!out.Collection || !out.ViewOnly || rel.findsOneRow()) {
		out.Direction = schema.ManyToOne
	}
	r.checkShape(rel, *l)
}

// joinOnKey joins the two sides over their foreign key. It returns that, and whether the owner holds it.
func (r *reader) joinOnKey(rel *relationship) (l *link, holdsKey bool) {
	if l = r.linkOfKeys(rel); l == nil {
		return nil, false
	}
	holdsKey = rel.local.has(l.holds[0])
	if rel.isReflexive(*l) {
		// Rows of one table on both sides: as in SQLAlchemy, the target holds the key unless remote_side says otherwise.
		holdsKey = rel.remoteSide != nil && !containsAll(rel.remoteSide, l.holds)
	} else if holdsKey && rel.remote.has(l.holds[0]) {
		holdsKey = rel.remote.has(l.refers[0])
	}
	rel.equated = l.pairs(holdsKey)
	rel.Relationship.Join.Pairs = rel.equated
	r.checkWholeKey(rel, *l)
	return l, holdsKey
}

// findsOneRow reports whether the columns of the target that the join equates are unique together.
func (rel *relationship) findsOneRow() bool {
	var columns []*schema.Column
	for _, pair := range rel.equated {
		columns = append(columns, rel.target.joinedSources().equals(pair.Right)...)
	}
	if key := rel.target.PrimaryKey; key != nil && containsAll(columns, key) {
		return true
	}
	return slices.ContainsFunc(columns, func(c *schema.Column) bool { return c.Table != nil && hasUniqueKey(c.Table, columns) })
}

// hasUniqueKey reports whether a table has a key or a unique index, even a partial one, among some columns.
func hasUniqueKey(t *schema.Table, columns []*schema.Column) bool {
	outside := func(part schema.IndexPart) bool { return !slices.Contains(columns, part.Column) }
	return t.PrimaryKey != nil && containsAll(columns, t.PrimaryKey.Columns) ||
		slices.ContainsFunc(t.Uniques, func(key *schema.Key) bool { return containsAll(columns, key.Columns) }) ||
		slices.ContainsFunc(t.Indexes, func(index *schema.Index) bool { return index.Unique && !slices.ContainsFunc(index.Parts, outside) })
}

// isReflexive reports whether either side could be the one that holds a link's key.
func (rel *relationship) isReflexive(l link) bool {
	inOne := func(c *schema.Column) bool { return c != nil && (!rel.local.has(c) || !rel.remote.has(c)) }
	return !slices.ContainsFunc(l.holds, inOne) && !slices.ContainsFunc(l.refers, inOne)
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
	// Where keys share a column, one that foreign_keys names whole is meant.
	if whole := slices.DeleteFunc(slices.Clone(links), func(l link) bool { return len(l.holds) < len(l.key.Columns) }); len(whole) > 0 {
		return whole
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
