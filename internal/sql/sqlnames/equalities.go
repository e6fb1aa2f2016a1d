package sqlnames

import (
	"slices"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

// An Equality is a = b between two columns.
type Equality struct{ Left, Right Column }

// Equalities returns the pairs of columns that are equal whenever a condition holds: its terms of
// the form a = b that only AND joins to the rest.
func Equalities(condition string) []Equality {
	return equalities(sqltext.Tokens(condition), Columns(condition), 0)
}

// maxNesting keeps text made of parentheses from taking quadratic time.
const maxNesting = 32

func equalities(tokens []sqltext.Token, columns []Column, nesting int) []Equality {
	var found []Equality
	for _, term := range conjuncts(tokens) {
		if len(term) > 2 && term[0].Is("(") && sqltext.Closing(term) == len(term)-1 {
			if nesting < maxNesting && !term[1].Is("select") {
				found = append(found, equalities(term[1:len(term)-1], columns, nesting+1)...)
			}
		} else if equality, ok := equalityOf(term, columns); ok {
			found = append(found, equality)
		}
	}
	return found
}

// conjuncts cuts a condition at each outermost AND. One with an outermost OR has none.
func conjuncts(tokens []sqltext.Token) [][]sqltext.Token {
	var terms [][]sqltext.Token
	start, depth, between := 0, 0, false
	for i, token := range tokens {
		switch {
		case i > 0 && tokens[i-1].Is("."):
		case token.Is("("), token.Is("case"):
			depth++
		case token.Is(")"), token.Is("end"):
			depth--
		case depth != 0:
		case token.Is("or"), token.Is("xor"):
			return nil
		case token.Is("between"):
			between = true
		case token.Is("and") && between:
			between = false
		case token.Is("and"):
			terms, start = append(terms, tokens[start:i]), i+1
		}
	}
	return append(terms, tokens[start:])
}

// equalityOf reads a term that is two of some columns with an equals sign between them.
func equalityOf(term []sqltext.Token, columns []Column) (Equality, bool) {
	sign := slices.IndexFunc(term, func(t sqltext.Token) bool { return t.Is("=") || t.Is("==") })
	if sign < 1 || sign == len(term)-1 {
		return Equality{}, false
	}
	i, found := slices.BinarySearchFunc(columns, term[0].Start, func(c Column, start int) int { return c.Start() - start })
	if !found || i+1 == len(columns) {
		return Equality{}, false
	}
	left, right := columns[i], columns[i+1]
	return Equality{left, right}, left.Name == term[sign-1] && right.Start() == term[sign+1].Start && right.Name == term[len(term)-1]
}
