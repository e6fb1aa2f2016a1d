package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// storageOptions are the column options that mean nothing on a field with no column.
var storageOptions = []string{
	"primary_key", "unique", "index", "foreign_key", "server_default", "check", "computed", "identity", "autoincrement", "system",
	"use_existing_column", "fetched",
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

// resolveVersion finds a model's version counter, and what gives its values.
func (r *reader) resolveVersion(m *model) {
	o := m.options
	if parent := m.inherits(); parent != nil {
		m.Version, m.VersionExternal = parent.Version, parent.VersionExternal
	}
	if generated, given := o.truth("version_id_generator"); given {
		m.VersionExternal = !generated
	}
	var own *field
	if name := o.value("version_id_col"); !o.has("version_id_col") {
		if m.Role == schema.RoleModel && m.Version == nil && m.parent == nil && !o.garbled() {
			r.rejectOptions(options{m.Tag}, []string{"version_id_generator"}, "the model has no version_id_col")
		}
	} else if columns := r.findColumns(m, o, "version_id_col", name); len(columns) > 0 {
		if m.Version != nil && !slices.ContainsFunc(m.Version.Columns, func(c *schema.Column) bool { return slices.Contains(columns, c) }) {
			r.reportSecondVersion(m)
		} else {
			own = r.original(m.lookup(Unquote(name.S)))
			m.Version = &own.Field
		}
	}
	r.findNextVersion(m)
	if own != nil {
		r.checkVersion(m, own, r.storedIn(own)[0])
	}
}

// resolveOrder finds the order of a model's rows.
func (r *reader) resolveOrder(m *model) {
	if m.Role != schema.RoleModel {
		return
	}
	if m.OrderBy = r.orderOf(m, m.options); m.OrderBy != nil || m.parent == nil {
		return
	}
	for _, order := range m.parent.OrderBy {
		if a := m.lookup(order.Field.Name); a != nil && a.Kind == order.Field.Kind { // a concrete child has its own
			m.OrderBy = append(m.OrderBy, schema.Order{Field: &a.Field, Descending: order.Descending})
		}
	}
}

// orderOf returns the fields of a model that order_by names.
func (r *reader) orderOf(m *model, o options) []schema.Order {
	var orders []schema.Order
	for _, item := range listOf(o, "order_by") {
		name, descending := cutDirection(item)
		a := r.original(r.findField(m, o, "order_by", name, finding.UnknownField))
		if a != nil && a.Kind == schema.RelationshipField {
			r.reportUnordered(a, name)
		} else if a != nil {
			orders = append(orders, schema.Order{Field: &a.Field, Descending: descending})
		}
	}
	return orders
}
