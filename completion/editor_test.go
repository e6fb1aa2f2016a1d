package completion_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/completion"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
)

const caret = "‸"

// An editor has one package's edited.go open, beside the models of testdata/models.txtar.
type editor struct {
	workspace    *engine.Workspace
	options      engine.Options
	path, header string
}

func open(t testing.TB, pkg string) *editor {
	files, _ := ormtest.Archive(t, "testdata/models.txtar")
	dir := ormtest.Module(t, files)
	return &editor{workspace: engine.Open(dir), path: filepath.Join(dir, pkg, "edited.go"), header: files[pkg+"/edited.go"]}
}

func (e *editor) snapshot(t testing.TB, text string) *engine.Snapshot {
	t.Helper()
	e.workspace.SetOverlay(e.path, text)
	snapshot, err := e.workspace.Snapshot(t.Context(), e.options)
	if err != nil {
		t.Fatal(err)
	}
	return snapshot
}

// An offer is what completion gave for a text.
type offer struct {
	text  string
	items []completion.Item
}

// complete asks at the caret of a file's whole text.
func (e *editor) complete(t testing.TB, marked string) offer {
	t.Helper()
	text := strings.Replace(marked, caret, "", 1)
	return offer{text, completion.At(e.path, text, strings.Index(marked, caret)).Items(e.snapshot(t, text))}
}

func (o offer) labels() []string {
	labels := make([]string, len(o.items))
	for i, item := range o.items {
		labels[i] = item.Label
	}
	return labels
}

func (o offer) item(t testing.TB, label string) completion.Item {
	t.Helper()
	i := slices.Index(o.labels(), label)
	if i < 0 {
		t.Fatalf("%q is not among %q", label, o.labels())
	}
	return o.items[i]
}

// accept returns the text once an item has been chosen.
func (o offer) accept(t testing.TB, label string) string {
	t.Helper()
	item, text := o.item(t, label), o.text
	for _, edit := range []completion.Edit{item.Edit, item.Import} {
		text = text[:edit.Start] + edit.Text + text[edit.End:]
	}
	return text
}

// A tagCase is a cursor in a struct, and what must be offered there. Lists are separated by " | ".
type tagCase struct {
	name   string
	fields string // of type User, with ~ for a backquote

	only, first, has, lacks string
	none                    bool
}

func (c tagCase) declaration() string {
	return "type User struct {\n\t" + strings.NewReplacer("~", "`", "\n", "\n\t").Replace(strings.TrimSuffix(c.fields, "\n")) + "\n}\n"
}

func (c tagCase) check(t *testing.T, labels []string) {
	t.Helper()
	list := func(s string) []string {
		return slices.DeleteFunc(strings.Split(s, " | "), func(s string) bool { return s == "" })
	}
	if (c.none || c.only != "") && !slices.Equal(labels, list(c.only)) {
		t.Errorf("got %q, want only %q", labels, list(c.only))
	}
	if first := list(c.first); !slices.Equal(labels[:min(len(first), len(labels))], first) {
		t.Errorf("got %q, want first %q", labels, first)
	}
	for _, label := range list(c.has) {
		if !slices.Contains(labels, label) {
			t.Errorf("%q is not among %q", label, labels)
		}
	}
	for _, label := range list(c.lacks) {
		if slices.Contains(labels, label) {
			t.Errorf("%q is among %q", label, labels)
		}
	}
}

// damages are the states in which a file is while its tag is being typed.
var damages = []struct {
	name  string
	apply func(text string) string
}{
	{"whole", func(text string) string { return text }},
	{"no closing quote", func(text string) string { return onCaretLine(text, "\"`", "`") }},
	{"unterminated", func(text string) string { return onCaretLine(text, "\"`", "") }},
	{"unclosed struct", func(text string) string { return strings.TrimSuffix(text, "}\n") }},
	{"broken function above", func(text string) string {
		return strings.Replace(text, "type User", "func broken() {\n\tif x := \"é; {\n\ntype User", 1)
	}},
	{"CRLF and BOM", func(text string) string { return "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n") }},
}

func onCaretLine(text, old, replacement string) string {
	before, after, _ := strings.Cut(text, caret)
	return before + caret + strings.Replace(after, old+"\n", replacement+"\n", 1)
}

// run checks that each case holds however the file is damaged.
func (e *editor) run(t *testing.T, cases []tagCase) {
	for _, c := range cases {
		for _, damage := range damages {
			t.Run(c.name+"/"+damage.name, func(t *testing.T) {
				c.check(t, e.complete(t, damage.apply(e.header+c.declaration())).labels())
			})
		}
	}
}
