// Package query writes the statements that read and write the rows of orm models.
package query

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Kind is what a statement does.
type Kind string

// The kinds of statement.
const (
	Select       Kind = "select"
	Insert       Kind = "insert"
	Update       Kind = "update"
	Delete       Kind = "delete"
	Relationship Kind = "relationship"
)

// The results that are not fields.
const (
	Unused   = "_"          // a second copy of a value
	Identity = "(identity)" // which model of a concrete hierarchy the row is
	Owner    = "(owner)."   // before the key by which a selectin row finds its owner
)

// A Statement is one statement about a model. Its values are named by Go selectors that start at
// the model: Name, End.X for a member of a composite, Buyer.Name for a field of a joined
// relationship, and (Manager).Budget for a field of a descendant or an extension.
type Statement struct {
	Kind  Kind
	SQL   string // without a semicolon
	Model *schema.Model
	Table *schema.Table // that it writes
	Field *schema.Field // the relationship that it loads

	Parameters []string // for each placeholder; old(Version) is the value that the field was loaded with
	Results    []string // for each column that it returns; those of a relationship start at its target
	InsertID   string   // the field that takes sql.Result.LastInsertId
	Notes      []string
}

// Statements returns a model's SELECT, then its INSERTs, UPDATEs and DELETEs, each in an order that
// runs, and then the query of each relationship. It returns nothing for anything but an orm model
// with rows to select.
func Statements(model *schema.Model, d dialect.Dialect) []Statement {
	if model.ORM != schema.Mapped || model.Role != schema.RoleModel {
		return nil
	}
	selection, ok := selectModel(model, d)
	if !ok {
		return nil
	}
	statements := append([]Statement{selection}, writes(model, d)...)
	for _, field := range relationships(model, lineage(model)) {
		if load, ok := loadRelationship(model, field, d); ok {
			statements = append(statements, load)
		}
	}
	return statements
}

// A builder makes one statement.
type builder struct {
	d dialect.Dialect
	Statement
	aliases names
	tables  int // how many it has joined

	template *template // nil unless it writes one
}

func newBuilder(kind Kind, model *schema.Model, d dialect.Dialect) *builder {
	return &builder{d: d, Statement: Statement{Kind: kind, Model: model}, aliases: names{d: d}}
}

func (b *builder) note(format string, arguments ...any) {
	if text := fmt.Sprintf(format, arguments...); !slices.Contains(b.Notes, text) {
		b.Notes = append(b.Notes, text)
	}
}

// parameter returns the next placeholder. Calls must come in the order of the text.
func (b *builder) parameter(selector string) string {
	b.Parameters = append(b.Parameters, selector)
	return b.d.Placeholder(len(b.Parameters))
}

func (b *builder) finish(clauses ...string) Statement {
	b.SQL = lines(clauses...)
	return b.Statement
}

// names hands out names that differ from each other.
type names struct {
	d     dialect.Dialect
	taken map[string]int // by folded name, the last number that was put after it
}

// claim returns name if it is free, and otherwise a numbered one.
func (n *names) claim(name string) string {
	if _, taken := n.taken[fold(name)]; taken {
		return n.numbered(name)
	}
	n.reserve(name)
	return name
}

func (n *names) reserve(name string) {
	if n.taken == nil {
		n.taken = map[string]int{}
	}
	n.taken[fold(name)] += 0
}

// numbered returns the first free name of name_1, name_2 and so on.
func (n *names) numbered(name string) string {
	n.reserve(name)
	for {
		n.taken[fold(name)]++
		candidate := n.d.Shorten(name + "_" + strconv.Itoa(n.taken[fold(name)]))
		if _, taken := n.taken[fold(candidate)]; !taken {
			n.reserve(candidate)
			return candidate
		}
	}
}
