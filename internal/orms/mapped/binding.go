package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// definingOptions are the column options that describe a new column.
var definingOptions = []string{
	"type", "type.postgresql", "type.mysql", "type.sqlite", "type.mssql", "primary_key", "nullable", "unique", "index", "foreign_key",
	"on_delete", "on_update", "server_default", "check", "comment", "autoincrement", "computed", "persisted",
	"identity", "identity_always", "identity_start", "identity_increment", "system",
}

// bindFields binds the fields of a model that creates no columns to those of its sources.
func (r *reader) bindFields(n *node) {
	n.Incomplete = n.Incomplete || n.sources.incomplete
	claimed := map[*schema.Column]*attribute{}
	for _, a := range n.attributes {
		switch {
		case a.Kind == schema.ColumnField && a.looksRelated():
			a.Kind, n.Incomplete = schema.IgnoredField, true
		case a.Kind == schema.ColumnField:
			a.Columns = r.bind(a, a.member, a.snakeName, n.sources)
			n.Incomplete = n.Incomplete || a.Columns == nil
			r.checkBound(n, a)
		case a.Kind == schema.CompositeField && a.ownsColumns():
			r.bindComposite(n, a)
		}
		for _, c := range a.Columns {
			if first := claimed[c]; first != nil && first != a {
				r.report(finding.Errorf(finding.ColumnConflict, a.optionSpan("column"), "column %q is already mapped by %s; for a second name, write synonym:%s",
					c.Name, first.title(), first.Name).See(first.span(), "first mapped here"))
			} else {
				claimed[c] = a
			}
		}
	}
}

func (r *reader) checkBound(n *node, a *attribute) {
	if a.depth == 0 { // a mixin's options are for the models that do create its columns
		r.rejectOptions(a.options, definingOptions, "the field binds to a column that is declared with its table")
	}
	if len(a.Columns) == 0 || !n.sources.isOuter(a.Columns[0]) {
		return
	}
	if a.OuterJoined = true; !a.Optional && a.value != nil && !undecided(a.value) {
		r.report(finding.Warningf(finding.NullabilityMismatch, a.span(),
			"the outer join leaves %s NULL where it finds no row, which %s cannot hold; make the type optional",
			stateOf(a.Columns[0]).title(), program.TypeString(a.value, a.Var.Pkg())).WithFix("Make the type optional", fix.MakeOptional(&a.Field)))
	}
}

// bind returns the existing columns that a field names, or nil unless all are found.
func (r *reader) bind(a *attribute, m *member, ownName string, in sources) []*schema.Column {
	if !m.options.has("column") {
		return r.bindName(a, m, dottedName{last: tag.Plain(ownName)}, in)
	}
	var columns []*schema.Column
	for _, item := range listOf(m.options, "column") {
		found := r.bindName(a, m, parseDotted(item), in)
		if found == nil {
			return nil
		}
		columns = append(columns, found...)
	}
	return columns
}

func (r *reader) bindName(a *attribute, m *member, name dottedName, in sources) []*schema.Column {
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
		r.refer(nameSpan(name.last), stateOf(columns[0]).attribute.Span())
		if !in.unjoined && !containsAll(in.equals(columns[0]), columns) {
			r.reportAmbiguous(a, m, columns)
			return columns[:1]
		}
	case in.incomplete || m.options.garbled():
	case len(from) == 0:
		f := finding.Errorf(finding.UnknownField, name.table.Span(), "%s does not select from %q", a.owner.Name(), Unquote(name.table.S))
		r.report(suggest(f, m.options, "column", name.table.S, sourceNames(in.list)))
	default:
		r.reportUnbound(a, m, name.last, from)
	}
	return columns
}

func (r *reader) reportUnbound(a *attribute, m *member, name tag.Text, from []rowSource) {
	if slices.ContainsFunc(from, func(s rowSource) bool { return s.mayLack(Unquote(name.S)) }) {
		return
	}
	f := finding.Errorf(finding.UnknownField, name.Span().Or(a.span()), "there is no column %q in %s for %s to bind to",
		Unquote(name.S), listWords(sourceNames(from)), a.Name)
	if name.Span().Valid() {
		r.report(suggest(f, m.options, "column", name.S, columnNames(from)))
		return
	}
	if nearest, ok := nearestName(name.S, columnNames(from)); ok && a.Kind == schema.ColumnField {
		f.Message += "; did you mean column:" + Quote(nearest) + "?"
		f = f.WithFix("Bind it to "+nearest, m.tag.Add("column:"+Quote(nearest)))
	} else {
		f.Message += "; name one with the column option, or tag the field orm:\"-\""
	}
	r.report(f)
}

func (r *reader) reportAmbiguous(a *attribute, m *member, columns []*schema.Column) {
	a.owner.Incomplete = true
	first := stateOf(columns[0]).title()
	f := finding.Warningf(finding.ImplicitCombine, a.optionSpan("column"), "%s could be %s or %s, which the join does not equate; choose one, as in column:%[2]s",
		a.Name, first, stateOf(columns[1]).title())
	for _, c := range columns {
		option := "column:" + Quote(stateOf(c).sourceName()) + "." + Quote(c.Name)
		f = f.See(stateOf(c).attribute.span(), "one of the columns").WithFix("Write "+option, setOption(m, "column", option))
	}
	r.report(f)
}

// mapped returns the columns that a model reads and writes: its fields', and those that equal them.
func (n *node) mapped() map[*schema.Column]bool {
	all, in := map[*schema.Column]bool{}, n.joinedSources()
	for at := n; at != nil; at = at.inherits() {
		for _, a := range at.attributes {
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
func (n *node) boundKey() []*schema.Column {
	var key []*schema.Column
	mapped := n.mapped()
	for _, source := range n.sources.list {
		columns := source.columns()
		if source.table != nil && source.table.PrimaryKey != nil {
			columns = source.table.PrimaryKey.Columns
		}
		for _, c := range columns {
			if c.PrimaryKey && mapped[c] && !slices.ContainsFunc(n.sources.equals(c), func(equal *schema.Column) bool { return slices.Contains(key, equal) }) {
				key = append(key, c)
			}
		}
	}
	return key
}

// checkUnmapped reports the columns without which a From model's INSERT fails.
func (r *reader) checkUnmapped(n *node) {
	if n.from == nil || n.uncertain() || n.own.unjoined || len(n.PrimaryKey) == 0 || n.PolymorphicAbstract {
		return
	}
	var missing []*schema.Column
	mapped := n.mapped()
	for _, source := range n.own.list {
		if t := source.table; t != nil && (len(n.own.list) == 1 || t.PrimaryKey != nil &&
			!slices.ContainsFunc(t.PrimaryKey.Columns, func(c *schema.Column) bool { return !mapped[c] })) {
			for _, c := range t.Columns {
				if !mapped[c] && stateOf(c).required() {
					missing = append(missing, c)
				}
			}
		}
	}
	if missing == nil {
		return
	}
	f := finding.Warningf(finding.UnmappedColumn, n.Decl.Name,
		"%s leaves out %s, so its rows cannot be inserted; give each NOT NULL column a field here, or a server_default",
		n.Name(), listColumns(missing))
	var fields []fix.Code
	for _, c := range missing {
		f = f.See(stateOf(c).attribute.span(), "column %q", c.Name)
		fields = append(fields, n.fieldFor(stateOf(c)))
	}
	r.report(f.WithFix("Add the missing fields", fix.AddField(n.Decl, fields...)))
}
