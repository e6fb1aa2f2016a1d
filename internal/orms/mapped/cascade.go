package mapped

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// readCascade reads what a session does with a relationship's targets.
func (rel *relationship) readCascade() {
	out, o := rel.Relationship, rel.options
	if out.ViewOnly {
		return
	}
	out.PassiveDeletes, out.PostUpdate = o.flag("passive_deletes"), o.flag("post_update")
	cascade := &out.Cascade
	cascade.SaveUpdate = !o.has("cascade")
	for _, item := range listOf(o, "cascade") {
		switch strings.ToLower(Unquote(item.S)) {
		case "all":
			cascade.SaveUpdate, cascade.Delete = true, true
		case "save-update":
			cascade.SaveUpdate = true
		case "delete":
			cascade.Delete = true
		case "delete-orphan":
			// The targets of a deleted owner are orphans too.
			cascade.Delete, cascade.DeleteOrphan = true, true
		}
	}
}

// readMapKey finds the field by which a map holds its targets: the one that map_key names, or else the target's key.
func (r *reader) readMapKey(rel *relationship) {
	container, ok := rel.value.Underlying().(*types.Map)
	if !ok {
		r.rejectOptions(rel.options, []string{"map_key"}, "the field is not a map")
		return
	}
	if rel.options.has("map_key") {
		a := r.original(r.findField(rel.target, rel.options, "map_key", rel.options.value("map_key"), finding.UnknownField))
		if a != nil && r.fitsMap(rel, a, container.Key()) {
			rel.Relationship.MapKey = &a.Field
		}
		return
	}
	for _, a := range rel.target.visible() {
		if key := rel.target.PrimaryKey; len(key) == 1 && a.Kind == schema.ColumnField && containsAll(a.Columns, key) && a.holds(container.Key()) {
			rel.Relationship.MapKey = &a.Field
			return
		}
	}
	r.reportNoMapKey(rel, container.Key())
}

// holds reports whether a field's value is of a type.
func (a *field) holds(t types.Type) bool { return a.value != nil && types.Identical(a.value, t) }
