package bunquery

import (
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema/queries"
)

const bunPath = "github.com/uptrace/bun"

// isCall reports whether a value is the result of a function of Bun, or a conversion to one of its types.
func isCall(v *calls.Value, name string) bool {
	return (v.Calls(bunPath, name) || v.Calls(bunPath+"/schema", name)) && len(v.Parts) > 0
}

// expand checks SQL against its arguments, and returns it with those that are SQL themselves filled in.
func (r *reader) expand(v *calls.Value, args []*calls.Value, spread bool) calls.Text {
	r.CheckConcatenation(v)
	t := chain.NewTemplate(v, args, spread)
	placeholders := placeholdersOf(t.Text.S)
	r.checkArguments(t, placeholders)
	return t.Fill(placeholders, func(p chain.Placeholder) calls.Text {
		if p.Name != "" {
			return r.named(t.Text.Slice(p.Start+1, p.End))
		}
		return r.argument(t.Arg(p))
	})
}

// argument returns the SQL that Bun writes for an argument, which may be nil.
func (r *reader) argument(v *calls.Value) calls.Text {
	switch {
	case v == nil:
		return chain.Hole()
	case isCall(v, "Ident"):
		return chain.Identifier(chain.TextOf(v.Parts[0]))
	case isCall(v, "Name") && !strings.Contains(chain.TextOf(v.Parts[0]).S, "."):
		return chain.Identifier(chain.TextOf(v.Parts[0]))
	case isCall(v, "Safe"):
		r.CheckConcatenation(v.Parts[0])
		return chain.TextOf(v.Parts[0])
	case isCall(v, "SafeQuery") && v.Path == bunPath && !strings.Contains(v.Span.Text(), "..."):
		return r.expand(v.Parts[0], v.Parts[1:], false)
	case v.Kind == calls.Query:
		r.readSubquery(v, r.Scope)
	case !chain.IsScalar(v) && !isCall(v, "In") && !isCall(v, "List") && (v.Type == nil || v.Type.Path != "time"):
		return chain.Hole() // it may write any SQL
	}
	return chain.Plain("?")
}

// named returns the SQL of a placeholder such as ?TableAlias.
func (r *reader) named(name calls.Text) calls.Text {
	table := r.table()
	switch column := queries.Column(table, name.S); {
	case table == nil:
	case column != nil && column.Name == name.S:
		r.Refer(name, column.Field)
		return chain.Plain("?")
	case name.S == "TableAlias":
		return chain.Identifier(chain.Plain(bun.TableAlias(table)))
	case name.S == "TableName" && !table.NameGuessed:
		return chain.Identifier(chain.Plain(table.QualifiedName()))
	}
	return chain.Hole()
}

// placeholdersOf follows QueryGen.AppendQuery, which pays no heed to quotes.
func placeholdersOf(sql string) []chain.Placeholder {
	var placeholders []chain.Placeholder
	next := 0
	for i := 0; i < len(sql); i++ {
		if sql[i] != '?' || i > 0 && sql[i-1] == '\\' {
			continue
		}
		rest := sql[i+1:]
		name := rest[:len(rest)-len(strings.TrimLeftFunc(rest, isNamePart))]
		if strings.HasPrefix(strings.TrimLeft(name, "0123456789"), "_") {
			name, _, _ = strings.Cut(name, "_")
		}
		p := chain.Placeholder{Start: i, End: i + 1 + len(name), Index: -1}
		switch number, err := strconv.Atoi(name); {
		case name == "":
			p.Index = next
			next++
		case err == nil:
			p.Index, p.Numbered = number, true
		default:
			p.Name = name
		}
		placeholders, i = append(placeholders, p), p.End-1
	}
	return placeholders
}

func isNamePart(c rune) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}
