package lsp_test

import (
	"fmt"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
)

func TestOrderOfContentFormats(t *testing.T) {
	t.Parallel()
	for formats, want := range map[string]protocol.MarkupKind{
		`["markdown", "plaintext"]`: protocol.MarkupKindMarkdown,
		`["html", "markdown"]`:      protocol.MarkupKindMarkdown,
		`["plaintext", "markdown"]`: protocol.MarkupKindPlainText,
		`null`:                      protocol.MarkupKindPlainText,
	} {
		c := startShop(t, lsptest.Options{Capabilities: `{"textDocument": {"hover": {"contentFormat": ` + formats + `}}}`})
		if got := hover(c, gormFile, "Email").Contents.Kind; got != want {
			t.Errorf("a client that lists %s got %s", formats, got)
		}
	}
}

func TestClientOfTheFirstProtocol(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{Capabilities: `{"workspace": {"applyEdit": true}}`})
	c.Replace(employeeFile, "department.id", "departmnt.id")
	c.Sync()
	wantText(t, fmt.Sprintf("%s", c.Received(protocol.MethodTextDocumentPublishDiagnostics)),
		"foreign-key-target", "!relatedInformation", "!codeDescription")

	var symbols []protocol.SymbolInformation
	c.Call(protocol.MethodWorkspaceSymbol, object{"query": "customers"}, &symbols)
	var list protocol.CompletionList
	c.Call(protocol.MethodTextDocumentCompletion, c.At(employeeFile, "‸departmnt"), &list)
	if symbols[0].Kind > protocol.SymbolKindArray || list.Items[0].Kind > protocol.CompletionItemKindReference {
		t.Errorf("the kinds are %v and %v", symbols[0].Kind, list.Items[0].Kind)
	}

	var commands []protocol.Command
	c.Call(protocol.MethodTextDocumentCodeAction, object{
		"textDocument": c.Document(employeeFile), "range": c.Diagnostics(employeeFile)[0].Range, "context": object{"diagnostics": []any{}},
	}, &commands)
	c.Call(protocol.MethodWorkspaceExecuteCommand, object{"command": commands[0].Command, "arguments": commands[0].Arguments}, nil)
	c.Eventually("the edit", func() bool { return len(c.Received(protocol.MethodWorkspaceApplyEdit)) > 0 })
	var params protocol.ApplyWorkspaceEditParams
	must(t, protocol.Unmarshal(c.Received(protocol.MethodWorkspaceApplyEdit)[0], &params))
	c.Apply(&params.Edit)
	wantFindings(t, c)
}
