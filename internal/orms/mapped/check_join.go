package mapped

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// partner returns the relationship that back_populates names, or nil.
func (rel *relationship) partner() *field {
	if back := rel.target.lookup(rel.options.text("back_populates")); back != nil && back.Kind == schema.RelationshipField {
		return back
	}
	return nil
}

// reportOnce reports a mistake in a join, unless the other side of the relationship has done so.
func (r *reader) reportOnce(rel *relationship, f finding.Finding) {
	if back := rel.partner(); back == nil || !back.unjoined {
		rel.unjoined = true
		r.report(f)
	}
}

func (r *reader) reportNoKey(rel *relationship) {
	f := finding.Errorf(finding.RelationshipJoin, rel.span(),
		"no foreign key links %s and %s, so %s cannot be loaded", rel.owner.Name(), rel.target.Name(), rel.Name)
	switch {
	case rel.owner.registry != rel.target.registry:
		f.Message += "; they belong to different registries, so move them into one"
	case rel.foreign != nil:
		f.Span = rel.optionSpan("foreign_keys")
		f.Message = "foreign_keys names no foreign key between " + rel.owner.Name() + " and " +
			rel.target.Name() + "; name the field that holds one, or add a primaryjoin"
	default:
		f = r.withNewKey(f, rel)
	}
	r.reportOnce(rel, f.See(rel.target.Decl.Name, "the target"))
}

// withNewKey adds the advice and the fix that give a relationship its foreign key.
func (r *reader) withNewKey(f finding.Finding, rel *relationship) finding.Finding {
	holder, referred, prefix := rel.owner, rel.target, rel.Name
	back := rel.partner()
	if rel.Relationship.Collection {
		holder, referred, prefix = rel.target, rel.owner, rel.owner.Name()
		if back != nil {
			prefix = back.Name
			if _, many := elementOf(back.value); many {
				f.Message += "; name the table that links them with secondary:"
				return f
			}
		}
	}
	if referred.table == nil || referred.table.PrimaryKey == nil ||
		len(referred.table.PrimaryKey.Columns) != 1 || holder.table == nil || holder.from != nil {
		f.Message += "; add one, or name the table that links them with secondary:"
		return f
	}
	key := stateOf(referred.table.PrimaryKey.Columns[0])
	option, name := "foreign_key:"+key.reference(), prefix+key.field.Name
	if holder.lookup(name) == nil && holder.lookup(referred.Name()+key.field.Name) != nil {
		name = referred.Name() + key.field.Name
	}
	switch existing := holder.lookup(name); {
	case existing == nil:
		f.Message += "; add a field with " + option + " to " + holder.Name()
		value := key.goType(holder.pkg())
		if holder.sharesTable() || holder.table == referred.table {
			value = value.Prefixed("*")
		}
		edit := fix.AddField(holder.Decl, newField(name, value, option))
		if holder == rel.owner && rel.depth == 0 {
			edit = fix.AddFieldBefore(&rel.Field, newField(name, value, option))
		}
		return f.WithFix("Add "+holder.Name()+"."+name, edit)
	case existing.Kind == schema.ColumnField && !existing.options.has("foreign_key"):
		f.Message += "; add " + option + " to " + existing.title()
		return f.WithFix("Add "+option+" to "+existing.title(), existing.Tag.Add(option))
	}
	f.Message += "; add a field with " + option + " to " + holder.Name()
	return f
}

// fieldNames returns the Go names of the fields that declare some columns, as foreign_keys lists them.
func fieldNames(columns []*schema.Column, m *model) string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Field.Name
		for _, a := range m.visible() {
			if a.Kind == schema.ColumnField && slices.Contains(a.Columns, c) {
				names[i] = a.Name
			}
		}
	}
	return strings.Join(names, ",")
}

func (r *reader) reportSeveralKeys(rel *relationship, links []link) {
	f := finding.Errorf(finding.RelationshipJoin, rel.span(), "%d foreign keys link %s and %s, so it is not clear which one %s follows",
		len(links), rel.owner.Name(), rel.target.Name(), rel.Name)
	var choices []string
	for _, l := range links {
		holder := rel.target
		if rel.local.has(l.holds[0]) {
			holder = rel.owner
		}
		f = f.See(l.key.Span, "one of the keys")
		if choice := "foreign_keys:" + fieldNames(l.holds, holder); strings.HasPrefix(choice, "foreign_keys:"+rel.Name) {
			choices = slices.Insert(choices, 0, choice)
		} else {
			choices = append(choices, choice)
		}
	}
	if choices[0] == choices[1] { // each side has a key of that name
		choices = choices[:0]
		for _, l := range links {
			choices = append(choices, "primaryjoin:"+conditionText(l))
		}
	}
	f.Message += "; choose one, as in " + choices[0]
	for _, choice := range choices {
		name, _, _ := strings.Cut(choice, ":")
		f = f.WithFix("Write "+choice, setOption(rel.fieldDecl, name, choice))
	}
	r.report(f)
}

