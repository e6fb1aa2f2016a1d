package sqltext

import (
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Phrase is a run of tokens.
type Phrase struct {
	Dialect dialect.Dialect
	Tokens  []Token
}

// Read splits SQL into tokens. A MySQL string comes in single quotes, with a quote inside it doubled.
func Read(d dialect.Dialect, sql string) Phrase {
	switch d {
	case dialect.MySQL:
		sql = standardQuotes(sql)
	case dialect.SQLite:
		sql = standardBrackets(sql)
	}
	return Phrase{d, Tokens(sql)}
}

// Empty reports whether no token is left.
func (p Phrase) Empty() bool { return len(p.Tokens) == 0 }

// Peek returns the first token, or the zero token.
func (p Phrase) Peek() Token {
	if p.Empty() {
		return Token{}
	}
	return p.Tokens[0]
}

// Starts reports whether p starts with some words or symbols.
func (p Phrase) Starts(words ...string) bool {
	for i, word := range words {
		if i >= len(p.Tokens) || !p.Tokens[i].Is(word) {
			return false
		}
	}
	return true
}

// Take removes some words or symbols from the start, if they are all there.
func (p *Phrase) Take(words ...string) bool {
	found := p.Starts(words...)
	if found {
		p.Tokens = p.Tokens[len(words):]
	}
	return found
}

// TakeLast is Take for the end.
func (p *Phrase) TakeLast(words ...string) bool {
	at := len(p.Tokens) - len(words)
	found := at > 0 && Phrase{Tokens: p.Tokens[at:]}.Starts(words...)
	if found {
		p.Tokens = p.Tokens[:at]
	}
	return found
}

// Next removes and returns one token, or one group with its parentheses or brackets.
func (p *Phrase) Next() Phrase {
	size, depth := 0, 0
	for size < len(p.Tokens) && (size == 0 || depth > 0) {
		switch token := p.Tokens[size]; {
		case token.Is("("), token.Is("["):
			depth++
		case token.Is(")"), token.Is("]"):
			depth--
		}
		size++
	}
	next := Phrase{p.Dialect, p.Tokens[:size]}
	p.Tokens = p.Tokens[size:]
	return next
}

// Until removes and returns what comes before the first place, outside any group, at which stop holds.
func (p *Phrase) Until(stop func(rest Phrase) bool) Phrase {
	start := *p
	for !p.Empty() && !stop(*p) {
		p.Next()
	}
	return start.Before(*p)
}

// Before returns the part of p that precedes rest, which is an ending of it.
func (p Phrase) Before(rest Phrase) Phrase {
	return Phrase{p.Dialect, p.Tokens[:len(p.Tokens)-len(rest.Tokens)]}
}

// Group removes the parentheses that p starts with and returns their inside; without any, nothing.
func (p *Phrase) Group() Phrase {
	if !p.Starts("(") {
		return Phrase{Dialect: p.Dialect}
	}
	group := p.Next()
	group.TakeLast(")")
	group.Take("(")
	return group
}

// Unwrapped returns p without the parentheses around all of it.
func (p Phrase) Unwrapped() Phrase {
	for p.Starts("(") {
		rest := p
		inside := rest.Group()
		if !rest.Empty() {
			break
		}
		p = inside
	}
	return p
}

// Split cuts p at each separator outside any group.
func (p Phrase) Split(separator string) []Phrase {
	var parts []Phrase
	for !p.Empty() {
		parts = append(parts, p.Until(func(rest Phrase) bool { return rest.Starts(separator) }))
		p.Next()
	}
	return parts
}

// Name removes a name and returns it as the database keeps it.
func (p *Phrase) Name() string {
	switch token := p.Next().Peek(); {
	case token.Kind == String:
		return Text(p.Dialect, token)
	case p.Dialect != dialect.PostgreSQL:
		return token.Name()
	case token.Kind == Word:
		return clip(lowerASCII(token.Text))
	default:
		return clip(token.Name())
	}
}

// QualifiedName removes a [schema.]name.
func (p *Phrase) QualifiedName() (schema, name string) {
	for name = p.Name(); p.Take("."); {
		schema, name = name, p.Name()
	}
	return schema, name
}

// clip shortens a name as PostgreSQL does.
func clip(name string) string {
	if limit := dialect.PostgreSQL.NameLimit(); len(name) > limit {
		return strings.ToValidUTF8(name[:limit], "")
	}
	return name
}

func lowerASCII(s string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, s)
}

// Fold returns what the spellings of a column's, an index's or a constraint's name have in common.
func Fold(d dialect.Dialect, name string) string {
	if d == dialect.PostgreSQL {
		return name
	}
	return lowerASCII(name)
}

// String returns the SQL on one line and without its comments.
func (p Phrase) String() string {
	return p.Format(func(token Token) string { return token.Text })
}

// Format is String with each token spelled by a function.
func (p Phrase) Format(spell func(Token) string) string {
	var out strings.Builder
	for i, token := range p.Tokens {
		if i > 0 && token.Start > p.Tokens[i-1].End {
			out.WriteByte(' ')
		}
		out.WriteString(spell(token))
	}
	return out.String()
}

// Mentions reports whether a name occurs in p.
func (p Phrase) Mentions(name string) bool {
	for _, token := range p.Tokens {
		if (token.Kind == Word || token.Kind == Quoted) && strings.EqualFold(token.Name(), name) {
			return true
		}
	}
	return false
}
