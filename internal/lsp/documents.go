package lsp

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/source"
)

// A document is one version of an open Go buffer. It never changes.
type document struct {
	*source.File
	uri      uri.URI // as the client spells it
	opened   string  // the path in that URI, which symbolic links may set apart from Path
	version  int32
	untitled bool       // it is no Go file on disk, so its path is made up
	project  projectKey // zero for a dependency's file
}

// documents are the open buffers by path. The map is replaced, never changed, so views can keep it.
type documents map[string]*document

func (d documents) with(path string, doc *document) documents {
	next := make(documents, len(d)+1)
	maps.Copy(next, d)
	if next[path] = doc; doc == nil {
		delete(next, path)
	}
	return next
}

// uriOf returns the URI by which the client knows a file.
func (d documents) uriOf(path string) uri.URI {
	if doc := d[path]; doc != nil {
		return doc.uri
	}
	return uri.File(path)
}

// pathOf returns the path of a document, made up or real, or "".
func (d documents) pathOf(address uri.URI) string {
	path := filePath(address)
	if doc := d[path]; doc != nil && doc.opened == path {
		return path
	}
	for _, doc := range d {
		if !doc.untitled && doc.opened == path || doc.untitled && filepath.Base(doc.Path) == untitledName(address) {
			return doc.Path
		}
	}
	return path
}

// at returns the document that the client opened under a URI, or nil.
func (d documents) at(address uri.URI) *document {
	if doc := d[d.pathOf(address)]; doc != nil && doc.opened == filePath(address) {
		return doc
	}
	return nil
}

// filePath returns the path of a file URI, or "".
func filePath(address uri.URI) string {
	if !address.IsFile() {
		return ""
	}
	return source.CleanPath(address.FsPath())
}

func untitledName(address uri.URI) string {
	sum := sha256.Sum256([]byte(address))
	return fmt.Sprintf("untitled-%x.go", sum[:6])
}

// didOpenParams keep the URI's spelling, which the protocol package would change.
type didOpenParams struct {
	TextDocument struct {
		URI        string `json:"uri"`
		LanguageID string `json:"languageId"`
		Version    int32  `json:"version"`
		Text       string `json:"text"`
	} `json:"textDocument"`
}

func (s *server) didSave(params *protocol.DidSaveTextDocumentParams) {
	s.changedOnDisk([]string{filePath(params.TextDocument.URI)})
	if s.settings.generateOnSave {
		s.generateAfterSave()
	}
}

func (s *server) didOpen(params *didOpenParams) {
	item := params.TextDocument
	address, err := uri.Parse(item.URI)
	if err != nil || item.URI == "" {
		s.logf(protocol.MessageTypeWarning, "cannot open %q, which is no URI", item.URI)
		return
	}
	path := filePath(address)
	untitled := filepath.Ext(path) != ".go"
	if untitled {
		if item.LanguageID != "go" {
			return
		}
		if path = s.documents.pathOf(address); s.documents[path] == nil {
			path = filepath.Join(s.untitledDir(), untitledName(address))
		}
	} else {
		path = source.Respell(path, s.knownDirs())
	}
	doc := &document{File: source.NewFile(path, item.Text), uri: uri.URI(item.URI), version: item.Version, untitled: untitled}
	doc.opened = filePath(address)
	s.documents = s.documents.with(path, doc)
	s.arrange()
	s.republish(path) // an editor forgets the diagnostics of a buffer that it closes
	s.overlay(s.documents[path], opened)
}

// untitledDir returns the directory whose module an untitled buffer imports from.
func (s *server) untitledDir() string {
	if len(s.folders) > 0 {
		return s.folders[0]
	}
	return os.TempDir()
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) {
	previous := s.documents.at(params.TextDocument.URI)
	if previous == nil {
		return
	}
	if params.TextDocument.Version < previous.version {
		s.logf(protocol.MessageTypeWarning, "ignored version %d of %s, which came after version %d", params.TextDocument.Version,
			previous.uri, previous.version)
		return
	}
	doc := *previous
	doc.version = params.TextDocument.Version
	for _, change := range params.ContentChanges {
		doc.File = applyChange(doc.File, change)
		s.republishIfOverwritten(doc.Path, change)
	}
	s.documents = s.documents.with(doc.Path, &doc)
	s.republishIfCrossed(doc.Path)
	s.overlay(&doc, edited)
}

func applyChange(file *source.File, change protocol.TextDocumentContentChangeEvent) *source.File {
	switch change := change.(type) {
	case *protocol.TextDocumentContentChangeWholeDocument:
		return source.NewFile(file.Path, change.Text)
	case *protocol.TextDocumentContentChangePartial:
		from, to := bufferOffset(file, change.Range.Start), bufferOffset(file, change.Range.End)
		return source.NewFile(file.Path, file.Text[:min(from, to)]+change.Text+file.Text[max(from, to):])
	}
	return file
}

// bufferOffset is offsetOf for a client that sent a byte-order mark as text, and so counts it.
func bufferOffset(file *source.File, position protocol.Position) int {
	if position.Line == 0 && strings.HasPrefix(file.Text, source.BOM) {
		if position.Character == 0 {
			return 0
		}
		position.Character--
	}
	return offsetOf(file, position)
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) {
	doc := s.documents.at(params.TextDocument.URI)
	if doc == nil {
		return
	}
	s.documents = s.documents.with(doc.Path, nil)
	s.overlay(doc, closed)
	s.arrange()
}

// overlay tells of a buffer each project that may read it: its own, and any that imports it.
func (s *server) overlay(doc *document, kind eventKind) {
	if doc.isGenerated() {
		kind = closed
	}
	for _, p := range s.projects {
		if p.reads(doc) {
			p.enqueue(event{kind: kind, path: doc.Path, text: doc.Text})
		}
	}
}
