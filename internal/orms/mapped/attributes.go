package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// storageOptions are the column options that mean nothing on a field with no column.
var storageOptions = []string{
	"primary_key", "unique", "index", "foreign_key", "server_default", "check", "computed", "identity", "autoincrement", "system", "use_existing_column",
}

// resolveAttributes completes the fields that have no column of their own, and those that are deferred.
func (r *reader) resolveAttributes(m *model) {
	if m.Role == schema.RoleSelectable {
		return
	}
	for _, a := range m.fields {
		if !a.Kind.Attribute() || a.options.empty() {
			continue
		}
		a.DeferredGroup = a.options.text("deferred_group")
		deferred, given := a.options.truth("deferred")
		a.Deferred = deferred || !given && a.DeferredGroup != ""
		switch a.Kind {
		case schema.ExpressionField:
			a.Expression = a.options.value("expr").S
			r.checkSQL(a.options, "expr", m.sources)
			r.rejectOptions(a.options, append([]string{"synonym", "composite"}, storageOptions...), "an expr field has no column")
		case schema.SynonymField:
			r.original(a)
			r.rejectOptions(a.options, append([]string{"composite", "column", "type", "nullable"}, storageOptions...), "a synonym has no column")
		case schema.CompositeField:
			r.resolveComposite(a)
			r.rejectOptions(a.options, append([]string{"type"}, storageOptions...), "a composite is stored in the columns of its members")
		}
	}
}

// original returns the attribute that a synonym leads to in the end, or nil. Any other is its own.
func (r *reader) original(a *field) *field {
	if a == nil || a.Kind != schema.SynonymField {
		return a
	}
	name := a.options.value("synonym")
	switch a.resolving {
	case running:
		r.reportSynonymCycle(a, name)
	case pending:
		a.resolving = running
		named := r.findField(a.owner, a.options, "synonym", name, finding.UnknownField)
		if a.stands = r.original(named); a.stands != nil {
			a.Synonym = &named.Field
		}
		a.resolving = done
	}
	return a.stands
}

// storedIn returns the columns behind an attribute, through synonyms and composites.
func (r *reader) storedIn(a *field) []*schema.Column {
	if a = r.original(a); a == nil {
		return nil
	}
	if a.Kind == schema.CompositeField && !a.ownsColumns() {
		var columns []*schema.Column
		for _, name := range listOf(a.options, "composite") {
			if part := r.original(a.owner.lookup(Unquote(name.S))); part != nil && part.Kind == schema.ColumnField && len(part.Columns) > 0 {
				columns = append(columns, part.Columns[0])
			}
		}
		return columns
	}
	return a.Columns
}

// findColumns returns the columns of the field that an option names. If there are none, it reports that.
func (r *reader) findColumns(m *model, o options, option string, name tag.Text) []*schema.Column {
	a := r.original(r.findField(m, o, option, name, finding.UnknownField))
	if a != nil && (a.Kind == schema.RelationshipField || a.Kind == schema.ExpressionField) {
		r.reportNoColumn(a, option, name)
	}
	return r.storedIn(a)
}

// resolveVersion finds a model's version counter.
func (r *reader) resolveVersion(m *model) {
	o := m.options
	if parent := m.inherits(); parent != nil {
		m.Version, m.VersionExternal = parent.Version, parent.VersionExternal
	}
	if generated, given := o.truth("version_id_generator"); given {
		m.VersionExternal = !generated
	}
	if !o.has("version_id_col") {
		if m.Role == schema.RoleModel && m.Version == nil && m.parent == nil && !o.garbled() {
			r.rejectOptions(options{m.Tag}, []string{"version_id_generator"}, "the model has no version_id_col")
		}
		return
	}
	name := o.value("version_id_col")
	columns := r.findColumns(m, o, "version_id_col", name)
	if len(columns) == 0 {
		return
	}
	a, c := r.original(m.lookup(Unquote(name.S))), columns[0]
	if m.Version != nil && !slices.ContainsFunc(m.Version.Columns, func(c *schema.Column) bool { return slices.Contains(columns, c) }) {
		r.reportSecondVersion(m)
		return
	}
	m.Version = &a.Field
	r.checkVersion(m, a, c)
}
