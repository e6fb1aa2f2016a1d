package diagnostics

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A queryPass is one run of the checks on the names in queries.
type queryPass struct {
	*check.Input
	*queries.Set

	query    *queries.Query // the one that is being checked
	findings []finding.Finding

	unfinished []*queries.Scope // of the handles that are handed on with a join, a table or an alias
	sound      func() map[source.Span]bool
	lost       []lostName
}

// CheckQueries returns earlier, the findings about a program's models, with those about its queries.
// Where a field seems to have been renamed, it adds fixes to both.
func CheckQueries(input *check.Input, set *queries.Set, renamed Renamed, earlier []finding.Finding) []finding.Finding {
	p := &queryPass{Input: input, Set: set, findings: slices.Concat(earlier, set.Findings)}
	p.sound = sync.OnceValue(func() map[source.Span]bool { return soundNames(set) })
	for _, q := range set.Queries {
		if q.Unfinished && !q.Test && q.ORM == schema.GORM && addsNames(q.Scope) {
			p.unfinished = append(p.unfinished, q.Scope)
		}
	}
	for _, p.query = range set.Queries {
		if before := len(p.findings) + len(p.lost); !p.query.Cleared {
			p.checkQuery()
			p.query.Cleared = len(p.findings)+len(p.lost) == before && standsAlone(p.query)
		}
	}
	p.offerRenames(renamed, len(earlier))
	return p.findings
}

func (p *queryPass) checkQuery() {
	// A relation is a field of the struct that is compiled, however old the tables are.
	for _, relation := range p.query.Relations {
		p.checkRelation(relation)
	}
	if p.query.Migration {
		return
	}
	for _, name := range p.query.Names {
		p.checkName(name)
	}
	for _, conflict := range p.query.Conflicts {
		p.checkConflict(conflict)
	}
}

// standsAlone reports whether all that a query names is resolved, so that nothing else has a say in its findings.
func standsAlone(q *queries.Query) bool {
	return len(q.Conflicts) == 0 && !slices.ContainsFunc(q.Relations, func(r *queries.Relation) bool { return r.Field == nil }) &&
		!slices.ContainsFunc(q.Names, func(n *queries.Name) bool { return n.Rival != nil || n.Field == nil && !n.Derived })
}

// soundNames returns the names that some query resolves.
func soundNames(set *queries.Set) map[source.Span]bool {
	sound := map[source.Span]bool{}
	for _, q := range set.Queries {
		for _, name := range q.Names {
			sound[name.Span] = sound[name.Span] || name.Field != nil || name.Derived
		}
		for _, relation := range q.Relations {
			sound[relation.Span] = sound[relation.Span] || relation.Field != nil
		}
	}
	return sound
}

func addsNames(scope *queries.Scope) bool {
	return len(scope.Sources) > 1 || len(scope.Aliases) > 0 || scope.Certainty == queries.Open ||
		len(scope.Sources) == 1 && (scope.Sources[0].Table != nil || scope.Sources[0].Name.Text != "")
}

func (p *queryPass) report(f finding.Finding) {
	if f.Span.Valid() {
		p.findings = append(p.findings, f)
	}
}

// dialectOf returns the database of the first table that a name's scope sees, or dialect.Unknown.
func (p *queryPass) dialectOf(n *queries.Name) dialect.Dialect {
	for scope := n.Scope; scope != nil; scope = scope.Outer {
		for _, s := range scope.Sources {
			if s.Table != nil {
				return p.dialectAt(n.Span, s.Table)
			}
		}
	}
	return dialect.Unknown
}

// dialectAt returns the database of a table, unless the function around a place asks which database it has.
func (p *queryPass) dialectAt(at source.Span, table *schema.Table) dialect.Dialect {
	if at.Valid() && (strings.Contains(at.Chunk.Text, "Dialector.Name()") || strings.Contains(at.Chunk.Text, "Dialect().Name()")) {
		return dialect.Unknown
	}
	return p.Dialect(table.Model)
}

// replacement returns the edit that puts a name in place of a word, in quotes where it would need them.
func replacement(word queries.Word, name string, d dialect.Dialect) finding.Edit {
	if word.Split || !word.Span.Valid() {
		return finding.Edit{}
	}
	if word.Quote == 0 && (d.Rejects(name) || d == dialect.PostgreSQL && name != strings.ToLower(name)) {
		name = d.Quote(name)
	}
	if inRawLiteral(word.Span) {
		return finding.Edit{Span: word.Span, Text: strings.ReplaceAll(name, "`", "` + \"`\" + `")}
	}
	quoted := strconv.Quote(name)
	return finding.Edit{Span: word.Span, Text: quoted[1 : len(quoted)-1]}
}

func inRawLiteral(span source.Span) bool {
	literal, _ := source.StringAt(span.Chunk.Text, span.Start)
	return span.Chunk.Text[literal] == '`'
}

// listOf returns "a", "a or b" or "a, b or c", with a bound on the length.
func listOf(names []string) string {
	const most = 8
	switch last := len(names) - 1; {
	case last <= 0:
		return strings.Join(names, "")
	case last >= most:
		return strings.Join(names[:most], ", ") + " or another"
	default:
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
}
