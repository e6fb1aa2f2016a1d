package diagnostics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// pseudoTables are the qualifiers that a database or an ORM provides in some statements.
var pseudoTables = []string{"excluded", "new", "old", "inserted", "deleted"}

// checkQualifier reports a name before a dot that no table of the query has.
func (p *queryPass) checkQualifier(n *queries.Name, d dialect.Dialect) {
	name, certainty := n.Qualifier.Text, queries.Whole
	var names []string
	var meant string
	for scope := n.Scope; scope != nil; scope = scope.Outer {
		certainty = max(certainty, scope.Certainty)
		for _, s := range scope.Sources {
			if s.Name.Text == "" || queries.Has(s.Columns(), name) { // a column may have fields
				return
			}
			if !s.Pseudo && !slices.Contains(names, qualifierOf(s, d)) {
				names = append(names, qualifierOf(s, d))
			}
			if s.Table != nil && meant == "" && (spell.Alike(s.Table.Name, name) || spell.Alike(s.Table.Model.Name(), name)) {
				meant = qualifierOf(s, d)
			}
		}
	}
	if len(names) == 0 || certainty == queries.Open || queries.Has(pseudoTables, name) {
		return
	}
	preloaded := slices.ContainsFunc(n.Scope.Preloaded, func(t *schema.Table) bool { return t != nil && strings.EqualFold(t.Name, name) })
	unjoined := slices.ContainsFunc(n.Scope.Unjoined, func(s *queries.Source) bool { return s.Named(name) })
	if certainty != queries.Whole && (!unjoined || certainty == queries.Partial) || p.query.Test {
		_, near := spell.NearMiss(name, names)
		near = near && len(name) > 3 && p.Catalog.Table("", name, "") == nil || meant != "" && certainty < queries.Partial
		if p.mayBeJoined(name, n.Scope, near) || !near && (p.query.Test || certainty == queries.Partial || certainty == queries.Passed && !preloaded) {
			return
		}
	}
	f := finding.Errorf(finding.UnknownColumn, n.Qualifier.Span, "the query has no table or alias %q, so %s; ", name, rejected)
	if meant == "" {
		meant, _ = spell.Nearest(name, names)
	}
	switch {
	case unjoined:
		f.Message += "GORM leaves joins out of an update or a delete, so write a subquery"
	case preloaded:
		f.Message += "its relation is loaded by a query of its own, so join it, or put the condition there"
	case meant != "":
		f.Message += fmt.Sprintf("did you mean %q?", meant)
		f = f.WithFix("Change to "+meant, replacement(n.Qualifier, meant, d))
	default:
		f.Message += "join it, or name " + listOf(names)
	}
	p.report(f)
}

// mayBeJoined reports whether a handle that the program hands on has a table of some name, or, unless
// it must be evident, has one whose name is unknown.
func (p *queryPass) mayBeJoined(name string, own *queries.Scope, evident bool) bool {
	return slices.ContainsFunc(p.unfinished, func(other *queries.Scope) bool {
		return other != own && (!evident && other.Certainty == queries.Open ||
			slices.ContainsFunc(other.Sources, func(s *queries.Source) bool { return s.Named(name) }))
	})
}

func (p *queryPass) checkRelation(r *queries.Relation) {
	if r.Field != nil || !r.Certain || r.Branch != 0 && p.sound()[r.Span] || !r.Span.Valid() {
		return
	}
	var names []string
	var meant string
	for _, field := range r.Model.Fields {
		if field.Relationship == nil {
			continue
		}
		names = append(names, field.Name)
		if target := field.Relationship.Target; target != nil && (target.Name() == r.Text || target.Table != nil && target.Table.Name == r.Text) {
			meant = field.Name
		}
	}
	if nearest, ok := spell.Nearest(r.Text, names); ok {
		meant = nearest
	}
	if _, near := spell.NearMiss(r.Text, names); p.query.Test && !near {
		return
	}
	f := finding.Errorf(finding.UnknownRelation, r.Span, "%s has no relation %q, so the query fails; ", r.Model.Name(), r.Text).
		See(r.Model.Decl.Name, "the model")
	switch {
	case meant != "":
		f.Message += fmt.Sprintf("did you mean %q?", meant)
		f = f.WithFix("Change to "+meant, replacement(r.Word, meant, dialect.Unknown))
	case len(names) > 0:
		f.Message += "name the field " + listOf(names)
	default:
		f.Message += "it has no relations at all, so declare one"
	}
	p.lost = append(p.lost, lostName{Word: r.Word, model: r.Model, finding: len(p.findings), reported: true})
	p.findings = append(p.findings, f)
}

