package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// A client with a plugin shows previews itself. For any other, the server writes a file and asks
// the client to open it.
const (
	clientPreviewCommand = "ormls.showPreview"
	serverPreviewCommand = "ormls.preview"

	previewKind protocol.CodeActionKind = "source.ormls.preview"
)

// previewCommand returns the command that previews the model at a position.
func (r *request) previewCommand(title string, v *view, at protocol.Position) protocol.Command {
	params := previewParams{TextDocument: &protocol.TextDocumentIdentifier{URI: v.documents.uriOf(v.file.Path)}, Position: &at}
	command := clientPreviewCommand
	if !r.client.commands {
		command, params.Queries = serverPreviewCommand, true // it has no other way to ask for them
	}
	return protocol.Command{Title: title, Command: command, Arguments: []protocol.LSPAny{encode(params)}}
}

func (r *request) previewInFile(params *previewParams) (any, error) {
	shown, err := r.preview(params)
	if shown == nil {
		if err == nil {
			r.say(protocol.MessageTypeInfo, "there are no models here to preview")
		}
		return nil, err
	}
	path, err := r.writePreview(shown)
	if err != nil {
		return nil, requestFailed(fmt.Errorf("cannot write the preview: %w", err))
	}
	// Not waited for: a client may answer only once its command has ended.
	r.spawn("showing a preview", func() { r.showFile(path) })
	return shown, nil
}

func (s *server) writePreview(shown *preview) (path string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.ctx.Err(); err != nil { // nothing would remove it
		return "", err
	}
	if s.previewDir == "" || !exists(s.previewDir) {
		if s.previewDir, err = os.MkdirTemp("", "ormls-"); err != nil {
			return "", err
		}
	}
	path = filepath.Join(s.previewDir, strings.TrimSuffix(shown.Title, ".go")+".sql")
	return path, os.WriteFile(path, []byte(shown.SQL), 0o600)
}

func (s *server) showFile(path string) {
	var result protocol.ShowDocumentResult
	if s.client.showsDocuments {
		_ = s.call(protocol.MethodWindowShowDocument, &protocol.ShowDocumentParams{URI: uri.File(path), TakeFocus: new(true)},
			&result) // an error is no success
	}
	if !result.Success {
		s.say(protocol.MessageTypeInfo, "the preview is in "+path)
	}
}

func (s *server) removePreviews() {
	s.locked(func() {
		if s.previewDir != "" {
			_ = os.RemoveAll(s.previewDir) // the system clears what is left
		}
	})
}
