package lsp_test

import (
	"os"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestLoneCarriageReturnEndsALine(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"notes.go": "package app\n"}), lsptest.Options{})
	c.OpenText("notes.go", "package app\r\n\r\r\ntype Note struct {\n\tID uint `gorm:\"primaryKey\"`\n\r\tText string `gorm:\"uniqe\"`\n}\n")
	typo := protocol.Range{Start: protocol.Position{Line: 6, Character: 20}, End: protocol.Position{Line: 6, Character: 25}}
	if found := c.Diagnostics("notes.go"); len(found) != 1 || found[0].Range != typo {
		t.Fatalf("got %+v, want one at %v", found, typo)
	}
	wantText(t, strings.Join(titles(codeActions(c, "notes.go", protocol.Range{Start: protocol.Position{Line: 6}, End: protocol.Position{Line: 6}})), "|"),
		"Change to unique")
	c.Notify(protocol.MethodTextDocumentDidChange, object{
		"textDocument": object{"uri": c.URI("notes.go"), "version": 2}, "contentChanges": []object{{"range": typo, "text": "size:7"}},
	})
	wantFindings(t, c)
	wantText(t, preview(c, object{}).SQL, `"text" varchar(7)`)
}

func TestFileThatBuildTagsExclude(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"notes.go": "//go:build enterprise\n\n" + misspelled}), lsptest.Options{})
	c.Open("notes.go")
	c.Sync()
	wantText(t, shown(t, c), "notes.go is not read", "enterprise")
	c.Configure(object{"buildTags": []string{"enterprise"}})
	wantFindings(t, c, "notes.go"+typo)
}

func TestDependencyIsTriedAgainOnSave(t *testing.T) {
	dir := ormtest.ModuleWithProxy(t, "package app\nimport \"example.com/money\"\ntype Order struct {\nID uint 'gorm:\"primaryKey\"'\nPrice money.Amount\n}\n",
		map[string]string{"money": "package money\ntype Amount int64"})
	proxy := os.Getenv("GOPROXY")
	t.Setenv("GOPROXY", "off")
	c := lsptest.Start(t, dir, lsptest.Options{})
	c.Open("models.go")
	wantText(t, preview(c, object{}).SQL, `!"price" bigint`)
	wantText(t, shown(t, c), "cannot load example.com/money")
	t.Setenv("GOPROXY", proxy)
	ormtest.Go(t, dir, "mod", "download")
	c.Save("models.go")
	wantText(t, preview(c, object{}).SQL, `"price" bigint`)
}
