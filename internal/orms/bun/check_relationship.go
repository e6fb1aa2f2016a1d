package bun

import (
	"slices"

	"github.com/ormls/ormls/internal/source/finding"
)

// checkRelationship finds a relation that Bun resolves, but not to what was meant. Earlier are the struct's
// relations before it.
func (r *reader) checkRelationship(m *model, rel *relationship, earlier []*relationship) {
	if i := slices.IndexFunc(earlier, func(other *relationship) bool { return other.variable.Name() == rel.variable.Name() }); i >= 0 {
		rel.report(finding.Errorf(finding.ColumnConflict, m.outermost(rel.field).syntax.Name,
			"Bun panics, because %s and %s are both relations called %s; it knows them by their Go names alone",
			m.path(earlier[i].field), m.path(rel.field), rel.variable.Name()).See(earlier[i].syntax.Name, "%s is declared here", m.path(earlier[i].field)))
		return
	}
	if len(rel.pairs) == 0 || !rel.checkColumns() {
		return
	}
	rel.checkKeyTypes(m)
	rel.checkPolymorphic()
	if rel.kind == manyToMany {
		r.checkRegistered(m, rel)
		return
	}
	if rel.kind != hasMany && rel.column == m.alias {
		alias := "related_" + rel.column
		rel.report(finding.Warningf(finding.RelationshipJoin, rel.syntax.Name, "the relation and the table of %s both have the alias %q, "+
			"so the database rejects their join; give one another name", m.title(), rel.column).
			WithFix("Call the relation "+alias, rel.editable().AddOption("column:"+alias)))
	}
	if i := slices.IndexFunc(earlier, rel.sameRows); i >= 0 && (!rel.has("join") || !earlier[i].has("join")) && rel.typeColumn == nil {
		rel.report(finding.Warningf(finding.RelationshipJoin, rel.relationSpan(), "this relation joins on the same columns as %s, "+
			"so both hold the same rows; name its own with join:own=other", earlier[i].variable.Name()).
			See(earlier[i].syntax.Name, "%s is declared here", earlier[i].variable.Name()))
	}
	if rel.kind == belongsTo && m.out.Table != nil {
		r.checkForeignKey(m, rel)
	}
}

// sameRows reports whether two relations of one kind and one struct select alike.
func (rel *relationship) sameRows(other *relationship) bool {
	return rel.kind == other.kind && rel.target == other.target && slices.Equal(rel.pairs, other.pairs) && !rel.has("join_on") && !other.has("join_on")
}

// fallsBack returns the key for which a relation without join found no column of its own, so that
// Bun matches it with the other struct's own key; or nil.
func (rel *relationship) fallsBack() *field {
	if rel.has("join") || rel.kind == manyToMany {
		return nil
	}
	_, holder, _ := rel.sides()
	for _, p := range rel.pairs {
		key, foreign := rel.ends(p)
		alone := len(holder.primaryKey()) == 1 || foreign.column == "id"
		if foreign.column == key.column && foreign.primaryKey && alone && (foreign.column == "id" || foreign.autoIncrement || rel.kind == hasMany) {
			return key
		}
	}
	return nil
}

// checkColumns reports whether the relation joins on columns that can be meant.
func (rel *relationship) checkColumns() bool {
	if key := rel.fallsBack(); key != nil {
		rel.reportMissingKey(key, "Bun matches the primary keys of the two tables, "+key.column+" = "+key.column)
		return false
	}
	key := rel.target.primaryKey()
	joined := func(f *field) bool { return slices.ContainsFunc(rel.pairs, func(p pair) bool { return p.other == f }) }
	covered := len(slices.DeleteFunc(slices.Clone(key), joined)) == 0
	switch {
	case rel.kind == manyToMany || len(key) == 0 || rel.has("join_on") || !rel.target.certain():
	case rel.kind == hasMany && covered && rel.typeColumn == nil:
		rel.report(finding.Warningf(finding.RelationshipShape, rel.joinSpan(), "this matches the primary key of %s, "+
			"so the slice holds one row at most; has-many joins this model's key to the other's reference", rel.target.title()))
		return false
	case rel.kind == belongsTo && !covered &&
		!slices.ContainsFunc(rel.pairs, func(p pair) bool { return !p.other.primaryKey || p.other.autoIncrement || p.other.has("unique") }):
		rel.report(finding.Hintf(finding.RelationshipJoin, rel.joinSpan(),
			"this matches only part of the primary key of %s, so it may find several rows; add a join for each of its columns", rel.target.title()))
	}
	return true
}
