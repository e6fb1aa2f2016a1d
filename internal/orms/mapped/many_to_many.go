package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// secondaryOf returns the table that a relationship's secondary names, or nil.
func (r *reader) secondaryOf(a *attribute) *table {
	if a.options.value("secondary").S == "" {
		return nil
	}
	parts := Path(a.options.value("secondary"))
	return r.findTable(a.owner, joinParts(parts[:len(parts)-1]), Unquote(parts[len(parts)-1].S))
}

// joinThrough resolves a many-to-many relationship.
func (r *reader) joinThrough(rel *relation) {
	secondary := r.secondaryOf(rel.attribute)
	if secondary == nil {
		r.reportNoSecondary(rel)
		return
	}
	parts := Path(rel.options.value("secondary"))
	r.refer(nameSpan(parts[len(parts)-1]), secondary.owner.Decl.Name)
	relationship := rel.Relationship
	relationship.Secondary = &secondary.Table
	var ok bool
	if relationship.Join, ok = r.joinSecondary(rel, "primaryjoin", rel.owner, secondary); !ok {
		return
	}
	if relationship.SecondaryJoin, ok = r.joinSecondary(rel, "secondaryjoin", rel.target, secondary); ok {
		relationship.Direction = schema.ManyToMany
	}
}

// joinSecondary returns the condition between one side and the secondary table.
func (r *reader) joinSecondary(rel *relation, option string, side *node, secondary *table) (schema.Condition, bool) {
	from := r.relatedSources(side)
	if rel.options.has(option) {
		// The text may narrow the rows by the other side's columns too.
		condition, _, _ := r.condition(rel.options, option, rel.local.with(rel.remote), secondary.sources())
		condition.Pairs = slices.DeleteFunc(condition.Pairs, func(pair schema.Pair) bool { return !from.has(pair.Left) })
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
	if len(links) > 1 || !from.incomplete && !secondary.sources().unsure() {
		r.reportSecondaryKeys(rel, option, side, links)
	}
	return schema.Condition{}, false
}

func (r *reader) reportNoSecondary(rel *relation) {
	name := rel.options.value("secondary")
	if name.S == "" {
		return
	}
	f := finding.Errorf(finding.RelationshipJoin, name.Span(), "the registry has no table %q to link %s and %s", Unquote(name.S), rel.owner.Name(), rel.target.Name())
	var names []string
	for key, t := range rel.owner.registry.byName {
		if key.scope == (scope{}) || key.scope == rel.owner.scope() {
			if len(t.ForeignKeys) >= 2 {
				names = append(names, t.Name)
			}
		}
	}
	slices.Sort(names)
	if nearest, ok := nearestName(Unquote(name.S), names); ok {
		f = suggest(f, rel.options, "secondary", nearest, []string{nearest})
	} else {
		f.Message += "; declare it with orm.Table, with a foreign key to each side"
	}
	r.report(f.FromWorkspace())
}

func (r *reader) reportSecondaryKeys(rel *relation, option string, side *node, links []link) {
	secondary := rel.Relationship.Secondary
	if len(links) == 0 {
		r.reportOnce(rel, finding.Errorf(finding.RelationshipJoin, rel.optionSpan("secondary"),
			"the table %q has no foreign key to %s, so %s cannot be loaded; add one, or a %s",
			secondary.Name, side.Name(), rel.Name, option).See(secondary.Span, "the table"))
		return
	}
	f := finding.Errorf(finding.RelationshipJoin, rel.optionSpan("secondary"),
		"the table %q has %d foreign keys to %s, so it is not clear which one %s follows; say so with %s",
		secondary.Name, len(links), side.Name(), rel.Name, option)
	needsBoth := option == "primaryjoin" && len(links) == 2 && !rel.options.has("secondaryjoin") && rel.remote.has(links[0].refers[0]) &&
		rel.remote.has(links[1].refers[0])
	if needsBoth {
		f.Message += " and secondaryjoin"
	}
	for i, l := range links {
		text := option + ":" + conditionText(l)
		if needsBoth {
			text += ";secondaryjoin:" + conditionText(links[1-i])
		}
		if f = f.See(l.key.Span, "one of the keys"); !slices.Contains(rel.Relationship.Join.Pairs, l.pairs(false)[0]) {
			f = f.WithFix("Join "+side.Name()+" on "+conditionText(l), rel.Tag.Add(text))
		}
	}
	r.report(f)
}
