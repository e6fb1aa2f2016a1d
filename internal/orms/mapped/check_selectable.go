package mapped

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

func (r *reader) reportMappedTwice(c *schema.Column, a, first *field) {
	r.report(finding.Errorf(finding.ColumnConflict, a.optionSpan("column"), "column %q is already mapped by %s; for a second name, write synonym:%s",
		c.Name, first.title(), first.Name).See(first.span(), "first mapped here"))
}

func (r *reader) reportNoSuchSource(a *field, d *fieldDecl, name dottedName, in sources) {
	f := finding.Errorf(finding.UnknownField, name.table.Span(), "%s does not select from %q", a.owner.Name(), Unquote(name.table.S))
	r.report(suggest(f, d.options, "column", name.table.S, sourceNames(in.list)))
}

func (r *reader) checkBound(m *model, a *field) {
	if a.depth == 0 { // a mixin's options are for the models that do create its columns
		r.rejectOptions(a.options, definingOptions, "the field binds to a column that is declared with its table")
	}
	if len(a.Columns) == 0 || !m.sources.isOuter(a.Columns[0]) {
		return
	}
	if a.OuterJoined = true; !a.Optional && a.value != nil && !undecided(a.value) {
		r.report(finding.Warningf(finding.NullabilityMismatch, a.span(),
			"the outer join leaves %s NULL where it finds no row, which %s cannot hold; make the type optional",
			stateOf(a.Columns[0]).title(), program.TypeString(a.value, a.Var.Pkg())).WithFix("Make the type optional", fix.MakeOptional(&a.Field)))
	}
}

func (r *reader) reportUnbound(a *field, d *fieldDecl, name tag.Text, from []rowSource) {
	if slices.ContainsFunc(from, func(s rowSource) bool { return s.mayLack(Unquote(name.S)) }) {
		return
	}
	f := finding.Errorf(finding.UnknownField, name.Span().Or(a.span()), "there is no column %q in %s for %s to bind to",
		Unquote(name.S), listWords(sourceNames(from)), a.Name)
	if name.Span().Valid() {
		r.report(suggest(f, d.options, "column", name.S, columnNames(from)))
		return
	}
	if nearest, ok := nearestName(name.S, columnNames(from)); ok && a.Kind == schema.ColumnField {
		f.Message += "; did you mean column:" + Quote(nearest) + "?"
		f = f.WithFix("Bind it to "+nearest, d.tag.Add("column:"+Quote(nearest)))
	} else {
		f.Message += "; name one with the column option, or tag the field orm:\"-\""
	}
	r.report(f)
}

func (r *reader) reportAmbiguous(a *field, d *fieldDecl, columns []*schema.Column) {
	a.owner.Incomplete = true
	first := stateOf(columns[0]).title()
	f := finding.Warningf(finding.ImplicitCombine, a.optionSpan("column"),
		"%s could be %s or %s, which the join does not equate; choose one, as in column:%[2]s",
		a.Name, first, stateOf(columns[1]).title())
	for _, c := range columns {
		option := "column:" + Quote(stateOf(c).sourceName()) + "." + Quote(c.Name)
		f = f.See(stateOf(c).field.span(), "one of the columns").WithFix("Write "+option, setOption(d, "column", option))
	}
	r.report(f)
}

// checkUnmapped reports the columns without which a From model's INSERT fails.
func (r *reader) checkUnmapped(m *model) {
	if m.from == nil || m.uncertain() || m.own.unjoined || len(m.PrimaryKey) == 0 || m.PolymorphicAbstract {
		return
	}
	var missing []*schema.Column
	mapped := m.mapped()
	for _, source := range m.own.list {
		if t := source.table; t != nil && (len(m.own.list) == 1 || t.PrimaryKey != nil &&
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
	f := finding.Warningf(finding.UnmappedColumn, m.Decl.Name,
		"%s leaves out %s, so its rows cannot be inserted; give each NOT NULL column a field here, or a server_default",
		m.Name(), listColumns(missing))
	var fields []fix.Code
	for _, c := range missing {
		f = f.See(stateOf(c).field.span(), "column %q", c.Name)
		fields = append(fields, m.fieldFor(stateOf(c)))
	}
	r.report(f.WithFix("Add the missing fields", fix.AddField(m.Decl, fields...)))
}

func (r *reader) reportTypeArgument(d *fieldDecl, t types.Type, wanted string) {
	r.report(finding.Errorf(finding.TypeArgument, d.syntax.Type, "orm.%s needs %s, and %s is none; name one",
		d.marker, wanted, program.TypeString(t, d.variable.Pkg())))
}

func (r *reader) reportUnnamedSubquery(d *fieldDecl) {
	r.report(finding.Errorf(finding.TypeArgument, d.syntax.Type,
		"a subquery needs a name and columns; declare a struct that embeds orm.Select, and name that here"))
}

func (r *reader) reportSelectedFromItself(m *model, d *fieldDecl) {
	r.report(finding.Errorf(finding.TooComplex, d.syntax.Type, "%s is selected from itself, so it has no rows to start from; name a table here",
		m.Name()))
}

func (r *reader) reportNothingToSelect(m *model, d *fieldDecl) {
	r.report(finding.Errorf(finding.TypeArgument, d.syntax.Type,
		"%s is abstract_concrete and has no table to select from; name one of its children", m.Name()))
}

func (r *reader) reportFieldOfJoin(m *model, a *field) {
	r.report(finding.Warningf(finding.UnmappedField, a.span(),
		"a join has the columns of its sides, so %s is not mapped; declare it in a model over orm.From[%s]", a.Name, m.Name()))
}

func (r *reader) reportOnBothSides(d *fieldDecl, s rowSource) {
	r.report(finding.Errorf(finding.SelectableJoin, d.syntax.Type,
		"%s is on both sides of the join, so its columns cannot be told apart; put one side in an orm.Select", s.name()))
}

func (r *reader) reportUnjoined(d *fieldDecl, o options, left, right sources, links []link) {
	sides := listWords(sourceNames(left.list)) + " and " + listWords(sourceNames(right.list))
	advice := "add on:<condition>"
	if o == nil {
		advice = "declare a struct that embeds the join, with on:<condition> in its tag"
	}
	f := finding.Errorf(finding.SelectableJoin, d.syntax.Type,
		"no foreign key links %s, so there is nothing to join them on; add one, or %s", sides, advice)
	if len(links) > 1 {
		f = finding.Errorf(finding.SelectableJoin, d.syntax.Type, "%d foreign keys link %s, so the join is ambiguous; %s", len(links), sides, advice)
	}
	for _, l := range links {
		if f = f.See(l.key.Span, "one of the keys"); o != nil {
			f = f.WithFix("Join on "+conditionText(l), d.tag.Add("on:"+conditionText(l)))
		}
	}
	r.report(f)
}

func (r *reader) tooLarge(d *fieldDecl) (*schema.Selectable, sources) {
	r.report(finding.Errorf(finding.TooComplex, d.syntax.Type,
		"this selects from more than %d tables or levels, so it is not read; join fewer", maxSources))
	return nil, unknownSources
}

func (r *reader) reportEmptySubquery(m *model) {
	r.report(finding.Errorf(finding.TypeArgument, m.Decl.Name, "the subquery %s selects nothing; give it a field of type orm.Column", m.Name()))
}
