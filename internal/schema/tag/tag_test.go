package tag_test

import (
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

const fieldType = "int"

// parse reads the tag of a field whose type is followed by literal, which may be empty.
func parse(orm schema.ORM, literal string) *tag.Tag {
	chunk := &source.Chunk{Text: strings.TrimSpace(fieldType + " " + literal)}
	var span source.Span
	if literal != "" {
		span = source.Span{Chunk: chunk, Start: len(fieldType) + 1, End: len(chunk.Text)}
	}
	return engine.Grammar(orm).Parse(source.Span{Chunk: chunk, End: len(fieldType)}, span, tag.OnColumn)
}

func apply(edit finding.Edit) string {
	text := edit.Span.Chunk.Text
	return strings.TrimPrefix(text[:edit.Span.Start]+edit.Text+text[edit.Span.End:], fieldType+" ")
}

func TestOptionsKnowTheirPlaceThroughEscapes(t *testing.T) {
	parsed := parse(schema.Mapped, `"json:\"a\" orm:\"comment:'\\u00e9;'; Unique \""`)
	comment, unique := parsed.Option("comment"), parsed.Option("unique")
	if comment.Value.S != "'é;'" || comment.Span.Text() != `comment:'\\u00e9;'` || unique.Span.Text() != "Unique" {
		t.Errorf("comment is %q at %q, and unique at %q", comment.Value.S, comment.Span.Text(), unique.Span.Text())
	}
}

func TestAdd(t *testing.T) {
	for _, test := range []struct {
		orm                   schema.ORM
		literal, option, want string
	}{
		{schema.Mapped, "", "unique", "`orm:\"unique\"`"},
		{schema.Mapped, "`json:\"a\"`", "unique", "`orm:\"unique\" json:\"a\"`"},
		{schema.GORM, "`gorm:\"index;\"`", "not null", "`gorm:\"index;not null\"`"},
		{schema.GORM, "`gorm:\"index\"`", "comment:\"`", "`gorm:\"index;comment:\\\"\\x60\"`"},
		{schema.GORM, `"json:\"a\""`, "index", `"gorm:\"index\" json:\"a\""`},
		{schema.Bun, "", "pk", "`bun:\",pk\"`"},
		{schema.Bun, "`bun:\"id\"`", "pk", "`bun:\"id,pk\"`"},
	} {
		if got := apply(parse(test.orm, test.literal).Add(test.option)); got != test.want {
			t.Errorf("%s with %s = %s, want %s", test.literal, test.option, got, test.want)
		}
	}
}

func TestRemove(t *testing.T) {
	for literal, want := range map[string]string{
		"`orm:\"unique\"`": "`orm:\"\"`", "`orm:\"unique; index\"`": "`orm:\"index\"`", "`orm:\"index ; unique;deferred\"`": "`orm:\"index ;deferred\"`",
	} {
		parsed := parse(schema.Mapped, literal)
		if got := apply(parsed.Remove(parsed.Option("unique"))); got != want {
			t.Errorf("%s without unique = %s, want %s", literal, got, want)
		}
	}
}

// FuzzParse holds the reading of a literal to reflect's, and every place to the literal.
func FuzzParse(f *testing.F) {
	f.Add(`orm:"type:Enum('a;b',name=c);primary_key" json:"x"`, true)
	f.Add(`gorm:"check:a \\; b;index:,where:x\\,y;;:" bun:"a,join:b=c,default:\"x,(\",unique:(g"`, false)
	f.Add("json:\"\\q\"\tbun: \"a\" orm:\"\\u00e9\\xff:'(\"", false)
	f.Fuzz(func(t *testing.T, text string, raw bool) {
		literal := strconv.Quote(text)
		if raw && strconv.CanBackquote(text) {
			literal = "`" + text + "`"
		}
		for _, orm := range []schema.ORM{schema.Mapped, schema.GORM, schema.Bun} {
			parsed := parse(orm, literal)
			if want, present := reflect.StructTag(text).Lookup(orm.String()); parsed.Present != present || parsed.Value.S != want {
				t.Fatalf("%s is %q, %v; reflect says %q, %v", orm, parsed.Value.S, parsed.Present, want, present)
			}
			var places []source.Span
			for _, option := range parsed.Options {
				places = append(places, option.Span, option.Key.Span(), option.Value.Span())
			}
			if parsed.Fault != nil {
				places = append(places, parsed.Fault.Span)
			}
			for _, place := range places {
				if place.Valid() && (place.Start > place.End || !parsed.Literal.Contains(place)) {
					t.Errorf("%s has a part at %d to %d", orm, place.Start, place.End)
				}
			}
		}
	})
}
