package lsp_test

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func titles(actions []protocol.CodeAction) []string {
	var list []string
	for _, action := range actions {
		list = append(list, action.Title)
	}
	return list
}

func actionsAt(c *lsptest.Client, name, at string, only ...string) []protocol.CodeAction {
	offset := c.Offset(name, at)
	return codeActions(c, name, c.Range(name, offset, offset), only...)
}

// applyFix applies the first quick fix at a place whose title holds some text.
func applyFix(t *testing.T, c *lsptest.Client, name, at, title string) {
	t.Helper()
	actions := actionsAt(c, name, at, "quickfix")
	i := slices.IndexFunc(actions, func(action protocol.CodeAction) bool { return strings.Contains(action.Title, title) })
	if i < 0 {
		t.Fatalf("no fix %q among %q, for %q", title, titles(actions), findings(c))
	}
	c.Apply(actions[i].Edit)
}

// An edit replaces the first occurrence of some text in a file.
type edit struct{ file, old, text string }

func TestWhichActionsAreOffered(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"notes.go": misspelled}), lsptest.Options{})
	all := actionsAt(c, "notes.go", "uniqe")
	if len(all) != 3 || all[0].IsPreferred == nil || all[1].IsPreferred != nil || len(all[0].Diagnostics) != 1 {
		t.Fatalf("got %+v", all)
	}
	names := titles(all)
	wantList(t, "after the fix", names[1:], "Ignore this unknown-option finding", "Preview SQL")
	wantList(t, "elsewhere on the line", titles(actionsAt(c, "notes.go", "ID uint")), names...)
	wantList(t, "only fixes", titles(actionsAt(c, "notes.go", "uniqe", "quickfix")), names[:2]...)
	wantList(t, "only source actions", titles(actionsAt(c, "notes.go", "uniqe", "source")), "Preview SQL")
	wantList(t, "what editors run on save", titles(actionsAt(c, "notes.go", "uniqe", "source.organizeImports", "source.fixAll")))
	wantList(t, "outside models", titles(actionsAt(c, "notes.go", "package")))
}
