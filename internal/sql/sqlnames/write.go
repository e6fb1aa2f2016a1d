package sqlnames

import (
	"slices"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

func (r *reader) insert() {
	r.skipAny(writeModifiers)
	if !isName(r.peek(0)) {
		r.giveUp()
		return
	}
	table := r.tableName(r.dotted())
	if r.take("as") {
		table.Alias = r.next()
	}
	table.Target = true
	r.block.Tables = append(r.block.Tables, table)
	if r.peek(0).Is("(") && !r.opensQuery() {
		r.targets(false)
	}
	switch {
	case r.take("values"), r.take("value"):
		r.clauses(Where)
	case r.peek(0).Is("select"), r.peek(0).Is("with"):
		// MySQL lets ON DUPLICATE KEY UPDATE name the tables of the SELECT.
		r.inner(nil, r.statement)
		r.block.Open = true
		r.rest()
	default:
		r.rest()
	}
}

// targets reads a list of the written table's columns.
func (r *reader) targets(key bool) {
	first := len(r.block.Names)
	r.enclosed(r.list)
	for i := first; i < len(r.block.Names); i++ {
		r.block.Names[i].Target, r.block.Names[i].Key = true, key
	}
}

func (r *reader) assignments() {
	for {
		if r.peek(0).Is("(") {
			r.targets(false)
			r.take("=")
		} else if isName(r.peek(0)) && !r.atClause() {
			first := len(r.block.Names)
			if r.operand(); len(r.block.Names) == first+1 {
				r.block.Names[first].Target = true
			}
			r.take("=")
		}
		r.unsure, r.clause = false, Assigned
		r.expression()
		if r.clause = Set; !r.take(",") {
			return
		}
	}
}

func (r *reader) conflict() {
	for _, table := range r.block.Tables {
		if table.Target {
			r.block.Tables = append(r.block.Tables, Table{
				Schema: table.Schema, Name: table.Name, Opaque: table.Opaque, Pseudo: true,
				Alias: sqltext.Token{Kind: sqltext.Word, Text: "excluded"},
			})
			break
		}
	}
	switch {
	case r.take("duplicate", "key", "update"):
		r.read(Set)
	case !r.take("conflict"):
		r.giveUp()
	case r.peek(0).Is("do") && r.peek(1).Is("update"):
		r.block.Key.Missing = r.peek(-1)
	case r.take("on", "constraint"):
		r.block.Key.Constraint = r.next()
	case r.peek(0).Is("("):
		start, names := r.at, len(r.block.Names)
		r.targets(true)
		r.block.Key.Plain = r.at-start == 2*(len(r.block.Names)-names)+1 && !slices.ContainsFunc(r.tokens[start:r.at], HasHole)
		r.block.Key.Filtered = !r.peek(0).Is("do")
	}
}
