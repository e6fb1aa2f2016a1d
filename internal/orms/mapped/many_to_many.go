package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// secondaryOf returns the table that a relationship's secondary names, or nil.
func (r *reader) secondaryOf(a *field) *table {
	if a.options.value("secondary").S == "" {
		return nil
	}
	parts := Path(a.options.value("secondary"))
	return r.findTable(a.owner, joinParts(parts[:len(parts)-1]), Unquote(parts[len(parts)-1].S))
}

// joinThrough resolves a many-to-many relationship.
func (r *reader) joinThrough(rel *relationship) {
	secondary := r.secondaryOf(rel.field)
	if secondary == nil {
		r.reportNoSecondary(rel)
		return
	}
	parts := Path(rel.options.value("secondary"))
	r.refer(nameSpan(parts[len(parts)-1]), secondary.owner.Decl.Name)
	out := rel.Relationship
	out.Secondary = &secondary.Table
	var ok bool
	if out.Join, ok = r.joinSecondary(rel, "primaryjoin", rel.owner, secondary); !ok {
		return
	}
	if out.SecondaryJoin, ok = r.joinSecondary(rel, "secondaryjoin", rel.target, secondary); ok {
		out.Direction = schema.ManyToMany
		r.checkOneLink(rel)
	}
}

// joinSecondary returns the condition between one side and the secondary table.
func (r *reader) joinSecondary(rel *relationship, option string, side *model, secondary *table) (schema.Condition, bool) {
	from := r.relatedSources(side)
	if rel.options.has(option) {
		// The text may narrow the rows by the other side's columns too.
		condition, sound := r.condition(rel.options, option, rel.local.with(rel.remote), secondary.sources())
		condition.Pairs = slices.DeleteFunc(condition.Pairs, func(pair schema.Pair) bool { return !from.has(pair.Left) })
		if sound && len(condition.Pairs) == 0 && !from.unsure() && !secondary.sources().unsure() {
			r.checkWritable(rel, option)
		}
		return condition, condition.SQL != ""
	}
	links := r.candidateLinks(rel, secondary.sources(), from)
	if links == nil && rel.foreign != nil {
		links = secondary.sources().linksTo(from)
	}
	if len(links) > 1 && side.parent != nil {
		if own := r.candidateLinks(rel, secondary.sources(), side.own); len(own) > 0 {
			links = own
		}
	}
	if len(links) == 1 {
		return schema.Condition{Pairs: links[0].pairs(false)}, true
	}
	// The side may refer to the secondary table instead, as a hand does to a port's ship.
	if onward := r.candidateLinks(rel, from, secondary.sources()); links == nil && len(onward) == 1 {
		r.checkOnlyRead(rel, side)
		return schema.Condition{Pairs: onward[0].pairs(true)}, true
	}
	if len(links) > 1 || !from.incomplete && !secondary.sources().unsure() {
		r.reportSecondaryKeys(rel, option, side, links)
	}
	return schema.Condition{}, false
}
