package diagnostics

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

const rejected = "the database rejects the query"

func (p *queryPass) checkName(n *queries.Name) {
	d := p.dialectOf(n)
	switch {
	case n.Quote == 0 && n.Qualifier.Text == "" && d.Rejects(n.Text):
		p.checkReserved(n, d)
	case !n.Certain || mayBeString(n, d):
	case n.Advice != "":
		p.checkQuotedSQL(n, d)
	case n.Field == nil && n.Column == nil && !n.Derived:
		p.checkMissing(n, d)
	case n.Backquoted && d == dialect.PostgreSQL:
		p.reportBackquoted(n)
	case n.Target && n.Clause == sqlnames.Set && n.Qualifier.Span.Valid() && (d == dialect.PostgreSQL || d == dialect.SQLite):
		p.reportQualifiedTarget(n, d)
	case !p.checkFolding(n, d):
		p.checkAmbiguous(n, d)
	}
}

// mayBeString reports whether the quotes of a name may mean something else to the database.
func mayBeString(n *queries.Name, d dialect.Dialect) bool {
	return n.Qualifier.Text == "" && (n.Quote == '"' && d != dialect.PostgreSQL && d != dialect.MSSQL || n.Quote == '[' && d != dialect.MSSQL)
}

func (p *queryPass) checkReserved(n *queries.Name, d dialect.Dialect) {
	if n.Column == nil || !n.Certain && !n.Keyword {
		return
	}
	database := "every database"
	if d.Real() {
		database = d.Title()
	}
	f := finding.Errorf(finding.ReservedWord, n.Span, "%s reserves the word %q, so it does not read it as the column; "+
		"quote it, or put the table's name before it", database, n.Text)
	if d.Real() {
		f = f.WithFix("Quote it", replacement(n.Word, n.Column.Name, d))
	}
	if table := n.Source.Name; !n.Target && table.Text != "" && d != dialect.SQLite && !n.Split {
		edit := replacement(queries.Word{Span: n.Span.Before()}, table.Text, d)
		edit.Text += "."
		if d.Real() && !n.Source.Approximate {
			f = f.WithFix("Qualify it with "+table.Text, edit)
		}
	}
	p.report(f)
}

func (p *queryPass) reportBackquoted(n *queries.Name) {
	quoted := n.Word
	quoted.Span.Start, quoted.Span.End, quoted.Quote = quoted.Span.Start-1, quoted.Span.End+1, 0
	f := finding.Errorf(finding.UnknownColumn, n.Span, "backquotes make no name in PostgreSQL, so it rejects the query; write %s",
		dialect.PostgreSQL.Quote(n.Text))
	p.report(f.WithFix("Change to "+dialect.PostgreSQL.Quote(n.Text), replacement(quoted, n.Text, dialect.PostgreSQL)))
}

func (p *queryPass) reportQualifiedTarget(n *queries.Name, d dialect.Dialect) {
	f := finding.Errorf(finding.UnknownColumn, n.Qualifier.Span,
		"%s takes no table before a column that is set, so it rejects the query; write the column alone", d.Title())
	if whole := n.Qualifier.Span.Through(n.Span); n.Qualifier.Span.Chunk == n.Span.Chunk && whole.Text() == n.Qualifier.Text+"."+n.Text {
		f = f.WithFix("Remove "+n.Qualifier.Text, replacement(queries.Word{Span: whole, Quote: n.Quote}, n.Text, d))
	}
	p.report(f)
}

// checkQuotedSQL reports SQL where the ORM takes a name.
func (p *queryPass) checkQuotedSQL(n *queries.Name, d dialect.Dialect) {
	// MySQL and SQLite name an output after the text of its expression.
	function, _, _ := strings.Cut(n.Text, "(")
	if n.Column != nil || queries.Has(n.Scope.Aliases, n.Text) || d != dialect.PostgreSQL && queries.Has(n.Scope.Aliases, function) {
		return
	}
	p.report(withEffect(n, "%s takes %q for one name, which no column has", p.query.ORM.Title(), n.Text)(n.Advice))
}

// withEffect returns a function that makes an unknown-column from what is wrong and, later, what to do.
func withEffect(n *queries.Name, format string, args ...any) func(advice string) finding.Finding {
	return func(advice string) finding.Finding {
		if n.Ignored != "" {
			return finding.Warningf(finding.UnknownColumn, n.Span, "%s, so %s; %s", fmt.Sprintf(format, args...), n.Ignored, advice)
		}
		return finding.Errorf(finding.UnknownColumn, n.Span, "%s, so %s; %s", fmt.Sprintf(format, args...), rejected, advice)
	}
}

// folded returns the name that PostgreSQL makes of a word.
func folded(w queries.Word) string {
	if w.Quote == 0 {
		return strings.ToLower(w.Text)
	}
	return w.Text
}

