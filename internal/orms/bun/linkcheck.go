package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkLink finds a relation that Bun resolves, but not to what was meant. Earlier are the struct's
// relations before it.
func (r *reader) checkLink(rec *record, k *link, earlier []*link) {
	if i := slices.IndexFunc(earlier, func(other *link) bool { return other.variable.Name() == k.variable.Name() }); i >= 0 {
		k.report(finding.Errorf(finding.ColumnConflict, rec.outermost(k.entry).syntax.Name, "Bun panics, because %s and %s are both relations called %s; it knows them by their Go names alone",
			rec.path(earlier[i].entry), rec.path(k.entry), k.variable.Name()).See(earlier[i].syntax.Name, "%s is declared here", rec.path(earlier[i].entry)))
		return
	}
	if len(k.pairs) == 0 || !k.checkColumns() {
		return
	}
	k.checkKeyTypes(rec)
	k.checkPolymorphic()
	if k.kind == manyToMany {
		r.checkRegistered(rec, k)
		return
	}
	if k.kind != hasMany && k.column == rec.alias {
		alias := "related_" + k.column
		k.report(finding.Warningf(finding.RelationshipJoin, k.syntax.Name, "the relation and the table of %s both have the alias %q, so the database rejects their join; give one another name", rec.title(), k.column).
			WithFix("Call the relation "+alias, k.editable().AddOption("column:"+alias)))
	}
	if i := slices.IndexFunc(earlier, k.sameRows); i >= 0 && (!k.has("join") || !earlier[i].has("join")) && k.typeColumn == nil {
		k.report(finding.Warningf(finding.RelationshipJoin, k.relationSpan(), "this relation joins on the same columns as %s, so both hold the same rows; name its own with join:own=other", earlier[i].variable.Name()).
			See(earlier[i].syntax.Name, "%s is declared here", earlier[i].variable.Name()))
	}
	if k.kind == belongsTo && rec.model.Table != nil {
		r.checkForeignKey(rec, k)
	}
}

// sameRows reports whether two relations of one kind and one struct select alike.
func (k *link) sameRows(other *link) bool {
	return k.kind == other.kind && k.target == other.target && slices.Equal(k.pairs, other.pairs) && !k.has("join_on") && !other.has("join_on")
}

// fallsBack returns the key for which a relation without join found no column of its own, so that
// Bun matches it with the other struct's own key; or nil.
func (k *link) fallsBack() *entry {
	if k.has("join") || k.kind == manyToMany {
		return nil
	}
	_, holder, _ := k.sides()
	for _, p := range k.pairs {
		key, foreign := k.ends(p)
		alone := len(holder.primaryKey()) == 1 || foreign.column == "id"
		if foreign.column == key.column && foreign.PrimaryKey && alone && (foreign.column == "id" || foreign.AutoIncrement || k.kind == hasMany) {
			return key
		}
	}
	return nil
}

// checkColumns reports whether the relation joins on columns that can be meant.
func (k *link) checkColumns() bool {
	if key := k.fallsBack(); key != nil {
		k.reportMissingKey(key, "Bun matches the primary keys of the two tables, "+key.column+" = "+key.column)
		return false
	}
	key := k.target.primaryKey()
	joined := func(e *entry) bool { return slices.ContainsFunc(k.pairs, func(p pair) bool { return p.other == e }) }
	covered := len(slices.DeleteFunc(slices.Clone(key), joined)) == 0
	switch {
	case k.kind == manyToMany || len(key) == 0 || k.has("join_on") || !k.target.certain():
	case k.kind == hasMany && covered && k.typeColumn == nil:
		k.report(finding.Warningf(finding.RelationshipShape, k.joinSpan(), "this matches the primary key of %s, so the slice holds one row at most; has-many joins this model's key to the other's reference", k.target.title()))
		return false
	case k.kind == belongsTo && !covered && !slices.ContainsFunc(k.pairs, func(p pair) bool { return !p.other.PrimaryKey || p.other.AutoIncrement || p.other.has("unique") }):
		k.report(finding.Hintf(finding.RelationshipJoin, k.joinSpan(), "this matches only part of the primary key of %s, so it may find several rows; add a join for each of its columns", k.target.title()))
	}
	return true
}

func (k *link) checkPolymorphic() {
	switch option := k.tag.Option("polymorphic"); {
	case option == nil:
	case k.kind != hasMany:
		k.report(finding.Warningf(finding.PolymorphicAssociation, option.Span, "only has-many can be polymorphic, so Bun ignores this and loads the rows of any model that has the same key").
			WithFix("Remove polymorphic", k.tag.Remove(option)))
	case k.typeColumn.Value.Kind == Integer && !k.typeColumn.Value.Writes() && strings.Trim(k.typeValue, "-0123456789") != "":
		k.report(finding.Warningf(finding.PolymorphicAssociation, option.Span, "Bun compares the integer column %q with the text %q; give the number, as in polymorphic:1", k.typeColumn.column, k.typeValue).
			See(k.typeColumn.syntax.Name, "%s is declared here", k.typeColumn.variable.Name()))
	}
}

// checkPolymorphicValues finds polymorphic relations that cannot tell their rows apart.
func (r *reader) checkPolymorphicValues() {
	type slot struct {
		key, typeColumn *entry
		value           string
	}
	taken := map[slot]*link{}
	for _, rec := range r.records {
		for _, k := range rec.links {
			if k.typeColumn == nil || len(k.pairs) == 0 || k.has("join_on") || rec.model.Table == nil || rec.model.Table.Frozen {
				continue
			}
			at := slot{k.pairs[0].other, k.typeColumn, k.typeValue}
			switch first := taken[at]; {
			case first == nil:
				taken[at] = k
			case first.owner == k.owner || first.owner.tableName() != k.owner.tableName():
				r.report(finding.Warningf(finding.PolymorphicAssociation, k.tag.Span("polymorphic"), "%s.%s has the value %q too, so each relation loads the other's rows; give this one another with polymorphic:value",
					first.owner.title(), first.variable.Name(), k.typeValue).See(first.syntax.Name, "%s is declared here", first.variable.Name()))
			}
		}
	}
}

// checkRegistered finds a junction that Bun does not know yet when it parses the relation.
func (r *reader) checkRegistered(rec *record, k *link) {
	owner, junction := r.calls.byModel[rec.decl.Object].registers, r.calls.byModel[k.junction.decl.Object].registers
	at := k.tag.Span("m2m")
	switch {
	case rec.model.Role != schema.RoleModel || rec.usage.Frozen || r.calls.blindRegister:
	case len(junction) == 0 && len(owner) > 0:
		r.report(finding.Warningf(finding.UnregisteredJunction, at, "no call registers %s, and Bun panics on %s unless it knows the junction; call db.RegisterModel((*%s)(nil)) first",
			k.junction.title(), rec.title(), k.junction.title()).See(owner[0].Span, "%s is handed to Bun here", rec.title()).FromWorkspace())
	case len(junction) == 1 && slices.Contains(owner, junction[0]):
		if call := junction[0]; position(call, rec) < position(call, k.junction) {
			r.report(finding.Errorf(finding.UnregisteredJunction, at, "Bun panics, because %s gets %s before its junction %s; register the junction first",
				call.Name, rec.title(), k.junction.title()).See(call.Span, "both are handed to Bun here").FromWorkspace())
		}
	}
}
