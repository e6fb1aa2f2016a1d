package completion_test

import (
	"strings"
	"testing"

	"github.com/ormls/ormls/completion"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestOrdinaryCodeIsLeftToGopls(t *testing.T) {
	for _, marked := range []string{
		"package p\n\nfunc f() {\n‸\n}\n",
		"package p\n\nfunc f() { g(`gorm:\"‸\"`) }\n",
		"package p\n\nvar query = `\ntype T struct {\n\tA int `gorm:\"‸",
		"package p\n\ntype T struct {\n\t// A int `gorm:\"‸\"`\n}\n",
		"package p\n\n/*\n‸\n*/\n",
		"package p\n\ntype T struct {\n\tA in‸\n}\n",
		"package p\n\ntype T struct {\n\tA int `gorm:\"index\"`‸\n}\n",
		"package p\n\ntype T struct {\n\tA int `json:\"‸\" gorm:\"index\"`\n}\n",
		"package p\n\nvar x = y.‸\n",
	} {
		if completion.At("p.go", strings.Replace(marked, caret, "", 1), strings.Index(marked, caret)) != nil {
			t.Errorf("there is a cursor in\n%s", marked)
		}
	}
}

// FuzzEdits puts any text in a file, and checks the edits at the caret.
func FuzzEdits(f *testing.F) {
	files, _ := ormtest.Archive(f, "testdata/models.txtar")
	for _, pkg := range []string{"mapped", "gorm", "bun"} {
		text := files[pkg+"/models.go"]
		for offset := range len(text) {
			if strings.ContainsRune("\"`:;,.=(", rune(text[offset])) {
				f.Add(text, offset+1)
			}
		}
	}
	e := open(f, "mapped")
	f.Fuzz(func(t *testing.T, text string, offset int) {
		for _, item := range completion.At(e.path, text, offset).Items(e.snapshot(t, text)) {
			edit := item.Edit
			if edit.Start < 0 || edit.Start > offset || edit.End < offset || edit.End > len(text) || strings.Contains(text[edit.Start:edit.End], "\n") {
				t.Fatalf("%s replaces %d to %d with the cursor at %d", item.Label, edit.Start, edit.End, offset)
			}
		}
	})
}
