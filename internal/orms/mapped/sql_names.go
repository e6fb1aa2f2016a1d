package mapped

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// matching returns the sources that a name in SQL text may come from, and their columns of that name.
func (s sources) matching(name sqlnames.Column) (from []rowSource, columns []*schema.Column) {
	for _, source := range s.list {
		if name.Table.Kind != 0 && !name.Table.Names(source.name()) ||
			name.Schema.Kind != 0 && source.table != nil && source.table.Schema != "" && !name.Schema.Names(source.table.Schema) {
			continue
		}
		from = append(from, source)
		all := source.columns()
		i := slices.IndexFunc(all, func(c *schema.Column) bool { return c.Name == name.Name.Name() })
		if i < 0 {
			i = slices.IndexFunc(all, func(c *schema.Column) bool { return name.Name.Names(c.Name) })
		}
		if i >= 0 && !slices.Contains(columns, all[i]) {
			columns = append(columns, all[i])
		}
	}
	return from, columns
}

// checkSQL looks up the column names in an option's SQL text, and returns the columns that it finds.
// It reports a name only if that can be nothing but a column, and is none. aliases are other valid names.
func (r *reader) checkSQL(o options, option string, in sources, aliases ...string) []*schema.Column {
	text := o.value(option)
	var found []*schema.Column
	for _, name := range sqlnames.Columns(text.S) {
		from, columns := in.matching(name)
		if len(columns) == 1 && (name.Certain || name.Table.Kind != 0) {
			r.refer(tokenText(text, name.Name).Span(), stateOf(columns[0]).field.Span())
			if name.Table.Kind != 0 {
				r.refer(tokenText(text, name.Table).Span(), from[0].declaration().Decl.Name)
			}
		}
		found = append(found, columns...)
		isOther := func(other string) bool { return name.Name.Names(other) }
		if len(columns) > 0 || !name.Certain || in.incomplete || sqlnames.IsHiddenColumn(name.Name.Name()) || slices.ContainsFunc(aliases, isOther) ||
			slices.ContainsFunc(in.list, func(s rowSource) bool {
				return name.Table.Kind == 0 && isOther(s.name()) || s.mayLack(name.Name.Name())
			}) {
			continue
		}
		_, t := o.find(option)
		r.report(noSuchColumn(t, text, name, from, in))
	}
	return found
}

// mayLack reports whether a column of some name is missing only through a mistake in its field.
func (s rowSource) mayLack(name string) bool {
	return slices.ContainsFunc(s.declaration().fields, func(a *field) bool {
		return a.snakeName == name && (a.Kind == schema.IgnoredField && a.hasOwnFinding() || a.options.garbled())
	})
}

// tokenText returns a name in SQL text, without its quotes.
func tokenText(text tag.Text, token sqltext.Token) tag.Text {
	if token.Kind == sqltext.Quoted && token.End-token.Start >= 2 {
		return text.Slice(token.Start+1, token.End-1)
	}
	return text.Slice(token.Start, token.End)
}

func sourceNames(list []rowSource) []string {
	var names []string
	for _, source := range list {
		if !slices.Contains(names, source.name()) {
			names = append(names, source.name())
		}
	}
	return names
}

func columnNames(list []rowSource) []string {
	var names []string
	for _, source := range list {
		for _, c := range source.columns() {
			names = append(names, c.Name)
		}
	}
	return names
}

// condition reads an option that joins two FROM clauses. Each pair has a column of left on its Left.
// It is not sound if the text has a mistake.
func (r *reader) condition(o options, option string, left, right sources) (c schema.Condition, sound bool) {
	both, before := left.with(right), len(r.out.Findings)
	r.checkSQL(o, option, both)
	c.SQL = parseJoinText(o.value(option).S).sql
	equated := c.SQL
	if slices.Contains(relationshipOptions, option) { // a key is copied through a cast too
		equated = withoutCasts(equated)
	}
	for _, equality := range sqlnames.Equalities(equated) {
		_, a := both.matching(equality.Left)
		_, b := both.matching(equality.Right)
		switch {
		case len(a) != 1 || len(b) != 1:
		case left.has(a[0]) && right.has(b[0]):
			c.Pairs = append(c.Pairs, schema.Pair{Left: a[0], Right: b[0]})
		case left.has(b[0]) && right.has(a[0]):
			c.Pairs = append(c.Pairs, schema.Pair{Left: b[0], Right: a[0]})
		}
	}
	return c, c.SQL != "" && len(r.out.Findings) == before && !both.incomplete
}

// conditionText spells a link as the SQL of a tag.
func conditionText(l link) string {
	qualified := func(c *schema.Column) string {
		return dialect.Generic.Quote(stateOf(c).sourceName()) + "." + dialect.Generic.Quote(c.Name)
	}
	terms := make([]string, len(l.holds))
	for i := range terms {
		terms[i] = qualified(l.holds[i]) + " = " + qualified(l.refers[i])
	}
	return strings.Join(terms, " AND ")
}
