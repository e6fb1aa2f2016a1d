package mapped

import (
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

func TestSnakeCase(t *testing.T) {
	for name, want := range map[string]string{
		"ID": "id", "UserID": "user_id", "HTTPStatus": "http_status", "X1": "x1", "Line2Text": "line2_text",
		"TagIDs": "tag_ids", "Old_Name": "old_name", "ÉtatCivil": "état_civil",
	} {
		if got := SnakeCase(name); got != want {
			t.Errorf("SnakeCase(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestSplit(t *testing.T) {
	for value, want := range map[string][]string{
		" unique ; ; type : Numeric(4,2) ": {"unique=", "type=Numeric(4,2)"},
		"comment:'a;b''c';check:f(a;b)":    {"comment='a;b''c'", "check=f(a;b)"},
		"server_default:'1'::int":          {"server_default='1'::int"},
		"type:String(10;unique":            {"type=String(10;unique", "fault"},
		"comment:it's;unique":              {"comment=it's;unique", "fault"},
		":x":                               {"=x", "fault"},
	} {
		options, fault := split(tag.Plain(value))
		var got []string
		for _, option := range options {
			got = append(got, option.Key.S+"="+option.Value.S)
		}
		if fault != nil {
			got = append(got, "fault")
		}
		if !slices.Equal(got, want) {
			t.Errorf("split(%q) = %q, want %q", value, got, want)
		}
	}
}

// FuzzSyntax checks that every part of a tag knows its place, and that any name survives quoting.
func FuzzSyntax(f *testing.F) {
	for _, seed := range []string{"a;b:c", "type:Enum('a;','b''',name=x",
		"foreign_key:'s.x'.t.'c'", "type:String(1),unique", "fields:A desc,,B", ");(", "'"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, value string) {
		text := tag.NewText(source.Span{Chunk: &source.Chunk{Text: value}, End: len(value)})
		parsed := &tag.Tag{Grammar: Grammar, Present: true, Value: text}
		parsed.Options, parsed.Fault = split(text)
		parsed.MoveTo(tag.OnColumn)
		for _, option := range parsed.Options {
			for _, part := range slices.Concat([]tag.Text{option.Key, option.Value}, List(option.Value), Path(option.Value)) {
				if part, _ = cutDirection(part); part.Span().Text() != part.S || !strings.Contains(option.Span.Text(), nameSpan(part).Text()) {
					t.Errorf("%q is not at its place", part.S)
				}
			}
		}
		for _, mistake := range checkTypeOptions(parsed) {
			if !text.Span().Contains(mistake.Span) {
				t.Errorf("%s is outside the tag", mistake.Message)
			}
		}
		options, fault := split(tag.Plain("column:" + Quote(value) + ";unique"))
		if fault != nil || len(options) != 2 || len(List(options[0].Value)) != 1 || Unquote(options[0].Value.S) != value {
			t.Errorf("%q does not survive as %s", value, Quote(value))
		}
	})
}
