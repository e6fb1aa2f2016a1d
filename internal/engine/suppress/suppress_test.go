package suppress

import (
	"go/format"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

func read(text string) (*Comments, *source.File, *source.Files) {
	file := source.NewFile("/a.go", text)
	files := source.NewFiles(map[string]*source.Layout{file.Path: source.NewLayout(file, true)})
	return Read(files), file, files
}

func at(file *source.File, word string) source.Location {
	start := strings.Index(file.Text, word)
	return source.Location{File: file, Start: start, End: start + len(word)}
}

// In each text, a finding of code x is suppressed at the word in and not at the word out.
func TestReach(t *testing.T) {
	for name, text := range map[string]string{
		"own line":           "type T struct {\nin T //ormls:ignore x\nout T\n}",
		"line above":         "type T struct {\n//ormls:ignore x why\nin T\nout T\n}",
		"above comments":     "type T struct {\n//ormls:ignore x\n// more\nin T\nout T\n}",
		"stacked":            "type T struct {\n//ormls:ignore x\n//ormls:ignore y\nin T\nout T\n}",
		"after a comment":    "type T struct {\nin T // text //ormls:ignore x\nout T\n}",
		"second code":        "type T struct {\nin T //ormls:ignore y, x why\nout T //ormls:ignore y x\n}",
		"above a type":       "//ormls:ignore x\ntype T struct {\nA T //ormls:ignore y\nin T\n}\ntype out T",
		"on a type":          "type T struct { //ormls:ignore x\nA struct{ B T }\nin T\n}\nvar out T",
		"in a group":         "type (\n//ormls:ignore x\nT struct {\nin T\n}\nout T\n)",
		"a whole group":      "//ormls:ignore x\ntype (\nT T\nin T\n)\ntype out T",
		"local type":         "func f() {\n//ormls:ignore x\ntype T struct {\nin T\n}\nout()\n}",
		"raw string":         "type T struct {\n//ormls:ignore x\nA T `a\nin`\nout T\n}",
		"blank line":         "//ormls:ignore x\n\ntype out T\ntype in T //ormls:ignore x",
		"inside a string":    "var out = `//ormls:ignore x`\nvar in T //ormls:ignore x",
		"example in a doc":   "//\t//ormls:ignore x\nvar out T\nvar in T //ormls:ignore x",
		"another directive":  "var out T //ormls:ignored x\nvar in T //ormls:ignore x",
		"BOM and CRLF":       source.BOM + "//ormls:ignore x\r\ntype T struct {\r\nin T\r\n}\r\nvar out T\r\n",
		"code does not scan": "type T struct {\nA T \"\n//ormls:ignore x\nin T\nout T\n}}}",
	} {
		comments, file, _ := read(text)
		if !comments.Suppress("x", at(file, "in")) || comments.Suppress("x", at(file, "out")) || comments.Suppress("z", at(file, "in")) {
			t.Errorf("%s: wrong reach in %q", name, text)
		}
	}
}

func TestUnusedCommentsAreRemovedCleanly(t *testing.T) {
	for before, want := range map[string]string{
		"package p\n\n//ormls:ignore stale why\nvar v int\n":           "package p\n\nvar v int\n",
		"package p\r\n\r\n//ormls:ignore stale\r\nvar v  int\r\n":      "package p\r\n\r\nvar v  int\r\n",
		"package p\n\nvar v int // text //ormls:ignore stale\n":        "package p\n\nvar v int // text\n",
		"package p\n\nvar v int //ormls:ignore stale,used why\n":       "package p\n\nvar v int //ormls:ignore used why\n",
		"package p\n\nvar v int //ormls:ignore used,stale why\n":       "package p\n\nvar v int //ormls:ignore used why\n",
		"package p\n\nvar v int //ormls:ignore\n":                      "package p\n\nvar v int\n",
		source.BOM + "package p\n\nvar v int //ormls:ignore stale why": source.BOM + "package p\n\nvar v int",
	} {
		comments, file, files := read(before)
		comments.Suppress("used", at(file, "var"))
		var got []string
		for f := range comments.Unused(func() []string { return []string{"stale", "used"} }, func(finding.Code, source.Location) bool { return true }) {
			changes, err := fix.Apply(f.Fixes[0], files)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, changes[0].Result())
		}
		if len(got) != 1 || got[0] != want {
			t.Errorf("%q becomes %q, want %q", before, got, want)
		}
	}
}

func TestEditSuppressesItsFinding(t *testing.T) {
	for _, text := range []string{
		"package p\n\ntype T struct {\n\there int\n}\n",
		"package p\n\ntype T struct {\n\there int //ormls:ignore y why\n}\n",
		"package p\n\ntype T struct {\n\tEmployee `a`\n\there     map[string]string\n\tB        int `b`\n}\n",
		"package p\n\n// T is documented.\ntype here struct{}\n",
		"package p\n\ntype T struct {\n\tA int `a\nhere`\n}\n",
	} {
		_, file, _ := read(text)
		change, ok := Edit(finding.Located{Finding: finding.Finding{Code: "x"}, At: at(file, "here")})
		if !ok {
			t.Fatalf("no edit for %q", text)
		}
		comments, edited, _ := read(change.Result())
		if pretty, _ := format.Source([]byte(edited.Text)); !comments.Suppress("x", at(edited, "here")) || string(pretty) != edited.Text {
			t.Errorf("not suppressed, or not formatted:\n%s", edited.Text)
		}
	}
}
