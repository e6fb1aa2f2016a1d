package gormquery

import (
	"strings"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// expand checks SQL against its arguments, and returns it with those that are SQL themselves filled in.
func (r *reader) expand(v *calls.Value, args []*calls.Value, spread bool, clause sqlnames.Clause) calls.Text {
	r.CheckConcatenation(v)
	t := chain.NewTemplate(v, args, spread)
	placeholders := placeholdersOf(t.Text.S)
	r.checkArguments(t, placeholders)
	return t.Fill(placeholders, func(p chain.Placeholder) calls.Text {
		arg := t.Arg(p)
		if arg == nil {
			return t.Text.Slice(p.Start, p.End)
		}
		switch name := clauseName(arg); {
		case arg.Kind == calls.Query:
			r.readSubquery(arg)
		case name == "Expr" || name == "NamedExpr":
			return r.expression(arg, clause)
		case name == "Column" && arg.Field("Table") == nil && arg.Field("Alias") == nil, name == "Table" && arg.Field("Alias") == nil:
			text, raw := columnText(arg)
			if raw {
				return text
			}
			return chain.Identifier(text)
		case name == "Column":
			r.readColumn(arg, clause)
			return chain.Hole()
		}
		return t.Text.Slice(p.Start, p.End)
	})
}

// placeholdersOf returns every question mark: GORM pays no heed to quotes.
func placeholdersOf(sql string) []chain.Placeholder {
	placeholders := make([]chain.Placeholder, 0, strings.Count(sql, "?"))
	for i := range len(sql) {
		if sql[i] == '?' {
			placeholders = append(placeholders, chain.Placeholder{Start: i, End: i + 1, Index: len(placeholders)})
		}
	}
	return placeholders
}

// expression returns the SQL of gorm.Expr or clause.Expr. The placeholders that it has no argument for
// may be those of the text around it.
func (r *reader) expression(v *calls.Value, clause sqlnames.Clause) calls.Text {
	switch sql, vars := v.Field("SQL"), v.Field("Vars"); {
	case v.Kind == calls.Result && len(v.Parts) > 0:
		return r.expand(v.Parts[0], v.Parts[1:], strings.HasSuffix(strings.TrimRight(v.Span.Text(), ",) \t\r\n"), "..."), clause)
	case sql == nil || v.Changed:
		return chain.Hole()
	case vars == nil:
		return r.expand(sql, nil, false, clause)
	default:
		return r.expand(sql, []*calls.Value{vars}, true, clause)
	}
}

func (r *reader) readSubquery(v *calls.Value) {
	if v.Use == nil {
		return
	}
	r.Inner(r.Scope, func(b *chain.Builder) {
		// One that is raw SQL, or is used in a join, may name tables that this scope does not know of.
		if r.last("Raw", "Exec") != nil {
			b.Doubt(queries.Partial)
		}
		read(b, v.Use)
	})
}
