package lsp_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source"
)

var severityNames = map[protocol.DiagnosticSeverity]string{
	protocol.DiagnosticSeverityError: "error", protocol.DiagnosticSeverityWarning: "warning", protocol.DiagnosticSeverityHint: "hint",
}

// A checked is a finding as ormls check prints it.
type checked struct {
	File                             string
	Line, Column, EndLine, EndColumn int
	Severity, Code, Message          string
}

// published returns the client's diagnostics in the form of ormls check.
func published(c *lsptest.Client) []string {
	var list []string
	for name, diagnostics := range c.AllDiagnostics() {
		file := source.NewFile(name, c.Text(name))
		for _, d := range diagnostics {
			start, end := c.Offsets(name, d.Range)
			line, column := file.Position(start)
			endLine, endColumn := file.Position(end)
			list = append(list, fmt.Sprint(checked{
				name, line + 1, column + 1, endLine + 1, endColumn + 1, severityNames[d.Severity], fmt.Sprint(d.Code), fmt.Sprint(d.Message),
			}))
		}
	}
	slices.Sort(list)
	return list
}

// freshCheck runs the binary on the files in a directory.
func freshCheck(t *testing.T, dir string, flags ...string) []string {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.Command(ormtest.Binary(t), append([]string{"check", "--format", "json"}, flags...)...)
	command.Dir, command.Stderr = dir, &stderr
	output, runErr := command.Output()
	var found []checked
	if err := json.Unmarshal(output, &found); err != nil {
		t.Fatalf("ormls check: %v, %v\n%s", runErr, err, &stderr)
	}
	var list []string
	for _, f := range found {
		f.File = filepath.ToSlash(f.File)
		list = append(list, fmt.Sprint(f))
	}
	slices.Sort(list)
	return list
}

// wantSame checks that the editor shows what the command line prints.
func wantSame(t *testing.T, editor, commandLine []string) {
	t.Helper()
	only := func(where string, these, others []string) {
		for _, f := range these {
			if !slices.Contains(others, f) {
				t.Errorf("only %s: %s", where, f)
			}
		}
	}
	only("in the editor", editor, commandLine)
	only("on the command line", commandLine, editor)
	if len(editor) != len(commandLine) {
		t.Errorf("the editor has %d findings and the command line %d", len(editor), len(commandLine))
	}
}

// askEverything sends each kind of request about an offset, and checks every range in the answers.
func askEverything(c *lsptest.Client, name string, offset int) {
	for _, ask := range probes {
		ask(c, name, c.Range(name, offset, offset))
	}
}

func positionParams(c *lsptest.Client, name string, at protocol.Range) object {
	return object{"textDocument": c.Document(name), "position": at.Start}
}

func checkLocations(c *lsptest.Client, method string, params object) {
	var locations []protocol.Location
	c.Call(method, params, &locations)
	for _, at := range locations {
		c.Offsets(c.Name(at.URI), at.Range)
	}
}

// probes each send one kind of request. Offsets fails the test for a range outside its file.
var probes = []func(c *lsptest.Client, name string, at protocol.Range){
	func(c *lsptest.Client, name string, at protocol.Range) {
		var result hoverResult
		c.Call(protocol.MethodTextDocumentHover, positionParams(c, name, at), &result)
		c.Offsets(name, result.Range)
	},
	func(c *lsptest.Client, name string, at protocol.Range) {
		checkLocations(c, protocol.MethodTextDocumentDefinition, positionParams(c, name, at))
	},
	func(c *lsptest.Client, name string, at protocol.Range) {
		params := positionParams(c, name, at)
		params["context"] = object{"includeDeclaration": true}
		checkLocations(c, protocol.MethodTextDocumentReferences, params)
	},
	func(c *lsptest.Client, name string, at protocol.Range) {
		for _, action := range codeActions(c, name, at) {
			if action.Edit == nil {
				continue
			}
			for address, edits := range action.Edit.Changes {
				for _, edit := range edits {
					c.Offsets(c.Name(address), edit.Range)
				}
			}
		}
	},
	func(c *lsptest.Client, name string, _ protocol.Range) {
		for _, hint := range inlayHints(c, name) {
			c.Offsets(name, protocol.Range{Start: hint.Position, End: hint.Position})
		}
	},
	func(c *lsptest.Client, name string, _ protocol.Range) {
		for _, lens := range codeLenses(c, name) {
			c.Offsets(name, lens.Range)
		}
	},
	func(c *lsptest.Client, name string, at protocol.Range) {
		var items []protocol.TypeHierarchyItem
		c.Call(protocol.MethodTextDocumentPrepareTypeHierarchy, positionParams(c, name, at), &items)
		for _, item := range items {
			c.Offsets(c.Name(item.URI), item.Range)
			c.Call(protocol.MethodTypeHierarchySupertypes, object{"item": item}, nil)
			c.Call(protocol.MethodTypeHierarchySubtypes, object{"item": item}, nil)
		}
	},
	func(c *lsptest.Client, name string, at protocol.Range) {
		var list struct {
			Items []struct {
				TextEdit protocol.TextEdit `json:"textEdit"`
			} `json:"items"`
		}
		c.Call(protocol.MethodTextDocumentCompletion, positionParams(c, name, at), &list)
		if len(list.Items) > 0 {
			c.Offsets(name, list.Items[0].TextEdit.Range)
		}
	},
	func(c *lsptest.Client, name string, _ protocol.Range) {
		preview(c, object{"textDocument": c.Document(name), "queries": true})
		c.Call("ormls/diagram", object{"textDocument": c.Document(name)}, nil)
	},
	func(c *lsptest.Client, _ string, _ protocol.Range) {
		var symbols []protocol.SymbolInformation
		c.Call(protocol.MethodWorkspaceSymbol, object{"query": "id"}, &symbols)
		for _, symbol := range symbols {
			c.Offsets(c.Name(symbol.Location.URI), symbol.Location.Range)
		}
		c.Call("ormls/models", nil, nil)
	},
}

// checkPublished fails the test if a diagnostic, or a place related to one, is outside its file, or
// if it tells of a panic that the loader recovered from.
func checkPublished(t *testing.T, c *lsptest.Client) {
	t.Helper()
	for name, diagnostics := range c.AllDiagnostics() {
		for _, d := range diagnostics {
			c.Offsets(name, d.Range)
			if message := fmt.Sprint(d.Message); d.Code == protocol.String("too-complex") && strings.Contains(message, "cannot be read") {
				t.Fatalf("%s:\n%s", message, c.Text(name))
			}
			for _, related := range d.RelatedInformation {
				c.Offsets(c.Name(related.Location.URI), related.Location.Range)
			}
		}
	}
}