// checkWholeKey reports a join over the part of a key that foreign_keys names, if other rows can match that part too.
func (r *reader) checkWholeKey(rel *relationship, part link) {
	if len(part.holds) == len(part.key.Columns) || part.refers[0].Table == nil || hasUniqueKey(part.refers[0].Table, part.refers) {
		return
	}
	links := slices.Concat(rel.local.linksTo(rel.remote), rel.remote.linksTo(rel.local))
	option := "primaryjoin:" + conditionText(links[slices.IndexFunc(links, func(l link) bool { return l.key == part.key })])
	r.report(finding.Hintf(finding.RelationshipJoin, rel.optionSpan("foreign_keys"),
		"foreign_keys names a part of a key, so the join leaves out the rest and may find other rows; add %s", option).
		See(part.key.Span, "the key").WithFix("Join on the whole key", rel.Tag.Add(option)))
}

func (r *reader) reportUndirected(rel *relationship, condition schema.Condition) {
	f := finding.Errorf(finding.RelationshipJoin, rel.optionSpan("primaryjoin"),
		"no column of primaryjoin is a foreign key to the other side, so it is not clear which side holds the key; name its field with foreign_keys:")
	if len(condition.Pairs) == 1 && condition.Pairs[0].Left.PrimaryKey != condition.Pairs[0].Right.PrimaryKey {
		name := fieldNames([]*schema.Column{condition.Pairs[0].Left}, rel.owner)
		if condition.Pairs[0].Left.PrimaryKey {
			name = fieldNames([]*schema.Column{condition.Pairs[0].Right}, rel.target)
		}
		f.Message += name
		f = f.WithFix("Write foreign_keys:"+name, setOption(rel.fieldDecl, "foreign_keys", "foreign_keys:"+name))
	}
	r.report(f)
}

// checkRemoteSide reports whether the direction of a relationship within one table can be told.
func (r *reader) checkRemoteSide(rel *relationship, l link) bool {
	if slices.Contains(l.refers, nil) {
		return true
	}
	inJoin := func(c *schema.Column) bool { return slices.Contains(l.holds, c) || slices.Contains(l.refers, c) }
	if rel.remoteSide != nil && !slices.ContainsFunc(rel.remoteSide, inJoin) {
		option := "remote_side:" + fieldNames(l.refers, rel.target)
		r.report(finding.Errorf(finding.RelationshipJoin, rel.optionSpan("remote_side"),
			"remote_side names no column of the join, so the direction of %s is not clear; write %s", rel.Name, option).
			WithFix("Write "+option, setOption(rel.fieldDecl, "remote_side", option)))
		return false
	}
	return true
}

func (r *reader) reportNoSecondary(rel *relationship) {
	name := rel.options.value("secondary")
	if name.S == "" {
		return
	}
	f := finding.Errorf(finding.RelationshipJoin, name.Span(),
		"the registry has no table %q to link %s and %s", Unquote(name.S), rel.owner.Name(), rel.target.Name())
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

func (r *reader) reportSecondaryKeys(rel *relationship, option string, side *model, links []link) {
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

// leadsOneWay reports whether a relationship has another side, and neither says which is the many-to-one.
func (rel *relationship) leadsOneWay() bool {
	back := rel.partner()
	return back != nil && rel.remoteSide == nil && !rel.marked && !back.options.has("remote_side") && !back.options.has("primaryjoin")
}

// checkOnlyRead reports a writable relationship through a table whose rows are no mere links.
func (r *reader) checkOnlyRead(rel *relationship, holder *model) {
	if rel.Relationship.ViewOnly || rel.disputed {
		return
	}
	rel.disputed = true
	r.report(finding.Warningf(finding.RelationshipJoin, rel.optionSpan("secondary"),
		"%s refers to the table %q, and not the reverse, so a new row there cannot link the two sides; add viewonly",
		holder.Name(), rel.Relationship.Secondary.Name).WithFix("Add viewonly", setFlag(rel.fieldDecl, "viewonly")))
}

// checkWritable reports a writable relationship whose join with its secondary table equates no columns.
func (r *reader) checkWritable(rel *relationship, option string) {
	if rel.Relationship.ViewOnly || rel.disputed {
		return
	}
	rel.disputed = true
	r.report(finding.Errorf(finding.RelationshipJoin, rel.optionSpan(option),
		"%s does not always equate a column of %q with another, so there is no value to write to it; add viewonly",
		option, rel.Relationship.Secondary.Name).WithFix("Add viewonly", setFlag(rel.fieldDecl, "viewonly")))
}
