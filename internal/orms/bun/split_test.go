package bun

import (
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

func textOf(value string) tag.Text {
	return tag.NewText(source.Span{Chunk: &source.Chunk{Text: value}, End: len(value)})
}

var splitCases = []struct {
	tag, name string
	options   []string // key or key=value
	fault     string   // the text that it covers
}{
	{tag: ""},
	{tag: "id", name: "id"},
	{tag: ",pk,,notnull,", options: []string{"pk", "notnull"}},
	{tag: "type:text,pk", options: []string{"type=text", "pk"}},
	{tag: "id, pk", name: "id", options: []string{" pk"}},
	{tag: "a,type:numeric(10,(2)),b", name: "a", options: []string{"type=numeric(10,(2))", "b"}},
	{tag: "decimal(10,2)", name: "decimal(10", options: []string{"2)"}},
	{tag: `default:f(")"),pk`, options: []string{`default=f(")")`, "pk"}},
	{tag: `default:'a,b'`, options: []string{"default='a", "b'"}},
	{tag: `default:now()::date`, options: []string{"default=now()::date"}},
	{tag: `"a,b",unique:"x,y"`, name: "a,b", options: []string{"unique=x,y"}},
	{tag: `default:"a\"b\\",pk`, options: []string{`default=a"b\`, "pk"}},
	{tag: `default:"a\b"`, options: []string{`default=a\b`}},
	{tag: `"a":b,pk`, name: "a", options: []string{"pk"}},
	{tag: ":x,pk", options: []string{"pk"}},
	{tag: "embed:", options: []string{"embed="}},
	{tag: `default:x"y"z`, options: []string{"default=y", "z"}, fault: `x"y"`},
	{tag: `pk,default:"open,notnull`, name: "pk", options: []string{"default="}, fault: `"open,notnull`},
	{tag: "type:char(2,pk", options: []string{"type=char(2,pk"}, fault: "(2,pk"},
}

func TestSplit(t *testing.T) {
	for _, c := range splitCases {
		options, fault := split(textOf(c.tag))
		var got []string
		for _, option := range options {
			if got = append(got, option.Key.S); option.HasValue {
				got[len(got)-1] += "=" + option.Value.S
			}
		}
		var covered string
		if fault != nil {
			covered = fault.Span.Text()
		}
		if name := leadingName(textOf(c.tag)).S; name != c.name || !slices.Equal(got, c.options) || covered != c.fault {
			t.Errorf("%s: got %q %q %q, want %q %q %q", c.tag, name, got, covered, c.name, c.options, c.fault)
		}
	}
}

func FuzzSplit(f *testing.F) {
	for _, c := range splitCases {
		f.Add(c.tag)
	}
	f.Fuzz(func(t *testing.T, value string) {
		text := textOf(value)
		options, fault := split(text)
		end := 0
		for _, option := range options {
			if option.Span.Start < end || !text.Span().Contains(option.Span) ||
				!option.Span.Contains(option.Key.Span()) || !option.Span.Contains(option.Value.Span()) {
				t.Fatalf("%q has the span %d:%d", option.Key.S, option.Span.Start, option.Span.End)
			}
			if !strings.Contains(value, `\`) && (option.Key.Span().Text() != option.Key.S || option.Value.Span().Text() != option.Value.S) {
				t.Fatalf("%q is not where it was written", option.Key.S)
			}
			end = option.Span.End
		}
		if fault != nil && !text.Span().Contains(fault.Span) {
			t.Fatalf("the fault has the span %d:%d", fault.Span.Start, fault.Span.End)
		}
		if again, fault := split(textOf("k:" + quoteValue(value) + ",pk")); fault != nil || len(again) != 2 || again[0].Value.S != value {
			t.Fatalf("%q does not survive as %s", value, quoteValue(value))
		}
		whole := &tag.Tag{Grammar: Grammar, Place: tag.OnColumn, Value: text, Options: options}
		cutLiteral(whole)
		wrongSeparator(whole)
		for _, option := range options {
			advise(option)
		}
	})
}
