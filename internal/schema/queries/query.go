// Package queries describes the queries of a program in terms of no ORM: the tables that each has in
// scope, and the names in its strings with their places and what they stand for.
package queries

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// A Set is the queries of one program. A string is in as many queries as it is part of.
type Set struct {
	Queries []*Query
	Catalog *Catalog

	// Uncreated says that the workspace is a program whose tables are made outside it, unless its SQL makes them.
	Uncreated bool

	// Findings are the mistakes in the use of an ORM's own methods.
	Findings []finding.Finding
}

// A Query is one chain of calls, with its subqueries and the queries that load its relations.
type Query struct {
	ORM       schema.ORM
	Scope     *Scope
	Names     []*Name
	Relations []*Relation
	Conflicts []*Conflict
	Places    []Place // a later one is inside an earlier one, or apart from it

	// Mentions has the names of tables, and what else stands for a declaration and cannot be wrong.
	Mentions []Mention

	Unfinished bool // it is handed on, so it may be the beginning of another
	Migration  bool // today's models need not apply
	Test       bool

	// Cleared is for the checks: they found nothing, and would not whatever else changes.
	Cleared bool
}

// A Certainty says how much of a scope is known.
type Certainty uint8

// The certainties, from the most to the least.
const (
	Whole   Certainty = iota
	Stored            // its handle is a field or a global, which may bring tables
	Passed            // its handle is a parameter or a result
	Partial           // code that was not followed may add tables
	Open              // SQL that was not understood may add tables
)

// A Scope is what the names of one SELECT, INSERT, UPDATE or DELETE may stand for.
type Scope struct {
	Outer     *Scope
	Sources   []*Source
	Certainty Certainty

	Outputs []string // the names of the selected columns; see Star
	Aliases []string // those that no table has
	Star    bool     // it may select more than Outputs
	Merged  bool     // USING or NATURAL makes one column of two

	// Preloaded are the tables that the ORM reads by queries of their own, and so does not join.
	Preloaded []*schema.Table

	// Unjoined are the joins that the ORM leaves out, since the statement writes.
	Unjoined []*Source
}

// A Word is an identifier.
type Word struct {
	Text  string
	Span  source.Span // without quotes; nowhere when the ORM writes it
	Quote byte        // that opens it; '`' also when the ORM quotes it, and 0 when it is bare
	Split bool        // it goes on in another literal, so that Span is only its start

	Backquoted bool // the program itself writes MySQL's quotes around it
}

// Quoted returns a word that the ORM writes in quotes.
func Quoted(text string) Word { return Word{Text: text, Quote: '`'} }

// A Source is a table, a subquery or a function in a scope.
type Source struct {
	Name    Word          // by which SQL refers to it; empty when that is not known
	Table   *schema.Table // nil unless it is a table with a model
	Outputs []string      // of a subquery, when they are all known

	// Bare is the name that it has where the database takes no alias in an UPDATE or a DELETE.
	Bare string

	Branch      int  // see Name
	Target      bool // the statement writes it
	Pseudo      bool // its columns always need their qualifier
	Doubtful    bool // it may stand in place of another, or not be joined at all
	Approximate bool // Table only resembles it
}

// Opaque reports whether nothing is known of the columns of s.
func (s *Source) Opaque() bool { return s.Table == nil && s.Outputs == nil }

// A Name is a word in a string that may be a column.
type Name struct {
	Word
	Qualifier Word
	Scope     *Scope
	Clause    sqlnames.Clause

	// Branch is zero for a name that is always part of its query. Names and sources with the same
	// other number are there together or not at all.
	Branch int

	Certain bool // it can be nothing but a column
	Keyword bool // it is a keyword that stands where only a column makes sense
	Target  bool // it belongs to the table that the statement writes
	Implied bool // the ORM qualifies it, so it is never ambiguous
	Nested  bool // in ORDER BY: it is part of an expression, and not a whole item
	Lenient bool // a name that matches nothing may be harmless, so only a near miss is a mistake

	// Joined is, in the condition of a join, how many of the scope's sources come before it. Elsewhere it is zero.
	Joined int

	// Ignored says what happens when it matches nothing and no error comes of that.
	Ignored string
	// Advice says what to type in place of SQL that the ORM quotes as one name.
	Advice string

	// Resolve sets these, unless the ORM finds the field itself.
	Source  *Source
	Column  *schema.Column
	Field   *schema.Field
	Rival   *Source // another that certainly has the name too
	Derived bool    // it is an output of a subquery
}

// A Relation is one name of a path, as in Preload("Author.Country").
type Relation struct {
	Word
	Model   *schema.Model
	Field   *schema.Field // nil when the model has no such relation
	Branch  int
	Certain bool // the model has no relations besides those that were read
}

// A Conflict is the target of ON CONFLICT.
type Conflict struct {
	Span       source.Span
	Table      *schema.Table // unless it has Columns; with no Constraint either, the target is missing
	Constraint string
	Columns    []*Name
	Filtered   bool // it has a condition, which a partial index needs
}

// A Place is a part of a string in which names may be typed.
type Place struct {
	ORM    schema.ORM
	Span   source.Span
	Scope  *Scope
	Clause sqlnames.Clause
	Quoted bool // the ORM quotes the names

	Path   bool          // it is a path of relations, and has no Scope
	Model  *schema.Model // where the path starts, if that is known
	Fields *schema.Model // whose relations may stand there as well as columns
}
