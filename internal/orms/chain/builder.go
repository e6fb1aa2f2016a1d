package chain

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// deepest bounds the nesting of subqueries, of which each may hold the next several times.
const deepest = 6

// A Builder gathers one scope of a query. Its names are resolved once the whole query is there,
// since a join may come after the condition that uses it.
type Builder struct {
	*reading
	Scope *queries.Scope

	// These apply to what is added next.
	Branch   int
	Doubtful bool // it may not be part of the query at all, so its names are never wrong
	InJoin   bool // it is the condition of the last join
	Either   bool // it is one of several texts that stand in place of each other

	Exported bool // see calls.Use

	// Common has the names of the common table expressions, which hide tables.
	Common []string

	selected source.Span // the first string that chooses columns
	omitted  []*queries.Name
	keys     []neededKey
	inner    []*Builder
}

func (r *reading) newBuilder(outer *queries.Scope) *Builder {
	return &Builder{reading: r, Scope: &queries.Scope{Outer: outer}}
}

// Inner reads a subquery, or a query that loads a relation. outer has the other tables that it may name.
func (b *Builder) Inner(outer *queries.Scope, read func(*Builder)) {
	if b.depth == deepest {
		return
	}
	inner := b.newBuilder(outer)
	inner.Common, inner.Doubtful, inner.Exported = slices.Clip(b.Common), b.Doubtful, b.Exported
	b.inner = append(b.inner, inner)
	b.depth++
	read(inner)
	b.depth--
}

// Doubt lowers the certainty of the scope.
func (b *Builder) Doubt(certainty queries.Certainty) {
	b.Scope.Certainty = max(b.Scope.Certainty, certainty)
}

// DoubtHandle lowers it as far as the handle of a use asks for.
func (b *Builder) DoubtHandle(use *calls.Use) {
	switch {
	case use.Lost, use.Origin == calls.Presumed:
		b.Doubt(queries.Partial)
	case use.Origin == calls.Stored:
		b.Doubt(queries.Stored)
	case use.Origin != calls.Fresh:
		b.Doubt(queries.Passed)
	}
}

// Add puts a source in scope.
func (b *Builder) Add(s queries.Source) *queries.Source {
	s.Branch, s.Doubtful = b.Branch, s.Doubtful || b.Doubtful || b.Either
	b.Scope.Sources = append(b.Scope.Sources, &s)
	return &s
}

// AddJoined puts the table of a relation in scope, whose columns the ORM selects as alias__column.
func (b *Builder) AddJoined(alias string, table *schema.Table) *queries.Source {
	if slices.ContainsFunc(b.Scope.Sources, func(s *queries.Source) bool { return s.Name.Text == alias && s.Table == table }) {
		return &queries.Source{Name: queries.Quoted(alias), Table: table}
	}
	if table != nil {
		for _, column := range table.Columns {
			b.Scope.Aliases = append(b.Scope.Aliases, alias+"__"+column.Name)
		}
	}
	return b.Add(queries.Source{Name: queries.Quoted(alias), Table: table})
}

// Name adds [table.]column that the ORM quotes. It returns a name that is in no query for a text that
// is unknown or ends in *.
func (b *Builder) Name(text calls.Text, clause sqlnames.Clause) *queries.Name {
	parts := Split(text, ".")
	name := &queries.Name{Word: WordOf(parts[len(parts)-1], '`'), Scope: b.Scope, Clause: clause, Branch: b.branch()}
	if len(parts) > 1 {
		name.Qualifier = WordOf(parts[len(parts)-2], '`')
	}
	b.place(text, queries.Place{Scope: b.Scope, Clause: clause, Quoted: true})
	if name.Certain = !b.Doubtful && len(parts) <= 2 && name.Text != ""; name.Text != "*" && !HasHole(text) {
		b.query.Names = append(b.query.Names, name)
	}
	return name
}

// branch is the number of a path of its own for one of several texts.
func (b *Builder) branch() int {
	if b.Either {
		return -1
	}
	return b.Branch
}

func (b *Builder) place(text calls.Text, place queries.Place) {
	for i, piece := range text.Pieces {
		if place.Span = piece.Span(); place.Span.Valid() {
			quoted := place
			quoted.ORM = b.query.ORM
			quoted.Quoted = place.Quoted || i > 0 && text.Pieces[i-1].S == "`" && !text.Pieces[i-1].Span().Valid()
			b.query.Places = append(b.query.Places, quoted)
		}
	}
}

// OfferRelations says that the relations of a model may stand in a text as well as columns.
func (b *Builder) OfferRelations(text calls.Text, model *schema.Model) {
	b.place(text, queries.Place{Scope: b.Scope, Quoted: true, Fields: model})
}

// Refer records that a text stands for a field.
func (b *Builder) Refer(text calls.Text, field *schema.Field) {
	if word := WordOf(text, 0); word.Span.Valid() {
		b.query.Mentions = append(b.query.Mentions, queries.Mention{Span: word.Span, Field: field})
	}
}

// Path reads the relations that lead from a model. It is not whole if one of them is unknown. It goes on
// past a slip of the keyboard, so that one mistake does not hide the next.
func (b *Builder) Path(model *schema.Model, text calls.Text) (fields []*schema.Field, whole bool) {
	b.place(text, queries.Place{Path: true, Model: model})
	for _, part := range Split(text, ".") {
		if model == nil || HasHole(part) {
			return fields, false
		}
		field, certain := RelationOf(model, part.S)
		if field != nil && field.Kind == schema.EmbeddedField {
			b.Refer(part, field)
			continue
		}
		b.query.Relations = append(b.query.Relations, &queries.Relation{
			Word: WordOf(part, '`'), Model: model, Field: field, Branch: b.branch(), Certain: certain && !b.Doubtful && part.S != "",
		})
		if field == nil {
			if field = nearRelation(model, part.S); field == nil {
				return fields, false
			}
		}
		fields, model = append(fields, field), field.Relationship.Target
	}
	return fields, model != nil && len(fields) > 0
}

// Each calls read with every value that v may be.
func (b *Builder) Each(v *calls.Value, read func(*calls.Value)) {
	all, either := Alternatives(v), b.Either
	b.Either = either || len(all) > 1
	for _, one := range all {
		read(one)
	}
	b.Either = either
}

// Conflict adds the target of ON CONFLICT.
func (b *Builder) Conflict(c *queries.Conflict) { b.query.Conflicts = append(b.query.Conflicts, c) }

// Define records what calls do to a table.
func (b *Builder) Define(d sqlnames.Definition) {
	d.Table = strings.ToLower(d.Table)
	b.function.definitions = append(b.function.definitions, d)
}

func (b *Builder) finish() {
	b.settleSelection()
	for _, name := range b.query.Names {
		name.Resolve()
	}
}
