package chain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A Template is SQL with the arguments that fill its placeholders.
type Template struct {
	Text   calls.Text
	Args   []*calls.Value
	Spread bool // more arguments may follow Args
}

// NewTemplate returns the template of a string and the arguments after it.
func NewTemplate(text *calls.Value, args []*calls.Value, spread bool) Template {
	t := Template{Text: TextOf(text), Args: args}
	if last := len(args) - 1; spread && last >= 0 {
		t.Args, t.Spread = slices.Clone(args[:last]), true
		if list := args[last]; list.Kind == calls.List && !list.Changed {
			for _, entry := range list.Entries {
				if entry.Possible {
					return t
				}
				t.Args = append(t.Args, entry.Value)
			}
			t.Spread = false
		}
	}
	return t
}

// A Placeholder is a part of a template that the ORM replaces.
type Placeholder struct {
	Start, End int
	Index      int    // of its argument; -1 when it has a name
	Name       string // without its sign
	Numbered   bool
}

// Arg returns the argument of a placeholder, or nil. After a hole, which may have placeholders of its
// own, only a number tells it.
func (t Template) Arg(p Placeholder) *calls.Value {
	if p.Index < 0 || p.Index >= len(t.Args) || !p.Numbered && HasHole(Plain(t.Text.S[:p.Start])) {
		return nil
	}
	return t.Args[p.Index]
}

// Fill returns the text with what replace gives for each placeholder.
func (t Template) Fill(placeholders []Placeholder, replace func(Placeholder) calls.Text) calls.Text {
	if len(placeholders) == 0 {
		return t.Text
	}
	texts, at := make([]calls.Text, 0, 2*len(placeholders)+1), 0
	for _, p := range placeholders {
		texts, at = append(texts, t.Text.Slice(at, p.Start), replace(p)), p.End
	}
	return Join(append(texts, t.Text.Slice(at, len(t.Text.S)))...)
}

// SpanOf returns where a placeholder was written.
func (t Template) SpanOf(p Placeholder) source.Span {
	span, _ := t.Text.Span(p.Start, p.End)
	return span
}

// A Standing is what SQL makes of a question mark.
type Standing uint8

// The standings.
const (
	AsValue    Standing = iota
	AsOperator          // one of PostgreSQL's on JSON
	InString
	InBody    // between dollar quotes, which mostly hold code
	InComment // or in a quoted name
)

// StandingOf returns what SQL makes of the question mark at an offset, and the index of its token.
func StandingOf(tokens []sqltext.Token, offset int) (Standing, int) {
	i := slices.IndexFunc(tokens, func(t sqltext.Token) bool { return t.End > offset })
	switch {
	case i < 0 || tokens[i].Start > offset || tokens[i].Kind == sqltext.Quoted:
		return InComment, i
	case tokens[i].Kind == sqltext.String && tokens[i].Text[0] == '$':
		return InBody, i
	case tokens[i].Kind == sqltext.String:
		return InString, i
	case i == 0 || i+1 == len(tokens):
		return AsValue, i
	}
	before, after := tokens[i-1], tokens[i+1]
	follows := before.Kind != sqltext.Symbol || before.Is(")") || before.Is("@")
	if follows && (after.Kind == sqltext.String || after.Text == "?" || (after.Is("|") || after.Is("&")) && after.Start == offset+1) {
		return AsOperator, i
	}
	return AsValue, i
}

// Countable reports whether all the placeholders and all the arguments of a template are known.
func (b *Builder) Countable(t Template) bool {
	return !t.Spread && !b.Either && !HasHole(t.Text) && !strings.Contains(t.Text.S, `\'`)
}

// CheckMissing reports the first placeholder that has no argument, and whether there is one.
func (b *Builder) CheckMissing(t Template, placeholders []Placeholder, tokens []sqltext.Token) bool {
	for _, p := range placeholders {
		if p.Index < len(t.Args) {
			continue
		}
		if standing, _ := StandingOf(tokens, p.Start); standing == AsValue {
			b.Report(finding.Errorf(finding.QueryArguments, t.SpanOf(p), "this placeholder has no argument, as the call has %s, "+
				"so the database rejects the query; pass a value for it", Count(len(t.Args), "argument")))
			return true
		}
	}
	return false
}

// IsScalar reports whether a value is a string, a number or a truth value, and so no piece of SQL.
func IsScalar(v *calls.Value) bool {
	return v.Kind == calls.Constant || v.Kind == calls.Concat || v.Type != nil && v.Type.Kind == code.Basic
}

// Count returns "no argument", "1 argument" or "2 arguments".
func Count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
