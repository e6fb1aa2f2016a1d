package server

import (
	"os"

	"go.lsp.dev/protocol"
)

const (
	clientPreviewCommand = "ormls.showPreview"
	serverPreviewCommand = "ormls.preview"

	previewKind protocol.CodeActionKind = "source.ormls.preview"
)

type previewParams struct {
	TextDocument *protocol.TextDocumentIdentifier `json:"textDocument,omitzero"`
	Position     *protocol.Position               `json:"position,omitzero"`
	Scope        string                           `json:"scope,omitzero"`
	Dialect      string                           `json:"dialect,omitzero"`
	Queries      *bool                            `json:"queries,omitzero"`
}

// previewCommand returns the command that previews the model at a position.
func (r *request) previewCommand(title string, v *view, at protocol.Position) protocol.Command {
	command := serverPreviewCommand
	if r.client.commands {
		command = clientPreviewCommand
	}
	params := previewParams{TextDocument: &protocol.TextDocumentIdentifier{URI: v.documents.uriOf(v.file.Path)}, Position: &at}
	return protocol.Command{Title: title, Command: command, Arguments: []protocol.LSPAny{encode(params)}}
}

func (s *server) removePreviews() {
	s.locked(func() {
		if s.previewDir != "" {
			_ = os.RemoveAll(s.previewDir) // the system clears what is left
		}
	})
}
