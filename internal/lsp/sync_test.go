package lsp_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp"
	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source"
)

const (
	startDate = "\tStartDate orm.Mapped[*string]\n"
	conflict  = internFile + " column-conflict StartDate"

	// misspelled is a file with one finding and no imports.
	misspelled = "package notes\n\ntype Note struct {\n\tID uint `gorm:\"primaryKey;uniqe\"`\n}\n"
	typo       = " unknown-option uniqe"
)

type publication struct {
	URI         string
	Version     int
	Diagnostics []struct{ Message string }
}

func publications(t *testing.T, c *lsptest.Client) []publication {
	t.Helper()
	c.Sync()
	return received[publication](t, c, protocol.MethodTextDocumentPublishDiagnostics)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestUnsavedSiblingsConflict(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	wantFindings(t, c)
	c.Replace(employeeFile, "\tBudget ", startDate+"\tBudget ")
	wantFindings(t, c)
	c.Replace(internFile, "\tSchool ", startDate+"\tSchool ")
	wantFindings(t, c, conflict)

	d := c.Diagnostics(internFile)[0]
	wantText(t, string(d.Message.(protocol.String)), "start_date", "use_existing_column")
	wantText(t, string(d.CodeDescription.Href), "#column-conflict")
	first := d.RelatedInformation[0].Location
	if d.Severity != protocol.DiagnosticSeverityError || c.Name(first.URI) != employeeFile || c.Covered(employeeFile, first.Range) != "StartDate" {
		t.Errorf("got %+v", d)
	}

	c.Edit(employeeFile, 0, 0, "// A line above.\n")
	if moved := c.Diagnostics(internFile)[0].RelatedInformation[0].Location; moved.Range.Start.Line != first.Range.Start.Line+1 {
		t.Errorf("the related place went from %v to %v", first.Range, moved.Range)
	}
	c.Close(employeeFile)
	wantFindings(t, c)
}

func TestFindingsFollowEditsInOtherFiles(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	c.Replace(baseFile, "table:department", "table:division")
	wantText(t, strings.Join(findings(c), "\n"), employeeFile+" foreign-key-target")
	c.Replace(baseFile, "table:division", "table:department")
	wantFindings(t, c)
}

func TestOnlyChangesArePublished(t *testing.T) {
	t.Parallel()
	files := shopFiles(t)
	files["notes/notes.go"] = misspelled
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{InitializationOptions: object{"clientCommands": true}})
	c.Open(employeeFile)
	before, changes := len(publications(t, c)), len(c.Received("ormls/didChangeModels"))

	c.Replace(employeeFile, `"hello"`, `"good day"`)
	if c.Sync(); len(c.Received("ormls/didChangeModels")) != changes {
		t.Error("an edit in a function changed the models")
	}
	c.Replace(employeeFile, "Budget", "Allowance")
	if after := publications(t, c); len(after) != before {
		t.Errorf("edits that changed no finding published %v", after[before:])
	}
	if len(c.Received("ormls/didChangeModels")) != changes+1 {
		t.Error("a renamed field did not change the models")
	}
}

func TestOverwrittenFindingIsPublishedAgain(t *testing.T) {
	t.Parallel()
	c := startNotes(t, lsptest.Options{})
	c.Open("notes.go")
	before := len(publications(t, c))
	c.Replace("notes.go", "package notes", "package notes")
	c.Sync()
	c.Replace("notes.go", "uniqe", "uniqe")
	if all := publications(t, c)[before:]; len(all) != 1 || all[0].Version != 3 || len(all[0].Diagnostics) != 1 {
		t.Errorf("published %+v", all)
	}
}

func TestChangesOnDisk(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]lsptest.Options{
		"the client watches":      {},
		"the client cannot":       {Capabilities: "{}"},
		"the client only says so": {Name: "helix"},
		"the client refuses":      {Refuse: protocol.MethodClientRegisterCapability},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := lsptest.Start(t, ormtest.Module(t, map[string]string{"main.go": "package main\n"}), options)
			after := func(changed []string, file string) {
				t.Helper()
				if name == "the client watches" {
					c.Changed(changed...)
				}
				c.Eventually("a finding in just "+file, func() bool {
					all := c.AllDiagnostics()
					return file == "" && len(all) == 0 || len(all) == 1 && len(all[file]) == 1
				})
			}
			wantFindings(t, c)
			ormtest.Write(t, c.Path("a/b/notes.go"), misspelled)
			after([]string{"a/b/notes.go"}, "a/b/notes.go")
			must(t, os.Rename(c.Path("a/b/notes.go"), c.Path("a/b/memos.go")))
			after([]string{"a/b/notes.go", "a/b/memos.go"}, "a/b/memos.go")
			must(t, os.Rename(c.Path("a"), c.Path("c")))
			after([]string{"a", "c"}, "c/b/memos.go")
			ormtest.Write(t, c.Path("c/b/memos.go"), strings.Replace(misspelled, ";uniqe", "", 1))
			after([]string{"c/b/memos.go"}, "")
			ormtest.Write(t, c.Path("c/b/memos.go"), misspelled)
			after([]string{"c/b/memos.go"}, "c/b/memos.go")
			must(t, os.RemoveAll(c.Path("c")))
			after([]string{"c"}, "")
		})
	}
}

