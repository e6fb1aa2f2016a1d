package mapped

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A joinText is the SQL of a join without its marks, foreign(…) and remote(…).
type joinText struct {
	sql     string
	written []int  // for each byte of sql, its offset in the text of the tag
	marks   []mark // for each byte of sql
}

// A mark is what foreign(…) and remote(…) say of the names inside them.
type mark struct{ foreign, remote bool }

func parseJoinText(written string) joinText {
	tokens := sqltext.Tokens(written)
	marks, dropped := make([]mark, len(written)), make([]bool, len(written))
	drop := func(from, to int) {
		for i := from; i < to; i++ {
			dropped[i] = true
		}
	}
	closes := closingParentheses(tokens)
	for i, token := range tokens {
		end := closes[i+1]
		if !token.Is("foreign") && !token.Is("remote") || end == 0 || i > 0 && tokens[i-1].Is(".") {
			continue
		}
		for j := token.End; j < tokens[end].Start; j++ {
			marks[j] = mark{marks[j].foreign || token.Is("foreign"), marks[j].remote || token.Is("remote")}
		}
		drop(token.Start, tokens[i+1].Start)
		// Around anything but a name or a call, the parentheses also group.
		if last := end - 1; isName(tokens[i+2:end]) || tokens[i+2].Kind == sqltext.Word && closes[i+3] == last {
			dropped[tokens[i+1].Start] = true
			dropped[tokens[end].Start] = true
		}
	}
	var text joinText
	var sql []byte
	for i := range len(written) {
		switch glued := i > 0 && i+1 < len(written) && written[i] == ')' && isWordByte(written[i+1]); {
		case !dropped[i]:
			sql = append(sql, written[i])
		case glued: // remote(a)LIKE b
			sql = append(sql, ' ')
		default:
			continue
		}
		text.written, text.marks = append(text.written, i), append(text.marks, marks[i])
	}
	text.sql = string(sql)
	return text
}

func isWordByte(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// closingParentheses maps the index of each token that opens a parenthesis to that of the one that closes it.
func closingParentheses(tokens []sqltext.Token) map[int]int {
	closes := map[int]int{}
	var open []int
	for i, token := range tokens {
		if token.Is("(") {
			open = append(open, i)
		} else if last := len(open) - 1; token.Is(")") && last >= 0 {
			closes[open[last]], open = i, open[:last]
		}
	}
	return closes
}

func isName(tokens []sqltext.Token) bool {
	for i, token := range tokens {
		if i%2 == 1 && !token.Is(".") || i%2 == 0 && token.Kind != sqltext.Word && token.Kind != sqltext.Quoted {
			return false
		}
	}
	return len(tokens)%2 == 1
}

// withoutCasts puts spaces over what only converts a column, so that cast(a AS inet) = b reads as a = b.
// Every name keeps its offset.
func withoutCasts(sql string) string {
	tokens, text := sqltext.Tokens(sql), []byte(sql)
	closes := closingParentheses(tokens)
	blank := func(from, to int) {
		copy(text[tokens[from].Start:], strings.Repeat(" ", tokens[to].End-tokens[from].Start))
	}
	for i, token := range tokens {
		switch end := closes[i+1]; {
		case token.Is("::") && i+1 < len(tokens):
			blank(i, max(i+1, closes[i+2]))
		case end == 0:
		case token.Is("lower") || token.Is("upper"):
			if isName(tokens[i+2 : end]) {
				blank(i, i+1)
				blank(end, end)
			}
		case token.Is("cast"):
			if as := i + slices.IndexFunc(tokens[i:end], func(t sqltext.Token) bool { return t.Is("as") }); as > i && isName(tokens[i+2:as]) {
				blank(i, i+1)
				blank(as, end)
			}
		}
	}
	return string(text)
}

var comparators = []string{"=", "==", "<", ">", "<=", ">=", "<>", "!=", "like", "ilike"}

// compares reports whether the text between two names is just an operator that compares them.
func compares(between string) bool {
	return slices.Contains(comparators, strings.ToLower(strings.TrimSpace(between)))
}
