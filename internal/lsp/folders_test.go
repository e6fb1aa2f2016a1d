package lsp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

// twoModules holds a module in each of the directories one and two.
func twoModules(t *testing.T) string {
	dir := ormtest.Module(t, map[string]string{
		"go.mod":     "",
		"one/go.mod": "module one\n\ngo 1.26\n", "one/notes.go": misspelled,
		"two/go.mod": "module two\n\ngo 1.26\n", "two/memos.go": strings.Replace(misspelled, "Note ", "Memo ", 1),
	})
	must(t, os.Remove(filepath.Join(dir, "go.mod")))
	return dir
}

func TestFoldersComeAndGo(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, twoModules(t), lsptest.Options{Folders: []string{"one"}})
	change := func(added, removed []protocol.WorkspaceFolder) {
		c.Notify(protocol.MethodWorkspaceDidChangeWorkspaceFolders, object{"event": object{"added": added, "removed": removed}})
	}
	wantFindings(t, c, "one/notes.go"+typo)
	change(c.Folders("two"), c.Folders())
	wantFindings(t, c, "one/notes.go"+typo, "two/memos.go"+typo)
	wantText(t, preview(c, object{}).SQL, `"notes"`, `"memos"`)
	wantText(t, preview(c, object{"scope": "workspace", "textDocument": c.Document("two/memos.go")}).SQL, `!"notes"`, `"memos"`)
	change(c.Folders(), c.Folders("one"))
	wantFindings(t, c, "two/memos.go"+typo)

	c.Open("one/notes.go") // which brings its module back for as long as it is open
	wantFindings(t, c, "one/notes.go"+typo, "two/memos.go"+typo)
	c.Close("one/notes.go")
	wantFindings(t, c, "two/memos.go"+typo)
}

func TestModulesBelowAFolder(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, twoModules(t), lsptest.Options{})
	wantFindings(t, c, "one/notes.go"+typo, "two/memos.go"+typo)

	ormtest.Write(t, c.Path("go.work"), "go 1.26\n\nuse ./one\nuse ./two\n")
	c.Changed("go.work")
	wantFindings(t, c, "one/notes.go"+typo, "two/memos.go"+typo)
	wantText(t, preview(c, object{"scope": "workspace", "textDocument": c.Document("two/memos.go")}).SQL, `"notes"`, `"memos"`)

	must(t, os.Remove(c.Path("go.work")))
	must(t, os.RemoveAll(c.Path("one")))
	c.Changed("go.work", "one")
	wantFindings(t, c, "two/memos.go"+typo)
}

func TestModuleCacheIsLeftAlone(t *testing.T) {
	const cached = "go/pkg/mod/example.com/notes@v1.0.0/"
	dir := ormtest.Module(t, map[string]string{"go.mod": "module home\n", cached + "go.mod": "module notes\n", cached + "notes.go": misspelled})
	t.Setenv("GOMODCACHE", filepath.Join(dir, "go", "pkg", "mod"))
	c := lsptest.Start(t, dir, lsptest.Options{})
	wantFindings(t, c)
	c.Open(cached + "notes.go")
	askEverything(c, cached+"notes.go", 0)
	wantFindings(t, c)
}

func TestDirectoryWithNoModule(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	ormtest.Write(t, filepath.Join(dir, "notes.go"), misspelled)
	c := lsptest.Start(t, dir, lsptest.Options{})
	wantFindings(t, c, "notes.go"+typo)
	wantText(t, shown(t, c), "no go.mod")

	ormtest.Write(t, c.Path("go.mod"), "module notes\n")
	c.Changed("go.mod")
	wantFindings(t, c, "notes.go"+typo)
	wantList(t, "models", modelIDs(c), "notes.Note")
}

func TestFileOutsideAnyModuleOrFolder(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, t.TempDir(), lsptest.Options{Folders: []string{}})
	c.OpenText("notes.go", misspelled)
	wantFindings(t, c, "notes.go"+typo)
	wantText(t, hover(c, "notes.go", "Note struct").Contents.Value, `CREATE TABLE "notes"`)
	c.Close("notes.go")
	if all := c.AllDiagnostics(); len(all) > 0 {
		t.Errorf("left %v", all)
	}
}

func TestUntitledBuffer(t *testing.T) {
	t.Parallel()
	const name = "untitled:Untitled-1"
	c := startShop(t, lsptest.Options{})
	c.OpenText(name, strings.Replace(misspelled, "notes\n", "notes\n\nimport \"gorm.io/gorm\"\n\ntype Memo struct{ gorm.Model }\n", 1))
	wantFindings(t, c, name+typo)
	wantText(t, hover(c, name, "Memo").Contents.Value, `"deleted_at"`)
	askEverything(c, name, c.Offset(name, "uniqe"))
	applyFix(t, c, name, "uniqe", "unique")
	wantFindings(t, c)
	c.Close(name)
	wantText(t, preview(c, object{}).SQL, `!"memos"`)
}

func TestFileThatThePatternSkips(t *testing.T) {
	t.Parallel()
	files := map[string]string{"testdata/notes.go": misspelled, "notes.txt": misspelled}
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{})
	c.Open("testdata/notes.go")
	c.Notify(protocol.MethodTextDocumentDidOpen,
		object{"textDocument": object{"uri": c.URI("notes.txt"), "languageId": "text", "version": 1, "text": misspelled}})
	askEverything(c, "testdata/notes.go", c.Offset("testdata/notes.go", "uniqe"))
	wantSame(t, published(c), freshCheck(t, c.Dir))
}

func TestMissingDependencyIsNamedOnce(t *testing.T) {
	t.Parallel()
	text := strings.Replace(misspelled, "notes\n", "notes\n\nimport \"example.com/gone\"\n", 1)
	text = strings.Replace(text, "\n}", "\n\tPrice gone.Money\n}", 1)
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"go.mod": "module notes\n", "notes.go": text}), lsptest.Options{})
	wantText(t, strings.Join(findings(c), "\n"), "notes.go"+typo)
	wantText(t, hover(c, "notes.go", "Price").Contents.Value, "unknown")
	c.Replace("notes.go", "uniqe", "unique")
	c.Save("notes.go")
	if c.Sync(); strings.Count(shown(t, c), "cannot load example.com/gone") != 1 {
		t.Errorf("shown:\n%s", shown(t, c))
	}
}

func TestProgressOfTheFirstLoad(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, twoModules(t), lsptest.Options{})
	var kinds []string
	c.Eventually("the end of the progress", func() bool {
		kinds = nil
		for _, params := range received[struct{ Value struct{ Kind string } }](t, c, protocol.MethodProgress) {
			kinds = append(kinds, params.Value.Kind)
		}
		return len(kinds) > 0 && kinds[len(kinds)-1] == "end"
	})
	wantList(t, "progress", kinds, "begin", "report", "end")

	c = lsptest.Start(t, c.Dir, lsptest.Options{Capabilities: "{}"})
	if c.Sync(); len(c.Received(protocol.MethodWindowWorkDoneProgressCreate)) > 0 {
		t.Error("a client that cannot show progress was asked to")
	}
}
