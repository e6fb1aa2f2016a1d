package calls_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/orms/calls"
)

// A workspace is a module whose go.mod requires nothing, so the source of no ORM is at hand.
type workspace struct {
	*loader.Loader
	set *calls.Set
}

func open(t *testing.T, archive *txtar.Archive) *workspace {
	t.Helper()
	root := t.TempDir()
	files, err := txtar.FS(archive)
	if err == nil {
		err = os.CopyFS(root, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	w, reader := &workspace{Loader: loader.New(root)}, calls.NewReader()
	w.ReadBodies(func(from code.Source) []*code.Type {
		w.set = reader.Read(from)
		return w.set.Types()
	})
	return w
}

func (w *workspace) read(t *testing.T) *calls.Set {
	t.Helper()
	if _, err := w.Load(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	return w.set
}

var (
	origins = []string{"fresh", "stored", "passed", "foreign"}
	verbs   = []string{"-", "select", "insert", "update", "delete", "save", "raw", "associate", "create", "alter", "register"}
	roles   = []string{"", "scanned", "queried", "written", "registered", "created"}
)

// describe spells a use as origin, verb, model and steps. "?" marks a possible step, and "!" one after the query.
func describe(u *calls.Use) string {
	words := []string{origins[u.Origin], verbs[u.Verb]}
	if u.Lost {
		words[0] += "+lost"
	}
	if u.Model != nil {
		words = append(words, u.Model.Type.String())
	}
	for _, step := range u.Steps {
		word := step.Method + "(" + spellAll(step.Args, ", ") + ")"
		if !step.Certain() {
			word += "?"
		}
		if step.After {
			word += "!"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func spellAll(values []*calls.Value, separator string) string {
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = spell(v)
	}
	return strings.Join(words, separator)
}

func spell(v *calls.Value) string {
	word := "_"
	switch v.Kind {
	case calls.Constant:
		word = v.Const.ExactString()
	case calls.Nil:
		word = "nil"
	case calls.Zero:
		word = "zero"
	case calls.Struct, calls.Map, calls.List:
		var entries []string
		for _, entry := range v.Entries {
			key := entry.Name
			if entry.Key != nil {
				key = spell(entry.Key)
			}
			entries = append(entries, strings.TrimPrefix(key+":"+spell(entry.Value), ":")+map[bool]string{true: "?"}[entry.Possible])
		}
		word = "{" + strings.Join(entries, " ") + "}"
	case calls.Concat:
		word = spellAll(v.Parts, "+")
	case calls.OneOf:
		word = spellAll(v.Parts, "|")
	case calls.Result:
		word = v.Name + "(" + spellAll(v.Parts, ", ") + ")"
	case calls.Field, calls.Parameter, calls.Global:
		word = v.Name
	case calls.Query, calls.Function:
		if word = "func"; v.Use != nil {
			word = "[" + describe(v.Use) + "]"
		}
	}
	if v.Receiver != nil {
		word = spell(v.Receiver) + "." + word
	}
	return word + map[bool]string{true: "~"}[v.Changed] + map[bool]string{true: "✓"}[v.Tested]
}

var expectation = regexp.MustCompile(`(?m)// ((?:use|evidence): .*)$`)

// TestCases compares the uses of each case with its "// use:" comments, and if it has any "// evidence:"
// comments, the evidence with those.
func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var got, want []string
			for _, match := range expectation.FindAllStringSubmatch(string(txtar.Format(archive)), -1) {
				want = append(want, match[1])
			}
			set := open(t, archive).read(t)
			if strings.HasPrefix(want[0], "evidence") {
				for _, e := range set.Evidence {
					got = append(got, fmt.Sprintf("evidence: %s %s", roles[e.Role], e.Type))
				}
			} else {
				for _, body := range set.Functions {
					for _, u := range body.Uses {
						got = append(got, "use: "+describe(u))
					}
				}
			}
			for _, line := range want {
				if i := slices.Index(got, line); i >= 0 {
					got = slices.Delete(got, i, i+1)
				} else {
					t.Errorf("missing %s", line)
				}
			}
			for _, line := range got {
				t.Errorf("extra   %s", line)
			}
		})
	}
}

const shop = `package app

import "gorm.io/gorm"

const live = "deleted_at IS NULL"

type Order struct{ ID uint }

func Paid(db *gorm.DB) { db.Where("paid").Find(&[]Order{}) }

func Live(db *gorm.DB) { db.Where(live + " AND\tid > 0").Find(&[]Order{}) }
`

func openShop(t *testing.T) (w *workspace, edit func(before, after string) *calls.Set) {
	t.Helper()
	w = open(t, &txtar.Archive{Files: []txtar.File{{Name: "shop.go", Data: []byte(shop)}, {Name: "go.mod", Data: []byte("module app\n")}}})
	return w, func(before, after string) *calls.Set {
		w.SetOverlay(filepath.Join(w.Dir(), "shop.go"), strings.Replace(shop, before, after, 1))
		return w.read(t)
	}
}

func TestEditRedoesOnlyWhatRestsOnIt(t *testing.T) {
	w, edit := openShop(t)
	first := w.read(t)
	if edit("type Order", "\n\ntype Order") != first {
		t.Error("an edit between declarations gave a new set")
	}
	second := edit(`"paid"`, `"paid_at"`)
	if second.Functions[0] == first.Functions[0] || second.Functions[1] != first.Functions[1] || !second.SameModels(first) {
		t.Error("an edit in a body must redo that function, and neither the other nor the models")
	}
	if got := describe(edit("deleted_at", "gone_at").Functions[1].Uses[0]); !strings.Contains(got, "gone_at") {
		t.Errorf("after its constant changed, the use is %s", got)
	}
	if edit(`Where("paid").Find`, "Create").SameModels(first) {
		t.Error("a model that is now written is told the same")
	}
}

func TestTextKnowsItsPlaces(t *testing.T) {
	w, _ := openShop(t)
	text := w.read(t).Functions[1].Uses[0].Steps[0].Args[0].Text
	for _, word := range []string{"deleted_at", "id"} {
		at := strings.Index(text.S, word)
		span, whole := text.Span(at, at+len(word))
		if offset, ok := text.Offset(span); span.Text() != word || !whole || !ok || offset != at {
			t.Errorf("%s at %d is placed on %q, which leads back to %d", word, at, span.Text(), offset)
		}
	}
}

func TestEveryPrefixOfAFunctionIsRead(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/gorm.txtar")
	if err != nil {
		t.Fatal(err)
	}
	w, text := open(t, archive), string(archive.Files[0].Data)
	for end := strings.Index(text, "func "); end < len(text); end += 3 {
		w.SetOverlay(filepath.Join(w.Dir(), archive.Files[0].Name), text[:end])
		if set := w.read(t); len(set.Functions) == 0 && strings.Count(text[:end], "// use:") > 1 {
			t.Fatalf("no use is left in\n%s", text[:end])
		}
	}
}