func TestBufferWinsOverDisk(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"notes.go": misspelled}), lsptest.Options{})
	c.Replace("notes.go", "uniqe", "unique")
	ormtest.Write(t, c.Path("notes.go"), "\n\n"+misspelled)
	c.Changed("notes.go")
	wantFindings(t, c)
	c.Close("notes.go")
	wantFindings(t, c, "notes.go"+typo)
}

func TestSeveralChangesInOneMessage(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"notes.go": "package notes\n"}), lsptest.Options{})
	c.Open("notes.go")
	at := func(line, from, to int) object {
		return object{"start": object{"line": line, "character": from}, "end": object{"line": line, "character": to}}
	}
	change := func(version int, changes ...object) {
		c.Notify(protocol.MethodTextDocumentDidChange, object{"textDocument": object{"uri": c.URI("notes.go"), "version": version}, "contentChanges": changes})
	}
	change(5,
		object{"text": misspelled},
		object{"range": at(3, 1, 3), "text": "/*😀*/ID"},
		object{"range": at(3, 7, 9), "text": "Key"}, // the face counts as two
		object{"range": at(99, 0, 99), "text": "// past the end\n"},
	)
	change(4, object{"text": ""}) // out of order
	wantText(t, preview(c, object{"textDocument": c.Document("notes.go")}).SQL, `"key" bigserial`)
	if all := publications(t, c); all[len(all)-1].Version != 5 {
		t.Errorf("published %+v", all)
	}
}

func TestEncodingsAndPathsChangeNothing(t *testing.T) {
	t.Parallel()
	const name = "my notes @ café/100% naïve #1.go"
	text := strings.Replace(misspelled, `gorm:"`, `json:"é😀" gorm:"comment:日本;`, 1)
	for variant, text := range map[string]string{
		"plain":    text,
		"CRLF":     strings.ReplaceAll(text, "\n", "\r\n"),
		"BOM":      source.BOM + text,
		"one line": source.BOM + strings.NewReplacer("\n\n", "; ", "{\n", "{", "\n}", "}").Replace(text),
	} {
		t.Run(variant, func(t *testing.T) {
			t.Parallel()
			root := ormtest.Module(t, map[string]string{"go.mod": "module outer\n", "é work/go.mod": "module app\n", "é work/" + name: text})
			c := lsptest.Start(t, filepath.Join(root, "é work"), lsptest.Options{})
			wantFindings(t, c, name+typo)
			c.Open(name)
			wantFindings(t, c, name+typo)
			if got := c.Covered(name, hover(c, name, "primary‸Key").Range); got != "primaryKey" {
				t.Errorf("the hover covers %q", got)
			}
			applyFix(t, c, name, "uniqe", "unique")
			wantFindings(t, c)
			if strings.Count(c.Text(name), "\r\n") != strings.Count(text, "\r\n") || !strings.Contains(c.Text(name), `日本;primaryKey;unique"`) {
				t.Errorf("the fix left %q", c.Text(name))
			}
		})
	}
}

func TestURIsKeepTheClientsSpelling(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"a@b/notes.go": "package notes\n"}), lsptest.Options{})
	address := strings.ReplaceAll(string(c.URI("a@b/notes.go")), "%40", "@")
	c.Notify(protocol.MethodTextDocumentDidOpen, object{"textDocument": object{"uri": address, "languageId": "go", "version": 1, "text": misspelled}})
	if all := publications(t, c); len(all) != 1 || all[0].URI != address || len(all[0].Diagnostics) != 1 {
		t.Errorf("published %+v for %s", all, address)
	}
}

func TestFolderBehindASymbolicLink(t *testing.T) {
	t.Parallel()
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(ormtest.Module(t, map[string]string{"notes/notes.go": misspelled}), link); err != nil {
		t.Skip(err)
	}
	c := lsptest.Start(t, link, lsptest.Options{})
	wantFindings(t, c, "notes/notes.go"+typo)
	c.Replace("notes/notes.go", "uniqe", "unique")
	wantFindings(t, c)
	must(t, os.Remove(c.Path("go.sum")))
	ormtest.Write(t, c.Path("more/notes.go"), strings.ReplaceAll(misspelled, "Note ", "Memo "))
	c.Changed("more/notes.go", "go.sum")
	wantFindings(t, c, "more/notes.go"+typo)
}

// holdAnalyses makes each analysis wait until the test sends to resume, or closes it.
func holdAnalyses(t *testing.T) (started, resume chan struct{}) {
	started, resume = make(chan struct{}, 100), make(chan struct{})
	lsp.BeforeAnalysis(t, func(ctx context.Context) {
		started <- struct{}{}
		select {
		case <-resume:
		case <-ctx.Done():
		}
	})
	return started, resume
}

func TestStaleResultsAreNeverPublished(t *testing.T) {
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"notes.go": strings.Replace(misspelled, "uniqe", "unique", 1)}), lsptest.Options{})
	c.Open("notes.go")
	before := len(publications(t, c))

	started, resume := holdAnalyses(t)
	c.Replace("notes.go", "unique", "uniqe")
	<-started
	c.Replace("notes.go", "uniqe", "indx")
	_ = c.Try("ormls/none", nil, nil) // its refusal shows that the edit has been read
	close(resume)
	all := publications(t, c)[before:]
	if len(all) != 1 || all[0].Version != 3 || !strings.Contains(all[0].Diagnostics[0].Message, "indx") {
		t.Errorf("published %+v", all)
	}
}
