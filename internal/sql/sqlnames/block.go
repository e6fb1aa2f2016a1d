// Package sqlnames reads the tables and columns that a statement, or a fragment of one, names. It
// serves every dialect and accepts any text. What it does not understand it marks as uncertain.
package sqlnames

import (
	"strings"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

// Hole stands in SQL for text that only running could tell. It joins the word that it touches.
const Hole = "\uFFFC"

// A Clause is the part of a statement that some text is in.
type Clause uint8

// The clauses.
const (
	Where     Clause = iota // any condition or expression
	Select                  // also RETURNING
	From                    // tables and joins
	Group                   // GROUP BY
	Having                  // HAVING
	Order                   // ORDER BY
	Set                     // assignments
	Assigned                // the value of one
	Conflict                // what follows ON in an INSERT
	Statement               // whole statements
)

// A Block is one SELECT, INSERT, UPDATE or DELETE, or the fragment that was read.
type Block struct {
	Outer      *Block   // whose tables it may also name
	Inner      []*Block // subqueries, common table expressions, and the other arms of a UNION
	Start, End int      // bytes of the SQL

	Tables []Table
	Names  []Name

	Outputs []string // the names of the columns that it selects, aliases included
	Aliases []string // those of Outputs that are no column of a table
	Star    bool     // it may select more than Outputs

	Merged bool // USING or NATURAL makes one column of two
	Open   bool // text that was not understood may add tables or aliases

	Key Key
}

// A Key is the target of ON CONFLICT. Its columns are among the names of its block.
type Key struct {
	Plain      bool // it is a list of columns, with no expression
	Filtered   bool // a condition follows it
	Constraint sqltext.Token
	Missing    sqltext.Token // the word CONFLICT, when DO UPDATE follows it at once
}

// A Table is one item of a FROM clause, or the table that a statement writes.
type Table struct {
	Schema, Name, Alias sqltext.Token // of Kind 0 when left out
	Query               *Block        // of a subquery or a common table expression
	Opaque              bool          // its columns cannot be told: a function, a parameter, a hole
	Target              bool          // the statement writes it
	Pseudo              bool          // EXCLUDED, whose columns always need their qualifier
}

// A Name is [[schema.]table.]column. The column is of Kind 0 in "table.*" and in a half-typed "table.".
type Name struct {
	Schema, Table, Column sqltext.Token
	Clause                Clause

	Certain bool // it can be nothing but a column
	Keyword bool // it is a keyword that stands where only a column makes sense
	Target  bool // it is assigned to, so it belongs to the table that the statement writes
	Key     bool // it is in the target of ON CONFLICT
	Nested  bool // in ORDER BY: it is part of an expression, and not a whole item

	Joined int // in ON: how many of the block's tables come before it
}

// Read reads SQL that starts in a clause. It may go on into others.
func Read(sql string, clause Clause) *Block {
	root := &Block{End: len(sql)}
	r := &reader{tokens: sqltext.Tokens(sql), block: root, size: len(sql)}
	// A backslash escapes a quote in MySQL only.
	r.broken = strings.Contains(sql, `\'`) || r.endsInQuote()
	if clause == Statement {
		r.statements()
	} else {
		r.clauses(clause)
		r.broken = r.broken || !r.done()
	}
	if r.broken {
		root.doubt()
	}
	return root
}

func (b *Block) doubt() {
	b.Open = true
	for i := range b.Names {
		b.Names[i].Certain, b.Names[i].Keyword = false, false
	}
	for _, inner := range b.Inner {
		inner.doubt()
	}
}

// HasHole reports whether part of a token is unknown.
func HasHole(t sqltext.Token) bool { return strings.Contains(t.Text, Hole) }
