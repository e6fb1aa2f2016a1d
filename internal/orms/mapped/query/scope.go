package query

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A relation is a table or a subquery as one statement knows it.
type relation struct {
	schema, name string // as the user's SQL spells it
	columns      []*schema.Column
	qualifier    string                      // as this statement spells it
	labels       map[*schema.Column]string   // the names of its columns inside a union
	spell        func(*schema.Column) string // in place of both, in a template
}

// A scope is the relations behind one occurrence of a model.
type scope []*relation

// reference returns a column as SQL, or nothing when the scope does not have it.
func (s scope) reference(column *schema.Column, d dialect.Dialect) string {
	for _, r := range s {
		if column.Table != nil && column.Table.Name != r.name || !slices.Contains(r.columns, column) {
			continue
		}
		if r.spell != nil {
			return r.spell(column)
		}
		if label, renamed := r.labels[column]; renamed {
			return r.qualifier + "." + d.Quote(label)
		}
		return r.qualifier + "." + d.Quote(column.Name)
	}
	return ""
}

// find returns the column that a name in SQL text stands for, or nil. A bare name that several
// relations have is taken from the last, which in a hierarchy is the nearest.
func (s scope) find(name sqlnames.Column) *schema.Column {
	for _, r := range slices.Backward(s) {
		if name.Table.Kind != 0 && !name.Table.Names(r.name) || name.Schema.Kind != 0 && !name.Schema.Names(r.schema) {
			continue
		}
		if i := slices.IndexFunc(r.columns, func(c *schema.Column) bool { return c.Name == name.Name.Name() }); i >= 0 {
			return r.columns[i]
		}
		if i := slices.IndexFunc(r.columns, func(c *schema.Column) bool { return name.Name.Names(c.Name) }); i >= 0 {
			return r.columns[i]
		}
	}
	return nil
}

// qualify returns the user's SQL with the scope's columns spelled as the statement needs them.
func (s scope) qualify(sql string, d dialect.Dialect) string {
	return rewrite(sql, func(name sqlnames.Column) string {
		if column := s.find(name); column != nil {
			return s.reference(column, d)
		}
		return ""
	})
}

// rewrite replaces the columns in the user's SQL, in order. It keeps a name for which replace
// returns nothing, and one that may belong to a subquery.
func rewrite(sql string, replace func(sqlnames.Column) string) string {
	var text strings.Builder
	inner := tablesOfSubqueries(sql)
	at := 0
	for _, name := range sqlnames.Columns(sql) {
		// Outside a subquery, a word that names a column is one; inside, only a qualifier tells.
		foreign := len(inner) > 0 && (name.Table.Kind == 0 || inner[fold(name.Table.Name())])
		if !name.Certain && (foreign || name.Table.Kind == 0 && name.Name.Kind == sqltext.Word) {
			continue
		}
		if replacement := replace(name); replacement != "" {
			text.WriteString(sql[at:name.Start()] + replacement)
			at = name.Name.End
		}
	}
	return sqltext.Embed(text.String() + sql[at:])
}

// tablesOfSubqueries returns the names that the FROM clauses inside sql give to their tables.
func tablesOfSubqueries(sql string) map[string]bool {
	tokens := append(sqltext.Tokens(sql), sqltext.Token{}, sqltext.Token{})
	found := map[string]bool{}
	inFrom := false
	for i := 0; i < len(tokens)-2; i++ {
		switch token := tokens[i]; {
		case token.Is("from"), token.Is("join"), inFrom && token.Is(","):
			for i++; i < len(tokens)-3 && tokens[i+1].Is("."); {
				i += 2
			}
			if i < len(tokens)-3 && tokens[i+1].Is("as") {
				i += 2
			} else if i < len(tokens)-2 && isAlias(tokens[i+1]) {
				i++
			}
			found[fold(tokens[i].Name())], inFrom = true, true
		case token.Is(")"), token.Is("where"), token.Is("by"):
			inFrom = false
		}
	}
	return found
}

func isAlias(token sqltext.Token) bool {
	return token.Kind == sqltext.Quoted || token.Kind == sqltext.Word && !dialect.Generic.Reserved(fold(token.Text))
}

// operand returns a condition in a form that AND can take.
func operand(condition string) string {
	looser := func(t sqltext.Token) bool { return t.Is("or") || t.Is("xor") || t.Is("||") }
	if slices.ContainsFunc(sqltext.Tokens(condition), looser) {
		return "(" + condition + ")"
	}
	return condition
}

// parenthesize returns an expression in parentheses, unless it is in one pair already.
func parenthesize(expression string) string {
	tokens, depth := sqltext.Tokens(expression), 0
	for i, token := range tokens {
		if token.Is("(") {
			depth++
		} else if token.Is(")") {
			depth--
		}
		if depth == 0 {
			if i > 0 && i == len(tokens)-1 {
				return expression
			}
			break
		}
	}
	return "(" + expression + ")"
}