func (p *queryPass) checkConflict(c *queries.Conflict) {
	table := c.Table
	var names []string
	for _, n := range c.Columns {
		if n.Column == nil || n.Source == nil || n.Source.Approximate || !n.Certain {
			return
		}
		table, names = n.Column.Table, append(names, n.Column.Name)
	}
	if table == nil || p.query.Test {
		return
	}
	// MySQL has no target, and SQL Server makes a join of it.
	d := p.dialectAt(c.Span, table)
	if len(names) == 0 && c.Constraint == "" {
		if d == dialect.PostgreSQL {
			p.report(finding.Errorf(finding.ConflictTarget, c.Span, "PostgreSQL needs a target before DO UPDATE, so it rejects the query; "+
				"name the columns of a primary key or a unique index"))
		}
		return
	}
	if d != dialect.PostgreSQL && d != dialect.SQLite || table.External || table.Doubtful || table.Frozen || p.Uncreated || p.Catalog.MayHaveKeys(table) {
		return
	}
	if c.Constraint != "" {
		if slices.ContainsFunc(table.Indexes, func(x *schema.Index) bool { return x.Name == c.Constraint }) {
			p.report(finding.Errorf(finding.ConflictTarget, c.Span, "%q is an index and no constraint, so %s; name its columns instead",
				c.Constraint, rejected))
		}
		return
	}
	var partial *schema.Index
	for _, other := range p.Catalog.Namesakes(table) {
		fits, index := uniqueOn(other, names, c.Filtered)
		if fits {
			return
		} else if index != nil {
			partial = index
		}
	}
	list := strings.Join(names, ", ")
	if partial != nil {
		p.report(finding.Errorf(finding.ConflictTarget, c.Span, "the unique index on (%s) is partial, so %s; add its condition %q to the target",
			list, rejected, partial.Where).See(partial.Span, "the index"))
		return
	}
	p.report(finding.Errorf(finding.ConflictTarget, c.Span, "%s has no primary key or unique index on exactly (%s), so %s; "+
		"name the columns of one, or declare it", table.Name, list, rejected).See(table.Span, "the table"))
}

// uniqueOn reports whether a key of a table may fit some columns, or else returns a partial index that would.
func uniqueOn(table *schema.Table, names []string, filtered bool) (fits bool, partial *schema.Index) {
	same := func(columns []*schema.Column) bool {
		return !slices.ContainsFunc(columns, func(c *schema.Column) bool { return !slices.Contains(names, c.Name) }) &&
			!slices.ContainsFunc(names, func(name string) bool {
				return !slices.ContainsFunc(columns, func(c *schema.Column) bool { return c.Name == name })
			})
	}
	fits = table.Incomplete || table.PrimaryKey != nil && same(table.PrimaryKey.Columns) ||
		slices.ContainsFunc(table.Uniques, func(key *schema.Key) bool { return same(key.Columns) })
	for _, column := range table.Columns { // the type option may bring a key along
		if column.Field != nil && same([]*schema.Column{column}) {
			declared := strings.ToLower(column.Field.Tag.ValueOf("type"))
			fits = fits || strings.Contains(declared, "unique") || strings.Contains(declared, "primary")
		}
	}
	for _, index := range table.Indexes {
		var columns []*schema.Column
		for _, part := range index.Parts {
			if part.Column != nil {
				columns = append(columns, part.Column)
			}
		}
		if index.Unique && same(columns) {
			fits, partial = fits || index.Where == "" || filtered, index
		}
	}
	return fits, partial
}
