package bun

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// check reports what resolving a struct has shown.
func (r *reader) check(rec *record) {
	// A struct that merely wraps a model may never be given to Bun.
	given := rec.model.Role == schema.RoleModel || rec.model.Role == schema.RoleValue && (rec.usage.Tagged || rec.usage.Based)
	if given || rec.model.Role == schema.RoleMixin {
		r.report(rec.findings...)
	}
	if rec.model.Role == schema.RoleMixin {
		return
	}
	if parent := r.forgottenExtend(rec); parent != nil {
		model := r.byDecl[r.reachedBy(parent)]
		r.report(finding.Warningf(finding.MissingExtend, parent.syntax.Name, "embedding %s does not inherit its table, so queries on %s go to %q and not to %q; add `bun:\",extend\"`",
			model.title(), rec.title(), rec.tableName(), model.tableName()).
			See(model.tableSpan.Or(model.decl.Name), "the table of %s is named here", model.title()).
			WithFix("Add extend", parent.tag.Add("extend")))
		return
	}
	if !given {
		return
	}
	r.report(rec.clashes...)
	r.checkAlternatives(rec)
	for i, k := range rec.links {
		r.checkLink(rec, k, rec.links[:i])
		r.report(k.findings...)
	}
	if rec.model.Role == schema.RoleModel && !rec.presumed {
		r.checkHooks(rec)
		if view := rec.usage.Frozen && !rec.usage.Copy; !view { // a view may scan joined columns into such a field
			r.checkModelColumns(rec)
		}
	}
}

// checkAlternatives finds the fields that take a stored field's name without being stored under it.
func (r *reader) checkAlternatives(rec *record) {
	for _, e := range rec.live {
		name, at := e.column, e.syntax.Name
		if e.alt != "" && e.alt != name {
			name, at = e.alt, e.tag.Span("alt")
		} else if !e.ScanOnly {
			continue
		}
		other := rec.first(func(other *entry) bool { return other != e && other.stored() && other.column == name })
		if other != nil && rec.find(name) == e {
			r.report(finding.Warningf(finding.ColumnConflict, at, "Bun gives the name %q to %s, so %s reads back empty and its column is created without a type; use another name",
				name, rec.path(e), rec.path(other)).See(other.syntax.Name, "%s is declared here", rec.path(other)))
		}
	}
}

// checkModelColumns finds a field that holds a model and has no relation, which makes it a column.
func (r *reader) checkModelColumns(rec *record) {
	for _, e := range rec.live {
		if !e.stored() || e.Damaged || e.Value.Kind != Struct && e.Value.Kind != Slice || e.firstOf("type", "composite", "array", "msgpack", "json_use_number") != nil {
			continue
		}
		value, many := e.target()
		target := r.recordOfType(value.Type)
		if target == nil || target.model.Role != schema.RoleModel || len(target.primaryKey()) == 0 || e.Value.Writes() {
			continue
		}
		f := finding.Warningf(finding.MissingRelation, e.syntax.Name, "%s has no rel or m2m option, so Bun stores the whole %s as JSON in a column %q; add one, or type:jsonb if that is meant",
			e.variable.Name(), target.title(), e.column)
		kinds := []string{belongsTo, hasOne}
		if many {
			kinds = []string{hasMany}
		}
		for _, kind := range kinds {
			trial := &link{entry: e, kind: kind, owner: rec.layout, target: target.layout}
			if trial.resolve(); len(trial.pairs) > 0 && trial.fallsBack() == nil {
				f = e.editable().WithOption(f, "rel:"+kind)
			}
		}
		r.report(f.WithFix("Store it as JSON", e.editable().AddOption("type:json")))
	}
}
