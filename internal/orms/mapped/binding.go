package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
)

// definingOptions are the column options that describe a new column.
var definingOptions = []string{
	"type", "type.postgresql", "type.mysql", "type.sqlite", "type.mssql", "primary_key", "nullable", "unique", "index", "foreign_key",
	"on_delete", "on_update", "server_default", "check", "comment", "autoincrement", "computed", "persisted",
	"identity", "identity_always", "identity_start", "identity_increment", "system", "deferrable", "initially", "fetched",
}

// bindFields binds the fields of a model that creates no columns to those of its sources.
func (r *reader) bindFields(m *model) {
	m.Incomplete = m.Incomplete || m.sources.incomplete
	claimed := map[*schema.Column]*field{}
	for _, a := range m.fields {
		switch {
		case a.Kind == schema.ColumnField && a.looksRelated():
			a.Kind, m.Incomplete = schema.IgnoredField, true
		case a.Kind == schema.ColumnField:
			a.Columns = r.bind(a, a.fieldDecl, a.snakeName, m.sources)
			m.Incomplete = m.Incomplete || a.Columns == nil
			r.checkBound(m, a)
		case a.Kind == schema.CompositeField && a.ownsColumns():
			r.bindComposite(m, a)
		}
		for _, c := range a.Columns {
			if first := claimed[c]; first != nil && first != a {
				r.reportMappedTwice(c, a, first)
			} else {
				claimed[c] = a
			}
		}
	}
}

// bind returns the existing columns that a field names, or nil unless all are found.
func (r *reader) bind(a *field, d *fieldDecl, ownName string, in sources) []*schema.Column {
	if !d.options.has("column") {
		return r.bindName(a, d, dottedName{last: tag.Plain(ownName)}, in)
	}
	var columns []*schema.Column
	for _, item := range listOf(d.options, "column") {
		found := r.bindName(a, d, parseDotted(item), in)
		if found == nil {
			return nil
		}
		columns = append(columns, found...)
	}
	return columns
}

func (r *reader) bindName(a *field, d *fieldDecl, name dottedName, in sources) []*schema.Column {
	from := in.list
	if name.table.S != "" {
		from = slices.DeleteFunc(slices.Clone(from), func(s rowSource) bool {
			return s.name() != Unquote(name.table.S) || name.schema != "" && s.table != nil && s.table.Schema != name.schema
		})
		if len(from) > 0 {
			r.refer(nameSpan(name.table), from[0].declaration().Decl.Name)
		}
	}
	var columns []*schema.Column
	for _, source := range from {
		for _, c := range source.columns() {
			if c.Name == Unquote(name.last.S) {
				columns = append(columns, c)
			}
		}
	}
	switch {
	case len(columns) > 0:
		r.refer(nameSpan(name.last), stateOf(columns[0]).field.Span())
		if !in.unjoined && !containsAll(in.equals(columns[0]), columns) {
			r.reportAmbiguous(a, d, columns)
			return columns[:1]
		}
	case in.incomplete || d.options.garbled():
	case len(from) == 0:
		r.reportNoSuchSource(a, d, name, in)
	default:
		r.reportUnbound(a, d, name.last, from)
	}
	return columns
}

// mapped returns the columns that a model reads and writes: its fields', and those that equal them.
func (m *model) mapped() map[*schema.Column]bool {
	all, in := map[*schema.Column]bool{}, m.joinedSources()
	for at := m; at != nil; at = at.inherits() {
		for _, a := range at.fields {
			for _, c := range a.Columns {
				for _, equal := range in.equals(c) {
					all[equal] = true
				}
			}
		}
	}
	return all
}

// boundKey returns the primary key columns of a From model's sources that it maps, each value once.
func (m *model) boundKey() []*schema.Column {
	var key []*schema.Column
	mapped := m.mapped()
	for _, source := range m.sources.list {
		columns := source.columns()
		if source.table != nil && source.table.PrimaryKey != nil {
			columns = source.table.PrimaryKey.Columns
		}
		for _, c := range columns {
			if c.PrimaryKey && mapped[c] && !slices.ContainsFunc(m.sources.equals(c), func(equal *schema.Column) bool { return slices.Contains(key, equal) }) {
				key = append(key, c)
			}
		}
	}
	return key
}
