package fix

import (
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// layOut makes a file whose only chunk is its last declaration, which starts with "type T".
func layOut(text string, editable bool) (files *source.Files, span func(string) source.Span) {
	start := strings.Index(text, "type T")
	chunk := &source.Chunk{Path: "/a.go", Text: strings.TrimRight(text[start:], "\r\n")}
	layout := &source.Layout{File: source.NewFile(chunk.Path, text), Chunks: []*source.Chunk{chunk}, Offsets: []int{start}, Editable: editable}
	return source.NewFiles(map[string]*source.Layout{chunk.Path: layout}), func(word string) source.Span {
		at := strings.Index(chunk.Text, word)
		return source.Span{Chunk: chunk, Start: at, End: at + len(word)}
	}
}

func TestApplyManagesImports(t *testing.T) {
	const orm = `"github.com/ormls/ormls/orm"`
	for name, c := range map[string]struct{ before, old, after, new string }{
		"first import":     {"", "int", "import \"time\"\n\n", "time.Time"},
		"beside a library": {"import " + orm + "\n\nvar _ orm.Base\n\n", "int", "import (\n\t\"time\"\n\n\t" + orm + "\n)\n\nvar _ orm.Base\n\n", "time.Time"},
		"sorted":           {"import (\n\t_ \"os\"\n\t_ \"unsafe\"\n)\n\n", "int", "import (\n\t_ \"os\"\n\t\"time\"\n\t_ \"unsafe\"\n)\n\n", "time.Time"},
		"renamed":          {"import clock \"time\"\n\n", "clock.Month", "import clock \"time\"\n\n", "clock.Time"},
		"dot":              {"import . \"time\"\n\n", "Month", "import . \"time\"\n\n", "Time"},
		"name taken":       {"var time int\n\n", "int", "import time2 \"time\"\n\nvar time int\n\n", "time2.Time"},
		"last use goes":    {"import \"os\"\n\n", "os.File", "import (\n\t\"time\"\n)\n\n", "time.Time"},
	} {
		file := func(head, fieldType string) string {
			return "package p\n\n" + head + "type T struct {\n\tA " + fieldType + "\n}\n"
		}
		for _, encode := range []func(string) string{
			func(text string) string { return text },
			func(text string) string { return source.BOM + strings.ReplaceAll(text, "\n", "\r\n") },
		} {
			files, span := layOut(encode(file(c.before, c.old)), true)
			changes, err := Apply(finding.Fix{Edits: []finding.Edit{Named("time", "Time").At(span(c.old))}}, files)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if got, want := changes[0].Result(), encode(file(c.after, c.new)); got != want {
				t.Errorf("%s: got %q, want %q", name, got, want)
			}
		}
	}
}

func TestApplyFormatsOnlyWhatItTouches(t *testing.T) {
	files, span := layOut("package p\nvar  x=1\ntype T struct {\n\tA int // a\n\tB int // b\n}\n", true)
	changes, err := Apply(finding.Fix{Edits: []finding.Edit{{Span: span("int"), Text: "string"}}}, files)
	if want := "package p\nvar  x=1\ntype T struct {\n\tA string // a\n\tB int    // b\n}\n"; err != nil || changes[0].Result() != want {
		t.Errorf("got %v, %v", changes, err)
	}
}

func TestApplyRefuses(t *testing.T) {
	const text = "package p\n\ntype T struct{ A int }\n"
	files, span := layOut(text, true)
	generated, inGenerated := layOut(text, false)
	for want, c := range map[string]struct {
		files *source.Files
		spans []source.Span
	}{
		"generated":   {generated, []source.Span{inGenerated("int")}},
		"has changed": {files, []source.Span{inGenerated("int")}},
		"overlap":     {files, []source.Span{span("A int"), span("int")}},
	} {
		var fix finding.Fix
		for _, s := range c.spans {
			fix.Edits = append(fix.Edits, finding.Edit{Span: s, Text: "bool"})
		}
		if _, err := Apply(fix, c.files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSafeLeavesOverlapsAndChoices(t *testing.T) {
	files, span := layOut("package p\n\ntype T struct{ A, B int }\n", true)
	var f finding.Finding
	findings := []finding.Located{
		{Finding: f.WithFix("a choice", finding.Edit{Span: span("B")}).WithSafeFix("first", finding.Edit{Span: span("int"), Text: "bool"})},
		{Finding: f.WithSafeFix("overlaps", finding.Edit{Span: span("B int")})},
		{Finding: f.WithFix("only a choice", finding.Edit{Span: span("A")})},
	}
	if all, mended := Safe(findings, files); mended != 1 || len(all.Edits) != 1 || all.Edits[0].Text != "bool" {
		t.Errorf("mends %d with %v", mended, all.Edits)
	}
}
