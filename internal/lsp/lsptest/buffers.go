package lsptest

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/source"
)

// Caret marks the cursor in the text that At looks for.
const Caret = "‸"

type buffer struct {
	text    string
	version int
	unsent  []protocol.TextDocumentContentChangePartial
}

// Path returns a file's absolute path.
func (c *Client) Path(name string) string {
	if filepath.IsAbs(name) || strings.HasPrefix(name, "untitled:") {
		return name
	}
	return filepath.Join(c.Dir, name)
}

// URI returns a file's URI.
func (c *Client) URI(name string) uri.URI {
	if strings.HasPrefix(name, "untitled:") {
		return uri.URI(name)
	}
	return uri.File(c.Path(name))
}

// Name is the inverse of URI.
func (c *Client) Name(address uri.URI) string {
	if !address.IsFile() {
		return string(address)
	}
	if name, err := filepath.Rel(c.Dir, address.FsPath()); err == nil && filepath.IsLocal(name) {
		return filepath.ToSlash(name)
	}
	return address.FsPath()
}

// Document returns a file as requests name it.
func (c *Client) Document(name string) protocol.TextDocumentIdentifier {
	return protocol.TextDocumentIdentifier{URI: c.URI(name)}
}

// Text returns a file's text: its buffer's if it is open.
func (c *Client) Text(name string) string {
	c.t.Helper()
	if b := c.buffers[c.Path(name)]; b != nil {
		return b.text
	}
	text, err := os.ReadFile(c.Path(name))
	c.check(err)
	return string(text)
}

// IsOpen reports whether a file has a buffer.
func (c *Client) IsOpen(name string) bool { return c.buffers[c.Path(name)] != nil }

// OpenNames returns the files that have buffers, sorted.
func (c *Client) OpenNames() []string {
	var names []string
	for _, path := range slices.Sorted(maps.Keys(c.buffers)) {
		names = append(names, c.Name(c.URI(path)))
	}
	return names
}

// Open opens files from disk.
func (c *Client) Open(names ...string) {
	c.t.Helper()
	for _, name := range names {
		c.OpenText(name, strings.TrimPrefix(c.Text(name), source.BOM))
	}
}

// OpenText opens a buffer with some text.
func (c *Client) OpenText(name, text string) {
	c.t.Helper()
	c.buffers[c.Path(name)] = &buffer{text: text, version: 1}
	c.Notify(protocol.MethodTextDocumentDidOpen, &protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: c.URI(name), LanguageID: "go", Version: 1, Text: text},
	})
}

// Close closes a buffer without saving it.
func (c *Client) Close(name string) {
	c.t.Helper()
	delete(c.buffers, c.Path(name))
	c.Notify(protocol.MethodTextDocumentDidClose, Object{"textDocument": c.Document(name)})
}

// Save writes a buffer to disk.
func (c *Client) Save(name string) {
	c.t.Helper()
	c.check(os.MkdirAll(filepath.Dir(c.Path(name)), 0o755))
	c.check(os.WriteFile(c.Path(name), []byte(c.Text(name)), 0o644))
	c.Notify(protocol.MethodTextDocumentDidSave, Object{"textDocument": c.Document(name)})
}

// Changed tells the server of changes on disk, as a client's watcher would.
func (c *Client) Changed(names ...string) {
	c.t.Helper()
	var events []protocol.FileEvent
	for _, name := range names {
		event := protocol.FileEvent{URI: c.URI(name), Type: protocol.FileChangeTypeChanged}
		if _, err := os.Stat(c.Path(name)); err != nil {
			event.Type = protocol.FileChangeTypeDeleted
		}
		events = append(events, event)
	}
	c.Notify(protocol.MethodWorkspaceDidChangeWatchedFiles, &protocol.DidChangeWatchedFilesParams{Changes: events})
}

// Edit replaces the bytes from start to end of a file, which it opens if need be.
func (c *Client) Edit(name string, start, end int, text string) {
	c.t.Helper()
	c.Type(name, start, end, text)
	c.Flush(name)
}

