package lsp_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

// The files of testdata/shop.txtar.
const (
	baseFile     = "staff/base.go"
	employeeFile = "staff/employee.go"
	internFile   = "staff/intern.go"
	gormFile     = "store/store.go"
	bunFile      = "blog/blog.go"
)

type object = lsptest.Object

func shopFiles(t *testing.T) map[string]string {
	files, _ := ormtest.Archive(t, "testdata/shop.txtar")
	return files
}

func startShop(t *testing.T, options lsptest.Options) *lsptest.Client {
	t.Helper()
	return lsptest.Start(t, ormtest.Module(t, shopFiles(t)), options)
}

// findings returns each published diagnostic as "file code covered-text", sorted.
func findings(c *lsptest.Client) []string {
	var list []string
	all := c.AllDiagnostics()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for _, d := range all[name] {
			list = append(list, fmt.Sprintf("%s %v %s", name, d.Code, c.Covered(name, d.Range)))
		}
	}
	return list
}

func wantFindings(t *testing.T, c *lsptest.Client, want ...string) {
	t.Helper()
	wantList(t, "findings", findings(c), want...)
}

func wantList(t *testing.T, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}

// wantText checks that text holds each part, and none that starts with "!".
func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if bare, absent := strings.CutPrefix(part, "!"); strings.Contains(text, bare) == absent {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

// received returns the parameters of the server's messages with a method.
func received[T any](t *testing.T, c *lsptest.Client, method string) []T {
	t.Helper()
	var all []T
	for _, data := range c.Received(method) {
		var params T
		if err := json.Unmarshal(data, &params); err != nil {
			t.Fatal(err)
		}
		all = append(all, params)
	}
	return all
}

// messages returns the text of all that the server has shown or logged.
func messages(t *testing.T, c *lsptest.Client, method string) string {
	t.Helper()
	var text strings.Builder
	for _, params := range received[struct{ Message string }](t, c, method) {
		text.WriteString(params.Message + "\n")
	}
	return text.String()
}

func shown(t *testing.T, c *lsptest.Client) string {
	t.Helper()
	return messages(t, c, protocol.MethodWindowShowMessage)
}

type hoverResult struct {
	Contents protocol.MarkupContent `json:"contents"`
	Range    protocol.Range         `json:"range"`
}

func hover(c *lsptest.Client, name, at string) (result hoverResult) {
	c.Call(protocol.MethodTextDocumentHover, c.At(name, at), &result)
	return result
}

type previewResult struct {
	SQL     string `json:"sql"`
	Title   string `json:"title"`
	Dialect string `json:"dialect"`
	Assumed bool   `json:"assumed"`
}

func preview(c *lsptest.Client, params any) (result previewResult) {
	c.Call("ormls/preview", params, &result)
	return result
}

func whole(c *lsptest.Client, name string) protocol.Range {
	return c.Range(name, 0, len(c.Text(name)))
}

func codeActions(c *lsptest.Client, name string, at protocol.Range, only ...string) (actions []protocol.CodeAction) {
	context := object{"diagnostics": []any{}, "only": only}
	c.Call(protocol.MethodTextDocumentCodeAction, object{"textDocument": c.Document(name), "range": at, "context": context}, &actions)
	return actions
}

func inlayHints(c *lsptest.Client, name string) (hints []protocol.InlayHint) {
	c.Call(protocol.MethodTextDocumentInlayHint, object{"textDocument": c.Document(name), "range": whole(c, name)}, &hints)
	return hints
}

func codeLenses(c *lsptest.Client, name string) (lenses []protocol.CodeLens) {
	c.Call(protocol.MethodTextDocumentCodeLens, object{"textDocument": c.Document(name)}, &lenses)
	return lenses
}
