// Package handwritten reads the SQL that a program gives to package orm.
package handwritten

import (
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// Read adds what a statement or a fragment names to a query.
func Read(b *chain.Builder, use *calls.Use) {
	clause := sqlnames.Statement
	if use.Run.Method != "FromSQL" {
		clause = sqlnames.Where
		addTables(b, use.Model)
	}
	b.Each(use.Run.Args[0], func(v *calls.Value) {
		b.CheckConcatenation(v)
		t := chain.NewTemplate(v, use.Run.Args[1:], use.Run.Spread)
		placeholders, count := placeholdersOf(t.Text.S)
		if b.Countable(t) && count != len(t.Args) {
			b.Report(finding.Errorf(finding.QueryArguments, v.Span, "the text has %s for %s, so the query fails; "+
				"pass one value for each ?, and write ?? for a question mark", chain.Count(count, "placeholder"), chain.Count(len(t.Args), "argument")))
		}
		b.SQL(t.Fill(placeholders, func(p chain.Placeholder) calls.Text {
			if arg := t.Arg(p); arg.Calls(program.ORMPath, "Columns") || p.Index >= 0 && arg == nil {
				return chain.Hole()
			}
			return chain.Plain("?")
		}), clause)
	})
}

// addTables puts those of a model in scope. Its query may well join more, for descendants and relationships.
func addTables(b *chain.Builder, queried *calls.Value) {
	b.Doubt(queries.Partial)
	model := b.ModelOf(queried)
	if model == nil || model.Table == nil {
		b.Doubt(queries.Open)
	}
	for ; model != nil && model.Table != nil; model = model.Parent {
		if model.Parent == nil || model.Parent.Table != model.Table {
			b.Add(queries.Source{Name: queries.Quoted(model.Table.Name), Table: model.Table, Doubtful: true})
		}
	}
}

// placeholdersOf returns the question marks outside strings and comments, and how many of them take an argument.
func placeholdersOf(sql string) (placeholders []chain.Placeholder, count int) {
	end := 0
	for _, token := range sqltext.Tokens(sql) {
		if token.Start < end || token.Text[0] != '?' {
			continue
		}
		p := chain.Placeholder{Start: token.Start, End: token.Start + 1, Index: count}
		if strings.HasPrefix(sql[p.End:], "?") {
			p.End, p.Index = p.End+1, -1
		} else {
			count++
		}
		placeholders, end = append(placeholders, p), p.End
	}
	return placeholders, count
}
