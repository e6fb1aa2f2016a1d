package sqltype

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// maxDepth bounds ARRAY(ARRAY(…)). PostgreSQL's arrays have at most six dimensions.
const maxDepth = 6

// Parse reads a type: a name from the table of types with its arguments, or any text in single quotes.
func Parse(text string) (*Type, *Error) {
	p := &parser{text: text, rest: sqltext.Tokens(text)}
	p.advance()
	t, err := p.parseType(0)
	if err != nil {
		return nil, err
	}
	if p.token.kind != end {
		rest := token{start: p.token.start, end: len(text)}
		return nil, rest.errorf("unexpected %q after the type; to have SQL written as it stands, put all of it in single quotes", text[rest.start:])
	}
	return t, nil
}

type tokenKind uint8

const (
	end tokenKind = iota
	word
	quoted
	unclosed // a quoted text with no end
	symbol
)

type token struct {
	kind       tokenKind
	value      string // without quotes
	start, end int
}

func (t token) is(s string) bool { return t.kind == symbol && t.value == s }

func (t token) errorf(format string, arguments ...any) *Error {
	return &Error{Start: t.start, End: t.end, Message: fmt.Sprintf(format, arguments...)}
}

// unknown is errorf for a word that is none of the candidates.
func (t token) unknown(nearest, otherwise, format string, arguments ...any) *Error {
	err := t.errorf(format, arguments...)
	err.Unknown, err.Nearest = true, nearest
	if nearest != "" {
		otherwise = "did you mean " + nearest + "?"
	}
	err.Message += "; " + otherwise
	return err
}

type parser struct {
	text  string
	token token
	rest  []sqltext.Token
}

func inWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func isWord(text string) bool { return text != "" && strings.TrimLeftFunc(text, inWord) == "" }

// advance moves to the next token and returns the one before it.
func (p *parser) advance() token {
	previous := p.token
	if p.token = (token{start: len(p.text), end: len(p.text)}); len(p.rest) == 0 {
		return previous
	}
	next := p.rest[0]
	p.token, p.rest = token{symbol, next.Text, next.Start, next.End}, p.rest[1:]
	switch {
	case isWord(next.Text):
		p.token.kind = word
	case next.Text[0] == '\'' && strings.Count(next.Text, "'")%2 == 1:
		p.token.kind = unclosed
	case next.Text[0] == '\'':
		p.token.kind, p.token.value = quoted, coltype.Unquote(next.Text)
	}
	return previous
}

func (p *parser) unexpected(wanted string) *Error {
	switch p.token.kind {
	case unclosed:
		return p.token.errorf("the quote is not closed; add ' at its end, and write a quote inside it as ''")
	case end:
		return token{end: len(p.text)}.errorf("the type ends where %s should follow", wanted)
	}
	return p.token.errorf("expected %s, found %q", wanted, p.text[p.token.start:p.token.end])
}

func (p *parser) parseType(depth int) (*Type, *Error) {
	switch {
	case depth > maxDepth:
		return nil, p.token.errorf("the type is nested more than %d deep", maxDepth)
	case p.token.kind == quoted && strings.TrimSpace(p.token.value) != "":
		return &Type{Verbatim: p.advance().value}, nil
	case p.token.kind != word:
		return nil, p.unexpected("a type")
	}
	name := p.advance()
	definition := Lookup(name.value)
	if definition == nil {
		return nil, name.unknown(nearestType(name.value, p.token.is("(")), "put it in single quotes to have it written as it stands",
			"unknown SQL type %q", name.value)
	}
	c := &call{parser: p, definition: definition, depth: depth, result: &Type{Name: definition.Name}}
	if definition.Family == Enumeration {
		c.result.Enum = &Enum{}
	}
	if p.token.is("(") {
		if err := c.parseArguments(); err != nil {
			return nil, err
		}
	}
	if err := c.finish(name); err != nil {
		return nil, err
	}
	return c.result, nil
}

func nearestType(name string, hasArguments bool) string {
	if habit, ok := habits[strings.ToLower(name)]; ok {
		if hasArguments {
			habit, _, _ = strings.Cut(habit, "(")
		}
		return habit
	}
	names := make([]string, len(Definitions))
	for i := range Definitions {
		names[i] = Definitions[i].Name
	}
	nearest, _ := spell.Nearest(name, names)
	return nearest
}