// checkFolding reports a name that only PostgreSQL's heed of letter case keeps from its column or its table.
func (p *queryPass) checkFolding(n *queries.Name, d dialect.Dialect) (reported bool) {
	if d != dialect.PostgreSQL || n.Source == nil || n.Source.Approximate || n.Ignored != "" {
		return false
	}
	word, want := n.Word, ""
	switch {
	case n.Qualifier.Text != "" && n.Source.Name.Text != "" && folded(n.Qualifier) != folded(n.Source.Name):
		exact := func(s *queries.Source) bool { return s.Name.Text == "" || folded(s.Name) == folded(n.Qualifier) }
		for scope := n.Scope; scope != nil; scope = scope.Outer {
			if slices.ContainsFunc(scope.Sources, exact) {
				return false
			}
		}
		word, want = n.Qualifier, folded(n.Source.Name)
	case n.Column != nil && n.Column.Table.Column(folded(word)) == nil && n.Rival == nil && !hasAlias(n, d):
		want = n.Column.Name
	default:
		return false
	}
	f := finding.Errorf(finding.UnknownColumn, word.Span, "PostgreSQL reads this as %q, and the query has only %q, so it rejects the query; write %s",
		folded(word), want, d.Quote(want))
	p.report(f.WithFix("Change to "+d.Quote(want), replacement(word, want, d)))
	return true
}

func (p *queryPass) checkAmbiguous(n *queries.Name, d dialect.Dialect) {
	rival := cmp.Or(n.Rival, excludedRival(n, d))
	if rival == nil || n.Implied || n.Target || n.Scope.Merged || n.Scope.Certainty == queries.Open && !rival.Pseudo || hasAlias(n, d) {
		return
	}
	if selected := n.Scope.Star || queries.Has(n.Scope.Outputs, n.Text); selected && prefersOutputs(n, d) {
		return
	}
	f := finding.Errorf(finding.AmbiguousColumn, n.Span, "both %s and %s have a column %q, so %s; put the table's name before it",
		describeSource(n.Source), describeSource(rival), n.Text, rejected)
	for _, s := range []*queries.Source{n.Source, rival} {
		if s.Name.Text != "" && !n.Split && (n.Quote == 0 || n.Quote == '`' && n.Span.Chunk.Text[n.Span.Start-1] == '"') {
			edit := replacement(queries.Word{Span: n.Span.Before(), Quote: n.Quote}, qualifierOf(s, d), d)
			edit.Text += "."
			f = f.WithFix("Qualify it with "+s.Name.Text, edit)
		}
	}
	p.report(f)
}

// excludedRival returns the row that was to be inserted, whose columns PostgreSQL also sees in DO UPDATE SET, or nil.
func excludedRival(n *queries.Name, d dialect.Dialect) *queries.Source {
	i := slices.IndexFunc(n.Scope.Sources, func(s *queries.Source) bool { return s.Pseudo })
	if i < 0 || d != dialect.PostgreSQL || n.Clause != sqlnames.Assigned || n.Qualifier.Text != "" || n.Source == nil {
		return nil
	}
	return n.Scope.Sources[i]
}

// prefersOutputs reports whether the database looks for a name among the selected columns before it looks in the tables.
func prefersOutputs(n *queries.Name, d dialect.Dialect) bool {
	if d == dialect.PostgreSQL {
		return n.Clause == sqlnames.Order && !n.Nested
	}
	return n.Clause == sqlnames.Order || n.Clause == sqlnames.Group || n.Clause == sqlnames.Having
}

func qualifierOf(s *queries.Source, d dialect.Dialect) string {
	if d == dialect.PostgreSQL {
		return folded(s.Name)
	}
	return s.Name.Text
}

func describeSource(s *queries.Source) string {
	if s.Table != nil && (s.Name.Text == "" || s.Approximate && !s.Pseudo) {
		return s.Table.Name
	}
	return s.Name.Text
}

// hasAlias reports whether a name may be one that the select list gives.
func hasAlias(n *queries.Name, d dialect.Dialect) bool {
	for scope := n.Scope; scope != nil && n.Qualifier.Text == "" && !n.Target; scope = scope.Outer {
		hidden := n.Clause == sqlnames.Where && d.Real() && d != dialect.SQLite || d == dialect.PostgreSQL && (n.Clause == sqlnames.Having || n.Nested)
		if (!hidden || scope != n.Scope) && queries.Has(scope.Aliases, n.Text) {
			return true
		}
	}
	return false
}

// A doubt says how sure it is that a name which no model has is missing from the database.
type doubt uint8

const (
	noDoubt    doubt = iota
	someDoubt        // code that was not followed may join a table that has it, or add it
	tableDoubt       // a table may have columns that nothing in the workspace names
	allDoubt
)