// Type is Edit for an editor that gathers changes: the server gets them at the next Flush or Edit.
func (c *Client) Type(name string, start, end int, text string) {
	c.t.Helper()
	if !c.IsOpen(name) {
		c.Open(name)
	}
	b := c.buffers[c.Path(name)]
	b.unsent = append(b.unsent, protocol.TextDocumentContentChangePartial{Range: c.Range(name, start, end), Text: text})
	b.text = b.text[:start] + text + b.text[end:]
}

// Flush sends what was typed in a file.
func (c *Client) Flush(name string) {
	c.t.Helper()
	b := c.buffers[c.Path(name)]
	b.version++
	c.Notify(protocol.MethodTextDocumentDidChange, Object{
		"textDocument": Object{"uri": c.URI(name), "version": b.version}, "contentChanges": b.unsent,
	})
	b.unsent = nil
}

// Replace edits the first occurrence of some text.
func (c *Client) Replace(name, old, text string) {
	c.t.Helper()
	start := c.Offset(name, old)
	c.Edit(name, start, start+len(old), text)
}

// Apply makes the changes of a workspace edit in buffers.
func (c *Client) Apply(edit *protocol.WorkspaceEdit) {
	c.t.Helper()
	for _, address := range slices.Sorted(maps.Keys(edit.Changes)) {
		name := c.Name(address)
		if !c.IsOpen(name) {
			c.Open(name)
		}
		edits := slices.Clone(edit.Changes[address])
		offsets := func(e protocol.TextEdit) (int, int) { return c.Offsets(name, e.Range) }
		slices.SortStableFunc(edits, func(a, b protocol.TextEdit) int {
			x, _ := offsets(a)
			y, _ := offsets(b)
			return x - y
		})
		for _, e := range slices.Backward(edits) {
			start, end := offsets(e)
			c.Edit(name, start, end, e.NewText)
		}
	}
}

// Offset returns where the first occurrence of some text starts, or where the Caret in it is.
func (c *Client) Offset(name, text string) int {
	c.t.Helper()
	offset := strings.Index(c.Text(name), strings.Replace(text, Caret, "", 1))
	if offset < 0 {
		c.t.Fatalf("%s has no %q", name, text)
	}
	return offset + max(strings.Index(text, Caret), 0)
}

// At returns the position that Offset finds, as requests take it.
func (c *Client) At(name, text string) protocol.TextDocumentPositionParams {
	c.t.Helper()
	offset := c.Offset(name, text)
	return protocol.TextDocumentPositionParams{TextDocument: c.Document(name), Position: c.Range(name, offset, offset).Start}
}

// Range returns the range between two offsets.
func (c *Client) Range(name string, start, end int) protocol.Range {
	c.t.Helper()
	file := source.NewFile(name, c.Text(name))
	position := func(offset int) protocol.Position {
		line, column := file.UTF16Position(offset)
		return protocol.Position{Line: uint32(line), Character: uint32(column)}
	}
	return protocol.Range{Start: position(start), End: position(end)}
}

// Offsets is the inverse of Range. It fails the test for a range that is outside the file.
func (c *Client) Offsets(name string, r protocol.Range) (start, end int) {
	c.t.Helper()
	file := source.NewFile(name, c.Text(name))
	start, end = file.UTF16Offset(int(r.Start.Line), int(r.Start.Character)), file.UTF16Offset(int(r.End.Line), int(r.End.Character))
	if start > end || c.Range(name, start, end) != r {
		c.t.Fatalf("the range %v is outside %s:\n%s", r, name, file.Text)
	}
	return start, end
}

// Covered returns the text in a range.
func (c *Client) Covered(name string, r protocol.Range) string {
	c.t.Helper()
	start, end := c.Offsets(name, r)
	return c.Text(name)[start:end]
}

// AllDiagnostics returns, after Sync, the diagnostics of each file that has any, by name.
func (c *Client) AllDiagnostics() map[string][]protocol.Diagnostic {
	c.t.Helper()
	c.Sync()
	c.mu.Lock()
	defer c.mu.Unlock()
	all := map[string][]protocol.Diagnostic{}
	for address, diagnostics := range c.diagnostics {
		all[c.Name(address)] = diagnostics
	}
	return all
}

// Diagnostics returns, after Sync, the diagnostics of a file.
func (c *Client) Diagnostics(name string) []protocol.Diagnostic {
	c.t.Helper()
	return c.AllDiagnostics()[c.Name(c.URI(name))]
}
