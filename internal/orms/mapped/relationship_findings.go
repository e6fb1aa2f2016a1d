package mapped

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// partner returns the relationship that back_populates names, or nil.
func (rel *relation) partner() *attribute {
	if back := rel.target.lookup(rel.options.text("back_populates")); back != nil && back.Kind == schema.RelationshipField {
		return back
	}
	return nil
}

// reportOnce reports a mistake in a join, unless the other side of the relationship has done so.
func (r *reader) reportOnce(rel *relation, f finding.Finding) {
	if back := rel.partner(); back == nil || !back.unjoined {
		rel.unjoined = true
		r.report(f)
	}
}

func (r *reader) reportNoKey(rel *relation) {
	f := finding.Errorf(finding.RelationshipJoin, rel.span(), "no foreign key links %s and %s, so %s cannot be loaded", rel.owner.Name(), rel.target.Name(), rel.Name)
	switch {
	case rel.owner.registry != rel.target.registry:
		f.Message += "; they belong to different registries, so move them into one"
	case rel.foreign != nil:
		f.Span = rel.optionSpan("foreign_keys")
		f.Message = "foreign_keys names no foreign key between " + rel.owner.Name() + " and " + rel.target.Name() + "; name the field that holds one, or add a primaryjoin"
	default:
		f = r.withNewKey(f, rel)
	}
	r.reportOnce(rel, f.See(rel.target.Decl.Name, "the target"))
}

// withNewKey adds the advice and the fix that give a relationship its foreign key.
func (r *reader) withNewKey(f finding.Finding, rel *relation) finding.Finding {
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
	if referred.table == nil || referred.table.PrimaryKey == nil || len(referred.table.PrimaryKey.Columns) != 1 || holder.table == nil || holder.from != nil {
		f.Message += "; add one, or name the table that links them with secondary:"
		return f
	}
	key := stateOf(referred.table.PrimaryKey.Columns[0])
	option, name := "foreign_key:"+key.reference(), prefix+key.attribute.Name
	if holder.lookup(name) == nil && holder.lookup(referred.Name()+key.attribute.Name) != nil {
		name = referred.Name() + key.attribute.Name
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
func fieldNames(columns []*schema.Column, n *node) string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Field.Name
		for _, a := range n.visible() {
			if a.Kind == schema.ColumnField && slices.Contains(a.Columns, c) {
				names[i] = a.Name
			}
		}
	}
	return strings.Join(names, ",")
}

func (r *reader) reportSeveralKeys(rel *relation, links []link) {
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
		f = f.WithFix("Write "+choice, setOption(rel.member, name, choice))
	}
	r.report(f)
}

func (r *reader) reportUndirected(rel *relation, condition schema.Condition) {
	f := finding.Errorf(finding.RelationshipJoin, rel.optionSpan("primaryjoin"),
		"no column of primaryjoin is a foreign key to the other side, so it is not clear which side holds the key; name its field with foreign_keys:")
	if len(condition.Pairs) == 1 && condition.Pairs[0].Left.PrimaryKey != condition.Pairs[0].Right.PrimaryKey {
		name := fieldNames([]*schema.Column{condition.Pairs[0].Left}, rel.owner)
		if condition.Pairs[0].Left.PrimaryKey {
			name = fieldNames([]*schema.Column{condition.Pairs[0].Right}, rel.target)
		}
		f.Message += name
		f = f.WithFix("Write foreign_keys:"+name, setOption(rel.member, "foreign_keys", "foreign_keys:"+name))
	}
	r.report(f)
}

// checkRemoteSide reports whether the direction of a relationship within one table can be told.
func (r *reader) checkRemoteSide(rel *relation, l link) bool {
	if slices.Contains(l.refers, nil) {
		return true
	}
	inJoin := func(c *schema.Column) bool { return slices.Contains(l.holds, c) || slices.Contains(l.refers, c) }
	remoteSide := func() string { return "remote_side:" + fieldNames(l.refers, rel.target) }
	switch {
	case rel.remoteSide != nil && !slices.ContainsFunc(rel.remoteSide, inJoin):
		option := remoteSide()
		r.report(finding.Errorf(finding.RelationshipJoin, rel.optionSpan("remote_side"),
			"remote_side names no column of the join, so the direction of %s is not clear; write %s", rel.Name, option).
			WithFix("Write "+option, setOption(rel.member, "remote_side", option)))
		return false
	case rel.remoteSide == nil && !rel.Relationship.Collection && !rel.options.has("back_populates") &&
		l.holds[0].Field.Name == rel.Name+l.refers[0].Field.Name:
		option := remoteSide()
		r.report(finding.Hintf(finding.RelationshipShape, rel.span(), "%s is a row whose %s refers to this one, not the row that this one refers to; for that, add %s",
			rel.Name, l.holds[0].Name, option).
			WithFix("Add "+option, rel.Tag.Add(option)))
	}
	return true
}

func (r *reader) reportShape(rel *relation, l link) {
	f := finding.Errorf(finding.RelationshipShape, rel.span(), "%s holds the key %s, so it has at most one %s, not a collection; make the type *%[3]s",
		rel.owner.Name(), listColumns(l.holds), rel.target.Name())
	f = f.WithFix("Make it a single "+rel.target.Name(), fix.SetType(&rel.Field, fix.Type(types.NewPointer(rel.inner), rel.Var.Pkg())))
	if rel.isReflexive(l) {
		f.Message += ", or remove remote_side"
		f = f.WithFix("Remove remote_side", rel.options.remove("remote_side"))
	}
	rel.disputed = true
	r.report(f.See(stateOf(l.holds[0]).attribute.span(), "the key"))
}
