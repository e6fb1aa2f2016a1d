// Package sqltext splits SQL of any dialect into tokens and phrases. It is no parser.
package sqltext

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds of token.
const (
	Word      Kind = iota + 1 // a keyword or an unquoted name
	Quoted                    // "name", `name` or [name]
	String                    // 'text' or $tag$text$tag$
	Number                    // also 1e-3 and 0xff
	Parameter                 // ?, $1, :name or @name
	Symbol                    // an operator or one of ( ) [ ] , . ;
)

// A Token is one token, as written.
type Token struct {
	Kind       Kind
	Text       string
	Start, End int // bytes of the SQL
}

// Is reports whether t is a symbol, or a word in any letter case.
func (t Token) Is(text string) bool {
	return (t.Kind == Word || t.Kind == Symbol) && strings.EqualFold(t.Text, text)
}

// Name returns a word as it stands, and a quoted name without its quotes.
func (t Token) Name() string {
	if t.Kind != Quoted {
		return t.Text
	}
	end := string(closer(t.Text[0]))
	return strings.ReplaceAll(strings.TrimSuffix(t.Text[1:], end), end+end, end)
}

// Names reports whether t may stand for a name. Letter case is ignored unless t is quoted.
func (t Token) Names(name string) bool {
	if t.Kind == Quoted {
		return t.Name() == name
	}
	return strings.EqualFold(t.Text, name)
}

func closer(quote byte) byte {
	if quote == '[' {
		return ']'
	}
	return quote
}

// Tokens returns the tokens of sql, without white space and comments. A quote or a comment that
// is never closed runs to the end.
func Tokens(sql string) []Token {
	var tokens []Token
	for at := 0; at < len(sql); {
		kind, size := scan(sql[at:], at > 0 && endsOperand(sql[at-1]))
		if kind != 0 {
			tokens = append(tokens, Token{kind, sql[at : at+size], at, at + size})
		}
		at += size
	}
	return tokens
}

// scan measures the token that starts s; the kind is 0 for white space and comments.
// Directly after an operand, a bracket opens a subscript and not a name.
func scan(s string, afterOperand bool) (Kind, int) {
	switch c := s[0]; {
	case c <= ' ':
		return 0, 1
	case strings.HasPrefix(s, "--"):
		return 0, through(s, 2, "\n")
	case strings.HasPrefix(s, "/*"):
		return 0, through(s, 2, "*/")
	case c == '\'':
		return String, quotedSize(s)
	case c == '"', c == '`', c == '[' && !afterOperand && len(s) > 1 && isLetter(s[1]):
		return Quoted, quotedSize(s)
	case isDigit(c), c == '.' && !afterOperand && len(s) > 1 && isDigit(s[1]):
		return Number, numberSize(s)
	case isLetter(c):
		return Word, 1 + count(s[1:], isWordPart)
	case c == '$':
		return scanDollar(s)
	case c == '?':
		return Parameter, 1
	case (c == ':' || c == '@') && len(s) > 1 && isLetter(s[1]):
		return Parameter, 1 + count(s[1:], isWordPart)
	case strings.HasPrefix(s, "::"):
		return Symbol, 2
	case isOperator(c):
		return Symbol, 1 + count(s[1:], isOperator)
	case strings.HasPrefix(s, "->"):
		return Symbol, 2 + count(s[2:], isOperator)
	}
	return Symbol, 1
}

func scanDollar(s string) (Kind, int) {
	end := 1 + count(s[1:], func(c byte) bool { return isLetter(c) || isDigit(c) })
	if end < len(s) && s[end] == '$' && !isDigit(s[1]) {
		return String, through(s, end+1, s[:end+1])
	}
	return Parameter, end
}

func quotedSize(s string) int {
	end := closer(s[0])
	for i := 1; i < len(s); i++ {
		if s[i] != end {
			continue
		}
		if i++; i == len(s) || s[i] != end {
			return i
		}
	}
	return len(s)
}

func numberSize(s string) int {
	for i := 1; i < len(s); i++ {
		exponent := (s[i] == '-' || s[i] == '+') && s[i-1]|0x20 == 'e'
		if !isWordPart(s[i]) && s[i] != '.' && !exponent {
			return i
		}
	}
	return len(s)
}

func through(s string, from int, end string) int {
	if i := strings.Index(s[from:], end); i >= 0 {
		return from + i + len(end)
	}
	return len(s)
}

func count(s string, accept func(byte) bool) int {
	n := 0
	for n < len(s) && accept(s[n]) {
		n++
	}
	return n
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isLetter(c byte) bool   { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c >= utf8.RuneSelf }
func isWordPart(c byte) bool { return isLetter(c) || isDigit(c) || c == '$' }
func isOperator(c byte) bool { return strings.IndexByte("<>=!~|&#^@", c) >= 0 }

func endsOperand(c byte) bool { return isWordPart(c) || strings.IndexByte(")]\"`", c) >= 0 }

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
