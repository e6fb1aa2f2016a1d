package mapped

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkCascade reports options of saving and deleting that cannot work on a relationship.
func (r *reader) checkCascade(rel *relationship) {
	out, o := rel.Relationship, rel.options
	switch {
	case o.garbled() || out.Direction == schema.Unresolved:
		return
	case out.ViewOnly:
		r.rejectOptions(o, []string{"cascade", "passive_deletes", "post_update"}, "a viewonly relationship is never written")
		return
	case out.Direction == schema.ManyToMany:
		r.rejectOptions(o, []string{"post_update"}, "the rows of a secondary table are written last anyway")
	case out.Direction == schema.ManyToOne:
		r.rejectOptions(o, []string{"passive_deletes"}, "the database passes a deletion on only to the rows that hold the key")
	}
	if out.Cascade.DeleteOrphan && (out.Direction == schema.ManyToMany || out.Direction == schema.ManyToOne && !rel.holdsUniqueKey()) {
		r.report(finding.Warningf(finding.RelationshipShape, rel.optionSpan("cascade"),
			"several owners may share one %s, and delete-orphan deletes it when the first lets go; put it on the one-to-many side", rel.target.Name()))
	}
	if out.Direction != schema.ManyToOne && out.PassiveDeletes {
		r.checkPassiveDeletes(rel)
	}
	if rel.link != nil && out.PostUpdate {
		if c := stateOf(rel.link.holds[0]); !slices.ContainsFunc(rel.link.holds, func(c *schema.Column) bool { return c.Nullable }) {
			r.report(finding.Errorf(finding.NullabilityMismatch, rel.optionSpan("post_update"),
				"post_update inserts the row with NULL in %s, which is NOT NULL; make the key optional", c.title()).See(c.field.span(), "the key"))
		}
	}
}

func (rel *relationship) holdsUniqueKey() bool {
	t := rel.link.holds[0].Table
	return t != nil && hasUniqueKey(t, rel.link.holds)
}

// checkPassiveDeletes reports a relationship that leaves its targets to a key which does nothing about them.
func (r *reader) checkPassiveDeletes(rel *relationship) {
	pairs := rel.Relationship.Join.Pairs
	if len(pairs) == 0 || pairs[0].Right.Table == nil {
		return
	}
	c := stateOf(pairs[0].Right)
	acts := func(key *schema.ForeignKey) bool {
		return key.OnDelete != "" && slices.Contains(key.Columns, &c.Column)
	}
	if slices.ContainsFunc(c.Table.ForeignKeys, acts) || c.options.garbled() {
		return
	}
	option := "on_delete:SET NULL"
	if rel.Relationship.Cascade.Delete || !c.Nullable {
		option = "on_delete:CASCADE"
	}
	f := finding.Warningf(finding.IneffectiveOption, rel.optionSpan("passive_deletes"),
		"passive_deletes leaves the rows to the database, and %s has no on_delete, so they stay or the DELETE fails; add %s to the key",
		c.title(), option).See(c.field.span(), "the key")
	if c.options.has("foreign_key") {
		f = f.WithFix("Add "+option+" to "+c.field.title(), c.tag.Add(option))
	}
	r.report(f)
}

// fitsMap reports whether a field of the target can be the key of a map, and says why not.
func (r *reader) fitsMap(rel *relationship, key *field, wanted types.Type) bool {
	if key.holds(wanted) || key.value == nil || undecided(key.value) || undecided(wanted) {
		return true
	}
	pkg := rel.Var.Pkg()
	r.report(finding.Errorf(finding.RelationshipShape, rel.optionSpan("map_key"),
		"the map's keys are %s, and %s is %s; give both one type, or name another field",
		program.TypeString(wanted, pkg), key.title(), program.TypeString(key.value, pkg)).See(key.span(), "the field"))
	return false
}

func (r *reader) reportNoMapKey(rel *relationship, wanted types.Type) {
	if rel.options.garbled() || rel.target.uncertain() || undecided(wanted) {
		return
	}
	f := finding.Hintf(finding.RelationshipShape, rel.span(),
		"nothing says which field of %s is its key in the map, so a session cannot load %s; name one with map_key:", rel.target.Name(), rel.Name)
	for _, a := range rel.target.visible() {
		if a.Kind == schema.ColumnField && a.holds(wanted) {
			f = f.WithFix("Add map_key:"+a.Name, rel.Tag.Add("map_key:"+a.Name))
		}
	}
	r.report(f)
}
