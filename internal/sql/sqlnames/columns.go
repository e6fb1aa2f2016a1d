package sqlnames

import (
	"slices"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A Column is a name in SQL text that may be a column: [[schema.]table.]column.
type Column struct {
	Schema, Table sqltext.Token // of Kind 0 when left out
	Name          sqltext.Token

	// Certain says that it can be nothing but a column of the tables that the text is written
	// for. It is false inside a subquery, and for a word that may be a keyword, a type or a string.
	Certain bool
}

// Start returns the offset of the name's first part.
func (c Column) Start() int {
	for _, part := range [...]sqltext.Token{c.Schema, c.Table} {
		if part.Kind != 0 {
			return part.Start
		}
	}
	return c.Name.Start
}

// Columns returns, in order, the names that may be columns in the SQL of a tag: a list of expressions or
// of an index's keys, or a SELECT.
func Columns(sql string) []Column {
	clause := Order
	if tokens := sqltext.Tokens(sql); len(tokens) > 0 && tokens[0].Is("select") {
		clause = Statement
	}
	columns := columnsOf(Read(sql, clause), true)
	slices.SortFunc(columns, func(a, b Column) int { return a.Name.Start - b.Name.Start })
	return columns
}

func columnsOf(block *Block, outermost bool) (columns []Column) {
	for _, name := range block.Names {
		if name.Column.Kind == 0 {
			continue
		}
		certain := name.Certain || name.Keyword && !name.Column.Is("user") && !name.Column.Is("default")
		// MySQL and SQLite may read "name" as a string.
		if quote := name.Column.Text[0]; name.Table.Kind == 0 && (quote == '"' || quote == '[' || IsHiddenColumn(name.Column.Text)) {
			certain = false
		}
		columns = append(columns, Column{Schema: name.Schema, Table: name.Table, Name: name.Column, Certain: certain && outermost})
	}
	for _, inner := range block.Inner {
		columns = append(columns, columnsOf(inner, false)...)
	}
	return columns
}
