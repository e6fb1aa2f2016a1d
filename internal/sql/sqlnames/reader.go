package sqlnames

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

// deepest bounds the nesting of parentheses, and with it the stack.
const deepest = 100

// A reader walks the tokens once, and adds what it finds to the current block.
type reader struct {
	tokens []sqltext.Token
	at     int
	size   int // of the SQL
	depth  int

	block  *Block
	clause Clause
	common []Table // the common table expressions so far
	unsure bool    // until the end of the expression, words may be keywords
	broken bool
}

func (r *reader) done() bool { return r.at >= len(r.tokens) }

func (r *reader) peek(ahead int) sqltext.Token {
	if i := r.at + ahead; 0 <= i && i < len(r.tokens) {
		return r.tokens[i]
	}
	return sqltext.Token{}
}

func (r *reader) next() sqltext.Token {
	token := r.peek(0)
	r.at = min(r.at+1, len(r.tokens))
	return token
}

// take moves past some words or symbols if they all come next.
func (r *reader) take(texts ...string) bool {
	for i, text := range texts {
		if !r.peek(i).Is(text) {
			return false
		}
	}
	r.at += len(texts)
	return true
}

// skipAny moves past a run of words from a set.
func (r *reader) skipAny(words wordSet) {
	for words.has(r.peek(0)) {
		r.at++
	}
}

// skip moves past one token, or a whole pair of parentheses.
func (r *reader) skip() {
	for depth := 0; !r.done(); {
		switch token := r.next(); {
		case token.Is("("):
			depth++
		case token.Is(")"):
			depth--
		}
		if depth <= 0 {
			return
		}
	}
}

// closes reports whether the current parenthesis or statement ends here.
func (r *reader) closes() bool {
	token := r.peek(0)
	return token.Kind == 0 || token.Is(")") || token.Is("]") || token.Is(";")
}

// enclosed reads the parentheses or brackets that open here.
func (r *reader) enclosed(inside func()) {
	if r.depth == deepest {
		r.broken, r.at = true, len(r.tokens)
		return
	}
	r.at++
	r.depth++
	clause, unsure := r.clause, r.unsure
	inside()
	r.clause, r.unsure = clause, unsure
	r.depth--
	if !r.take(")") && !r.take("]") {
		r.broken = true
	}
}

// inner reads a block within the current one.
func (r *reader) inner(outer *Block, read func()) *Block {
	parent, block := r.block, &Block{Outer: outer, Start: r.peek(-1).End, End: r.size}
	parent.Inner, r.block, r.unsure = append(parent.Inner, block), block, false
	read()
	if r.block = parent; !r.done() {
		block.End = r.peek(0).Start
	}
	return block
}

// opensQuery reports whether a parenthesis with a query in it comes next.
func (r *reader) opensQuery() bool {
	return r.peek(0).Is("(") && queryStarts.has(r.peek(1)) && !comparesNext(r.peek(2)) && !r.peek(2).Is(".")
}

func (r *reader) subquery(outer *Block) (block *Block) {
	r.enclosed(func() { block = r.inner(outer, r.statement) })
	return block
}

func (r *reader) endsInQuote() bool {
	if len(r.tokens) == 0 {
		return false
	}
	last := r.tokens[len(r.tokens)-1]
	if last.Kind != sqltext.String && last.Kind != sqltext.Quoted {
		return false
	}
	return len(last.Text) == 1 || last.Text[0] != '[' && last.Text[0] != last.Text[len(last.Text)-1]
}

// dotted reads name[.name]…; a last part of Kind 0 stands for * or for nothing.
func (r *reader) dotted() []sqltext.Token {
	parts := []sqltext.Token{r.next()}
	for r.take(".") {
		// After a space, a keyword is the rest of the statement around a name that is being typed.
		if next := r.peek(0); !isName(next) || next.Start > r.peek(-1).End && followsOperand(next) {
			r.take("*")
			return append(parts, sqltext.Token{})
		}
		parts = append(parts, r.next())
	}
	return parts
}

func (r *reader) commonTable(name sqltext.Token) (Table, bool) {
	for _, table := range slices.Backward(r.common) {
		if strings.EqualFold(table.Name.Name(), name.Name()) {
			return table, true
		}
	}
	return Table{}, false
}

func isName(t sqltext.Token) bool { return t.Kind == sqltext.Word || t.Kind == sqltext.Quoted }
