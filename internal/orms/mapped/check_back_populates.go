package mapped

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// mismatch describes why back is not the other side of a, if it is not.
func (r *reader) mismatch(a, back *field, name tag.Text) (finding.Finding, bool) {
	f := finding.Finding{Code: finding.BackPopulates, Severity: finding.Error, Span: name.Span()}
	owner := a.owner
	if owner.extends != nil {
		owner = owner.extends
	}
	mine, theirs := a.Relationship, back.Relationship
	switch {
	case theirs == nil:
		f.Message = back.title() + " is not a relationship, so it cannot lead back here"
	case !owner.descendsFrom(r.model(back.inner)) && !r.model(back.inner).descendsFrom(owner):
		f.Message = back.title() + " leads to " + theirs.Target.Name() + ", not back to " + owner.Name()
	case mine.Direction == schema.Unresolved || theirs.Direction == schema.Unresolved:
		return f, false
	case !samePath(a, back):
		f.Message = back.title() + " follows another key than " + a.Name + ", so the two would disagree"
	case mine.Direction == theirs.Direction && mine.Direction != schema.ManyToMany && (!readsMany(mine) || !readsMany(theirs)):
		return sameDirection(f, a, back), true
	default:
		return f, false
	}
	if others := r.otherSides(a); others != nil {
		return suggest(f, a.options, "back_populates", "", others), true
	}
	f.Message += "; name the relationship that does, or remove back_populates"
	return f.WithFix("Remove back_populates", a.options.remove("back_populates")), true
}

// samePath reports whether two relationships go over the same key. Columns are compared by name,
// since each table of a concrete hierarchy has its own.
func samePath(a, back *field) bool {
	mine, theirs := a.Relationship, back.Relationship
	if mine.Secondary != nil || theirs.Secondary != nil {
		return mine.Secondary == theirs.Secondary && (mine.Join.Pairs == nil || theirs.SecondaryJoin.Pairs == nil ||
			slices.ContainsFunc(theirs.SecondaryJoin.Pairs, func(pair schema.Pair) bool { return pair.Right == mine.Join.Pairs[0].Right }))
	}
	return slices.ContainsFunc(a.link.holds, func(c *schema.Column) bool {
		return slices.ContainsFunc(back.link.holds, func(other *schema.Column) bool { return other.Name == c.Name })
	})
}

// sameDirection describes two sides that both take the other to hold the key, or both themselves.
func sameDirection(f finding.Finding, a, back *field) finding.Finding {
	f.Message = a.title() + " and " + back.title() + " lead the same way, so neither is the other's reverse"
	single := a
	if a.Relationship.Collection {
		single = back
	}
	if a == back || single.Relationship.Collection || single.Relationship.Direction != schema.OneToMany || slices.Contains(single.link.refers, nil) {
		f.Message += "; only the many-to-one side names the key with remote_side"
		return f
	}
	option := "remote_side:" + fieldNames(single.link.refers, single.owner)
	if single.options.has("back_populates") {
		f.Span = single.options.value("back_populates").Span()
	}
	f.Message += "; add " + option + " to " + single.Name + " to make it many-to-one"
	return f.WithFix("Add "+option+" to "+single.Name, setOption(single.fieldDecl, "remote_side", option))
}

// otherSides returns the names of the target's relationships that are the reverse of a.
func (r *reader) otherSides(a *field) []string {
	var names []string
	for _, other := range r.model(a.inner).visible() {
		theirs := other.Relationship
		if theirs == nil || other == a || !a.owner.descendsFrom(r.model(other.inner)) {
			continue
		}
		if mine := a.Relationship.Direction; mine == schema.Unresolved || theirs.Direction == schema.Unresolved ||
			samePath(a, other) && (mine != theirs.Direction || mine == schema.ManyToMany) {
			names = append(names, other.Name)
		}
	}
	return names
}

func (r *reader) reportNoOtherSide(a *field, target *model, name tag.Text) {
	f := finding.Errorf(finding.BackPopulates, name.Span(), "%s has no field %q to lead back here", target.Name(), Unquote(name.S))
	if others := r.otherSides(a); others != nil {
		r.report(suggest(f, a.options, "back_populates", name.S, others))
		return
	}
	f.Message += "; add it, or remove back_populates"
	// Another package could not name this model, since this one imports it.
	if target.pkg() == a.owner.pkg() && a.owner.sharesSchemaWith(target) && token.IsIdentifier(name.S) && token.IsExported(name.S) {
		f = f.WithFix("Add "+target.Name()+"."+name.S, fix.AddField(target.Decl, a.reverseField(name.S)))
	}
	r.report(f.See(target.Decl.Name, "the target").WithFix("Remove back_populates", a.options.remove("back_populates")))
}

// reverseField spells the other side of a relationship.
func (a *field) reverseField(name string) fix.Code {
	out, o := a.Relationship, a.options
	if out.Direction == schema.Unresolved || a.owner.Role != schema.RoleModel {
		return fix.Code{}
	}
	value, tagValue := fix.Type(types.NewPointer(a.owner.Decl.Object.Type()), a.owner.pkg()), "back_populates:"+a.Name
	carry := func(from, to string) {
		if o.has(from) {
			tagValue += ";" + to + ":" + o.value(from).S
		}
	}
	carry("secondary", "secondary")
	carry("foreign_keys", "foreign_keys")
	switch out.Direction {
	case schema.ManyToMany:
		carry("secondaryjoin", "primaryjoin")
		carry("primaryjoin", "secondaryjoin")
		value = value.Prefixed("[]")
	case schema.ManyToOne:
		carry("primaryjoin", "primaryjoin")
		value = value.Prefixed("[]")
	default:
		carry("primaryjoin", "primaryjoin")
		if a.owner.sources.has(a.link.holds[0]) && !slices.Contains(a.link.refers, nil) {
			tagValue += ";remote_side:" + fieldNames(a.link.refers, a.owner)
		}
	}
	return newField(name, value, tagValue)
}

// readsMany reports whether a relationship is a custom query, whose reverse may find many rows too.
func readsMany(r *schema.Relationship) bool { return r.ViewOnly && r.Collection && r.Join.SQL != "" }