func (p *queryPass) checkMissing(n *queries.Name, d dialect.Dialect) {
	if n.Branch != 0 && p.sound()[n.Span] || hasAlias(n, d) || sqlnames.IsHiddenColumn(n.Text) {
		return
	}
	if n.Qualifier.Text != "" && n.Source == nil {
		p.checkQualifier(n, d)
		return
	}
	sources, doubt := p.sourcesOf(n)
	if doubt == allDoubt || n.Text == "" || len(sources) == 0 {
		return
	}
	var candidates, tables []string
	for _, s := range sources {
		if candidates = append(candidates, s.Columns()...); !slices.Contains(tables, describeTable(s)) {
			tables = append(tables, describeTable(s))
		}
	}
	reported := doubt == noDoubt && !n.Lenient && !p.query.Test || p.isNearMiss(n.Text, candidates, doubt)
	p.lost = append(p.lost, lostName{Word: n.Word, sources: sources, dialect: d, finding: len(p.findings), reported: reported})
	if !reported {
		return
	}
	wrong := withEffect(n, "there is no column %q in %s", n.Text, listOf(tables))
	if nearest, ok := nearestColumn(n.Text, sources, candidates); ok {
		p.findings = append(p.findings, wrong(fmt.Sprintf("did you mean %q?", nearest)).WithFix("Change to "+nearest, replacement(n.Word, nearest, d)))
	} else if queries.Has(n.Scope.Aliases, n.Text) {
		p.findings = append(p.findings, wrong("an alias cannot be used here, so repeat its expression"))
	} else {
		p.findings = append(p.findings, wrong("name one of "+listOf(candidates)))
	}
}

func describeTable(s *queries.Source) string {
	if s.Table != nil && !s.Approximate {
		return s.Table.Name
	}
	return describeSource(s)
}

// nearestColumn prefers the column of a field that has the name.
func nearestColumn(name string, sources []*queries.Source, candidates []string) (string, bool) {
	for _, s := range sources {
		if s.Table == nil {
			continue
		}
		for _, column := range s.Table.Columns {
			if column.Field != nil && column.Field.Kind == schema.ColumnField && spell.Alike(column.Field.Name, name) {
				return column.Name, true
			}
		}
	}
	return spell.Nearest(name, candidates)
}

// isNearMiss reports whether a name is so like a candidate that no other table is likely to have it.
func (p *queryPass) isNearMiss(name string, candidates []string, d doubt) bool {
	const shortest = 4 // uid, pid and ip are all near id
	nearest, ok := spell.NearMiss(name, candidates)
	return ok && (spell.Alike(name, nearest) || !p.Catalog.KnowsColumn(name) && (d < tableDoubt || min(len(name), len(nearest)) >= shortest))
}

// sourcesOf returns the sources in which a name was not found.
func (p *queryPass) sourcesOf(n *queries.Name) (all []*queries.Source, d doubt) {
	for scope := n.Scope; scope != nil; scope = scope.Outer {
		sources, own := n.SourcesIn(scope), n.Qualifier.Text != "" || n.Target
		for _, s := range sources {
			if s.Opaque() || s.Table != nil && p.Catalog.MayHave(s.Table, n.Text) {
				return nil, allDoubt
			}
			d = max(d, p.doubtOfTable(s))
		}
		if !own && slices.ContainsFunc(scope.Sources, func(s *queries.Source) bool { return s.Named(n.Text) }) {
			return nil, allDoubt // a whole row
		}
		if n.Qualifier.Text == "" {
			d = max(d, p.doubtOfScope(n, scope))
		}
		if all = append(all, sources...); own && len(sources) > 0 {
			break
		}
	}
	return all, d
}

func (p *queryPass) doubtOfTable(s *queries.Source) doubt {
	table := s.Table
	switch {
	case table == nil:
		return noDoubt
	case table.Incomplete:
		return allDoubt
	}
	defined := p.Catalog.Defined(table)
	unseen := (table.External || table.Doubtful || table.Frozen || p.Uncreated) && !defined.Created
	switch {
	case s.Approximate || table.Frozen && unseen:
		return tableDoubt
	case !unseen && !defined.Open:
		return noDoubt
	case slices.ContainsFunc(p.Catalog.Namesakes(table), func(t *schema.Table) bool { return t.Frozen && t.Model.Copy }):
		return someDoubt // a migration has its columns
	}
	return tableDoubt
}

// doubtOfScope weighs what the handles that the program hands on might bring to a scope.
func (p *queryPass) doubtOfScope(n *queries.Name, scope *queries.Scope) doubt {
	switch {
	case scope.Certainty == queries.Whole, n.Target && p.query.ORM == schema.Bun:
		return noDoubt
	case scope.Certainty == queries.Open && !n.Target:
		return allDoubt
	}
	d := noDoubt
	for _, other := range p.unfinished {
		switch {
		case other == scope:
		case queries.Has(other.Aliases, n.Text):
			return allDoubt
		case other.Certainty == queries.Open, slices.ContainsFunc(other.Sources, (*queries.Source).Opaque):
			d = someDoubt
		case slices.ContainsFunc(other.Sources, func(s *queries.Source) bool { return queries.Has(s.Columns(), n.Text) }):
			d = someDoubt
		}
	}
	// No join brings a column to write, nor one that the query itself has in a table that it does not join.
	evident := n.Target || slices.ContainsFunc(scope.Preloaded, func(t *schema.Table) bool { return queries.Column(t, n.Text) != nil }) ||
		slices.ContainsFunc(scope.Unjoined, func(s *queries.Source) bool { return queries.Has(s.Columns(), n.Text) })
	if scope.Certainty >= queries.Partial || scope.Certainty == queries.Passed && !evident && p.Catalog.KnowsColumn(n.Text) {
		return someDoubt
	}
	return d
}
