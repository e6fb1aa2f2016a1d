package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"go.lsp.dev/uri"
)

// queryForms have, for each ORM, a file up to the cursor in a query of some model.
var queryForms = map[string]string{
	"gorm": "%s\nimport \"gorm.io/gorm\"\nfunc benchmark(db *gorm.DB) {\ndb.Model(&%s{}).Where(\"",
	"bun":  "%s\nimport \"github.com/uptrace/bun\"\nfunc benchmark(db *bun.DB) {\ndb.NewSelect().Model(&%s{}).Where(\"",
}

var (
	packageClause = regexp.MustCompile(`(?m)^package \w+`)
	structName    = regexp.MustCompile(`^type (\w+) struct`)
)

// query types a letter in a query of a model, in an unsaved file beside it, and asks for completions.
func (t *typing) query(c *client, m model) error {
	text, err := os.ReadFile(m.Location.URI.FsPath())
	if err != nil {
		return err
	}
	name := structName.FindStringSubmatch(strings.Split(string(text), "\n")[m.Location.Range.Start.Line])
	if name == nil || queryForms[m.ORM] == "" || strings.HasSuffix(m.Location.URI.FsPath(), "_test.go") {
		return nil
	}
	before := fmt.Sprintf(queryForms[m.ORM], packageClause.Find(text), name[1])
	address := uri.File(filepath.Join(filepath.Dir(m.Location.URI.FsPath()), "benchmark_query.go"))
	document := object{"uri": address}
	after := func(letters int) object {
		return object{"line": strings.Count(before, "\n"), "character": len(before) - strings.LastIndex(before, "\n") - 1 + letters}
	}
	letter := object{"range": object{"start": after(0), "end": after(0)}, "text": "i"}
	if err := errors.Join(
		c.notify("textDocument/didOpen", object{"textDocument": object{"uri": address, "languageId": "go", "version": 1, "text": before + "\")\n}\n"}}),
		c.call("textDocument/completion", object{"textDocument": document, "position": after(0)}, new(any)), // waits for the new file
		c.notify("textDocument/didChange", object{"textDocument": object{"uri": address, "version": 2}, "contentChanges": []any{letter}}),
	); err != nil {
		return err
	}
	time.Sleep(pause)
	var list struct{ Items []any }
	began := time.Now()
	err = c.call("textDocument/completion", object{"textDocument": document, "position": after(1)}, &list)
	if len(list.Items) > 0 { // a mixin has no table
		t.queries = append(t.queries, time.Since(began))
	}
	return errors.Join(err, c.notify("textDocument/didClose", object{"textDocument": document}))
}
