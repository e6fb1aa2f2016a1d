package mapped

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// storageOptions are the column options that mean nothing on a field with no column.
var storageOptions = []string{
	"primary_key", "unique", "index", "foreign_key", "server_default", "check", "computed", "identity", "autoincrement", "system", "use_existing_column",
}

// resolveAttributes completes the fields that have no column of their own, and those that are deferred.
func (r *reader) resolveAttributes(n *node) {
	if n.Role == schema.RoleSelectable {
		return
	}
	for _, a := range n.attributes {
		if !a.Kind.Attribute() || a.options.empty() {
			continue
		}
		a.DeferredGroup = a.options.text("deferred_group")
		deferred, given := a.options.truth("deferred")
		a.Deferred = deferred || !given && a.DeferredGroup != ""
		switch a.Kind {
		case schema.ExpressionField:
			a.Expression = a.options.value("expr").S
			r.checkSQL(a.options, "expr", n.sources)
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
func (r *reader) original(a *attribute) *attribute {
	if a == nil || a.Kind != schema.SynonymField {
		return a
	}
	name := a.options.value("synonym")
	switch a.resolving {
	case running:
		r.report(finding.Errorf(finding.TooComplex, name.Span(), "the synonym %s leads back to itself, so it stands for nothing; name a field that is stored", a.Name))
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
func (r *reader) storedIn(a *attribute) []*schema.Column {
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
func (r *reader) findColumns(n *node, o options, option string, name tag.Text) []*schema.Column {
	a := r.original(r.findField(n, o, option, name, finding.UnknownField))
	if a != nil && (a.Kind == schema.RelationshipField || a.Kind == schema.ExpressionField) {
		r.report(finding.Errorf(finding.UnknownField, name.Span(), "%s names %s, which has no column; name a field that has one",
			option, a.title()).See(a.span(), "the field"))
	}
	return r.storedIn(a)
}

// resolveVersion finds a model's version counter.
func (r *reader) resolveVersion(n *node) {
	o := n.options
	if parent := n.inherits(); parent != nil {
		n.Version, n.VersionExternal = parent.Version, parent.VersionExternal
	}
	if generated, given := o.truth("version_id_generator"); given {
		n.VersionExternal = !generated
	}
	if !o.has("version_id_col") {
		if n.Role == schema.RoleModel && n.Version == nil && n.parent == nil && !o.garbled() {
			r.rejectOptions(options{n.Tag}, []string{"version_id_generator"}, "the model has no version_id_col")
		}
		return
	}
	name := o.value("version_id_col")
	columns := r.findColumns(n, o, "version_id_col", name)
	if len(columns) == 0 {
		return
	}
	a, c := r.original(n.lookup(Unquote(name.S))), columns[0]
	n.Version = &a.Field
	t, span := sqltype.Of(c.Type, dialect.Generic), o.span("version_id_col")
	switch {
	case c.Nullable:
		f := finding.Errorf(finding.VersionCounter, span, "column %q may be NULL, which equals no version, so such a row could never be updated; make it NOT NULL",
			c.Name)
		if own := stateOf(c); own.options.has("nullable") || own.value == nil {
			f = f.WithFix("Make it NOT NULL", setOption(own.member, "nullable", "nullable:false"))
		} else {
			f = f.WithFix("Make it NOT NULL", fix.MakeRequired(c.Field))
		}
		r.report(f.See(a.span(), "the counter"))
	case !n.VersionExternal && !o.garbled() && t != nil && t.Family() != sqltype.Integer && t.Name != "":
		r.report(finding.Errorf(finding.VersionCounter, span,
			"column %q is %s, so it cannot be counted up; make it an integer, or add version_id_generator:false and set it yourself", c.Name, t).
			See(a.span(), "the counter").WithFix("Add version_id_generator:false", setOption(n.home, "version_id_generator", "version_id_generator:false")))
	}
}
