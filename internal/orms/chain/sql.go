package chain

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// SQL reads text that the ORM passes on as it is, and returns the sources that it adds to the scope.
func (b *Builder) SQL(text calls.Text, clause sqlnames.Clause) []*queries.Source {
	block := sqlnames.Read(text.S, clause)
	before := len(b.Scope.Sources)
	f := &fragment{Builder: b, text: text, scopes: map[*sqlnames.Block]*queries.Scope{}}
	f.add(block, b.Scope, clause)
	return b.Scope.Sources[before:]
}

// A fragment is one text whose blocks become scopes.
type fragment struct {
	*Builder
	text   calls.Text
	scopes map[*sqlnames.Block]*queries.Scope
}

func (f *fragment) add(block *sqlnames.Block, scope *queries.Scope, clause sqlnames.Clause) {
	f.scopes[block] = scope
	text := f.text // whole, with the empty strings in which nothing has been typed yet
	if scope != f.Scope {
		text = text.Slice(block.Start, block.End)
	}
	f.place(text, queries.Place{Scope: scope, Clause: clause})
	for _, table := range block.Tables {
		scope.Sources = append(scope.Sources, f.source(table))
	}
	scope.Outputs, scope.Aliases = append(scope.Outputs, block.Outputs...), append(scope.Aliases, block.Aliases...)
	scope.Star, scope.Merged = scope.Star || block.Star, scope.Merged || block.Merged
	if block.Open {
		scope.Certainty = queries.Open
	}
	f.addNames(block, scope)
	for _, inner := range block.Inner {
		// A subquery that sees no table of this text still sees those around the whole of it.
		outer := f.Scope.Outer
		if inner.Outer != nil {
			outer = f.scopes[inner.Outer]
		}
		f.add(inner, &queries.Scope{Outer: outer}, sqlnames.Statement)
	}
}

func (f *fragment) addNames(block *sqlnames.Block, scope *queries.Scope) {
	var conflict queries.Conflict
	for _, read := range block.Names {
		if sqlnames.HasHole(read.Column) || sqlnames.HasHole(read.Table) {
			continue
		}
		name := &queries.Name{
			Word: wordAt(f.text, read.Column), Qualifier: wordAt(f.text, read.Table), Scope: scope, Clause: read.Clause, Branch: f.branch(),
			Certain: read.Certain && read.Schema.Kind == 0 && !f.Doubtful, Keyword: read.Keyword && !f.Doubtful,
			Target: read.Target, Nested: read.Nested,
		}
		if read.Joined > 0 {
			name.Joined = len(scope.Sources) - len(block.Tables) + read.Joined
		} else if f.InJoin && scope == f.Scope {
			name.Joined = len(scope.Sources)
		}
		f.query.Names = append(f.query.Names, name)
		if read.Key {
			conflict.Columns, conflict.Span = append(conflict.Columns, name), conflict.Span.Or(name.Span)
		}
	}
	if block.Key.Plain && len(conflict.Columns) > 0 {
		conflict.Filtered = block.Key.Filtered
		f.Conflict(&conflict)
	}
	constraint := wordAt(f.text, block.Key.Constraint)
	if span := constraint.Span.Or(wordAt(f.text, block.Key.Missing).Span); span.Valid() && len(scope.Sources) > 0 {
		f.Conflict(&queries.Conflict{Span: span, Table: scope.Sources[0].Table, Constraint: constraint.Text})
	}
}

func (f *fragment) source(table sqlnames.Table) *queries.Source {
	name := wordAt(f.text, table.Name)
	s := &queries.Source{Name: name, Branch: f.Branch, Target: table.Target, Pseudo: table.Pseudo, Doubtful: f.Doubtful || f.Either}
	if table.Pseudo {
		s.Name = queries.Word{Text: table.Alias.Text}
	} else if table.Alias.Kind != 0 {
		s.Name = wordAt(f.text, table.Alias)
	}
	if strings.Contains(s.Name.Text, sqlnames.Hole) {
		s.Name = queries.Word{}
	}
	switch {
	case table.Opaque:
	case table.Query != nil:
		if !table.Query.Star && !table.Query.Open {
			s.Outputs = slices.Clip(table.Query.Outputs)
		}
	case !queries.Has(f.Common, name.Text):
		s.Table = f.tableNamed(table.Schema, name)
	}
	return s
}

// tableNamed returns the table that a word names, or nil.
func (b *Builder) tableNamed(schemaName sqltext.Token, name queries.Word) *schema.Table {
	table := b.Catalog.Table(schemaName.Name(), name.Text, b.pkg)
	b.function.tables = append(b.function.tables, tableAsked{schemaName.Name(), name.Text, b.pkg, table})
	if table != nil && name.Span.Valid() {
		b.query.Mentions = append(b.query.Mentions, queries.Mention{Span: name.Span, Table: table})
	}
	return table
}
