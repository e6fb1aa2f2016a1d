package sqltext

import "cmp"

// An Equality is a = b between two columns.
type Equality struct{ Left, Right Column }

// Equalities returns the pairs of columns that are equal whenever a condition holds: its terms of
// the form a = b that only AND joins to the rest.
func Equalities(condition string) []Equality { return equalities(Tokens(condition), 0) }

// maxNesting keeps text made of parentheses from taking quadratic time.
const maxNesting = 32

func equalities(tokens []Token, nesting int) []Equality {
	var found []Equality
	for _, term := range conjuncts(tokens) {
		if len(term) > 2 && term[0].Is("(") && Closing(term) == len(term)-1 {
			if nesting < maxNesting && !term[1].Is("select") {
				found = append(found, equalities(term[1:len(term)-1], nesting+1)...)
			}
		} else if equality, ok := equalityOf(term); ok {
			found = append(found, equality)
		}
	}
	return found
}

// conjuncts cuts a condition at each outermost AND. One with an outermost OR has none.
func conjuncts(tokens []Token) [][]Token {
	var terms [][]Token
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

// Closing returns the index of the parenthesis that closes the first token, or -1.
func Closing(tokens []Token) int {
	depth := 0
	for i, token := range tokens {
		if token.Is("(") {
			depth++
		} else if token.Is(")") {
			depth--
		}
		if depth <= 0 {
			return cmp.Or(i, -1)
		}
	}
	return -1
}

func equalityOf(term []Token) (Equality, bool) {
	left, size := columnAt(term)
	if left.Name.Kind == 0 || size == len(term) || !term[size].Is("=") && !term[size].Is("==") {
		return Equality{}, false
	}
	rest := term[size+1:]
	right, size := columnAt(rest)
	if right.Name.Kind == 0 || size != len(rest) || !mayBeColumn(Token{}, left, Token{}) || !mayBeColumn(Token{}, right, Token{}) {
		return Equality{}, false
	}
	return Equality{left, right}, true
}
