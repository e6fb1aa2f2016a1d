package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// check reports what resolving a struct has shown.
func (r *reader) check(m *model) {
	// A struct that merely wraps a model may never be given to Bun.
	given := m.out.Role == schema.RoleModel || m.out.Role == schema.RoleValue && (m.usage.Tagged || m.usage.Based)
	if given || m.out.Role == schema.RoleMixin {
		r.report(m.findings...)
	}
	if m.out.Role == schema.RoleMixin {
		return
	}
	if parent := r.forgottenExtend(m); parent != nil {
		model := r.byDecl[r.reachedBy(parent)]
		r.report(finding.Warningf(finding.MissingExtend, parent.syntax.Name,
			"embedding %s does not inherit its table, so queries on %s go to %q and not to %q; add `bun:\",extend\"`",
			model.title(), m.title(), m.tableName(), model.tableName()).
			See(model.tableSpan.Or(model.decl.Name), "the table of %s is named here", model.title()).
			WithFix("Add extend", parent.tag.Add("extend")))
		return
	}
	if !given {
		return
	}
	r.report(m.clashes...)
	r.checkAlternatives(m)
	for i, rel := range m.relationships {
		r.checkRelationship(m, rel, m.relationships[:i])
		r.report(rel.findings...)
	}
	if m.out.Role == schema.RoleModel && !m.presumed {
		r.checkHooks(m)
		if view := m.usage.Frozen && !m.usage.Copy; !view { // a view may scan joined columns into such a field
			r.checkModelColumns(m)
		}
	}
}

// checkAlternatives finds the fields that take a stored field's name without being stored under it.
func (r *reader) checkAlternatives(m *model) {
	for _, f := range m.live {
		name, at := f.column, f.syntax.Name
		if f.alt != "" && f.alt != name {
			name, at = f.alt, f.tag.Span("alt")
		} else if !f.scanOnly {
			continue
		}
		other := m.first(func(other *field) bool { return other != f && other.stored() && other.column == name })
		if other != nil && m.find(name) == f {
			r.report(finding.Warningf(finding.ColumnConflict, at,
				"Bun gives the name %q to %s, so %s reads back empty and its column is created without a type; use another name",
				name, m.path(f), m.path(other)).See(other.syntax.Name, "%s is declared here", m.path(other)))
		}
	}
}

// checkModelColumns finds a field that holds a model and has no relation, which makes it a column.
func (r *reader) checkModelColumns(m *model) {
	for _, field := range m.live {
		if !field.stored() || field.damaged || field.holds.kind != structKind && field.holds.kind != sliceKind ||
			field.firstOf("type", "composite", "array", "msgpack", "json_use_number") != nil {
			continue
		}
		value, many := field.target()
		target := r.modelOfType(value.goType)
		if target == nil || target.out.Role != schema.RoleModel || len(target.primaryKey()) == 0 || field.holds.writes() {
			continue
		}
		f := finding.Warningf(finding.MissingRelation, field.syntax.Name,
			"%s has no rel or m2m option, so Bun stores the whole %s as JSON in a column %q; add one, or type:jsonb if that is meant",
			field.variable.Name(), target.title(), field.column)
		kinds := []string{belongsTo, hasOne}
		if many {
			kinds = []string{hasMany}
		}
		for _, kind := range kinds {
			trial := &relationship{field: field, kind: kind, owner: m.flatStruct, target: target.flatStruct}
			if trial.resolve(); len(trial.pairs) > 0 && trial.fallsBack() == nil {
				f = field.editable().WithOption(f, "rel:"+kind)
			}
		}
		r.report(f.WithFix("Store it as JSON", field.editable().AddOption("type:json")))
	}
}

// reportClash tells of fields that vanish, unless Go's own shadowing shows that this is meant.
func (s *flatStruct) reportClash(rivals []*field) {
	var kept, lost, later *field
	for _, f := range rivals {
		if !f.dropped {
			kept = f
		}
		if later == nil || f.index > later.index {
			later = f
		}
	}
	for _, f := range rivals {
		if f.dropped && !s.shadows(kept, f) {
			lost = f
		}
	}
	if lost == nil || kept != nil && kept.kind == skippedField {
		return
	}
	earlier := rivals[0]
	if earlier == later {
		earlier = rivals[1]
	}
	outcome := "leaves both out: they are not stored and read back empty"
	if kept != nil {
		outcome = "leaves " + s.path(lost) + " out: it is not stored and reads back empty"
	}
	at := s.outermost(later)
	f := finding.Warningf(finding.ColumnConflict, at.syntax.Name, "%s and %s are both named %q, so Bun %s; give one another name or an embed: prefix",
		s.path(earlier), s.path(later), later.column, outcome).See(earlier.syntax.Name, "%s is declared here", s.path(earlier))
	s.clashes = append(s.clashes, withPrefixFix(f, at))
}

// shadows reports whether Go's selector for the inner field's name gives the outer field.
func (s *flatStruct) shadows(outer, inner *field) bool {
	return outer != nil && outer.variable.Name() == inner.variable.Name() && s.promotion(outer) < s.promotion(inner) &&
		s.outermost(inner).kind == embeddedField
}

func (s *flatStruct) promotion(f *field) (depth int) {
	for ; f.via >= 0; f = &s.fields[f.via] {
		depth++
	}
	return depth
}

// withPrefixFix offers to give the columns of an embedded struct a prefix of their own.
func withPrefixFix(f finding.Finding, field *field) finding.Finding {
	if !field.variable.Exported() || field.kind != embeddedField && field.kind != prefixedField {
		return f
	}
	option := "embed:" + snakeCase(field.variable.Name()) + "_"
	title := "Prefix the columns with " + option
	edit := field.tag.Add(option)
	if field.has("embed") {
		edit = field.tag.Replace(field.tag.Span("embed"), option)
	}
	if field.kind == prefixedField {
		return f.WithFix(title, edit)
	}
	return f.WithFix(title, nameEmbedded(field.fieldDecl), edit)
}

func checkIgnoredTableNames(p *check.Pass) {
	for table := range p.OwnTables() {
		if table.ORM != schema.Bun || table.Frozen || table.Incomplete || table.Span != table.Model.Decl.Name {
			continue
		}
		model := table.Model
		method := program.Method(model.Decl.Object.Type(), "TableName")
		if method == nil || program.Indirect(method.Signature().Recv().Type()) != model.Decl.Object.Type() {
			continue
		}
		name, known := evaluate.Of(p.Program, method).Text(nil)
		forGORM := slices.ContainsFunc(model.Fields, func(f *schema.Field) bool { return strings.Contains(f.Syntax.Tag.Text(), "gorm:") })
		if !known || name == "" || name == table.QualifiedName() || forGORM {
			continue
		}
		var edit finding.Edit
		if model.Tag != nil {
			edit = model.Tag.Add("table:" + name)
		} else if len(model.Fields) > 0 {
			edit = fix.AddFieldBefore(model.Fields[0], fix.Field("", fix.Named(modulePath, "BaseModel"), "bun", "table:"+name))
		}
		p.Report(finding.Warningf(finding.IgnoredTableName, model.Decl.Name, "Bun does not call TableName, "+
			"so the table of %s is %q and not %q; name it in the tag of bun.BaseModel", model.Name(), table.Name, name).
			WithFix("Name the table "+name, edit))
	}
}

func (r *reader) reportRunaway(d *fieldDecl, trouble string) {
	r.report(finding.Warningf(finding.TooComplex, d.syntax.Name, "%s %s, so its fields are not read", d.variable.Name(), trouble))
}
