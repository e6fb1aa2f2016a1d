package lsp

import (
	"fmt"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source/atomicfile"
	"github.com/ormls/ormls/internal/source/finding"
)

// generateCommand rewrites a stale orm_gen.go on disk. An edit would leave it in an unsaved buffer, where no compiler looks.
const generateCommand = "ormls.generate"

// isGenerated reports whether a buffer shows an orm_gen.go. Only the file on disk counts, since the buffer may lag behind it.
func (d *document) isGenerated() bool { return program.IsGenerated(d.Path, d.Text) }

func (r *request) generateAction(v *view, title string, f *finding.Located, edit finding.Edit) protocol.CodeAction {
	action := r.quickFix(v, title, f)
	file := protocol.TextDocumentIdentifier{URI: uri.File(edit.Span.Path())}
	action.Edit, action.Command = nil, protocol.Command{Title: title, Command: generateCommand, Arguments: []protocol.LSPAny{encode(file)}}
	if r.client.preferredActions {
		action.IsPreferred = new(true)
	}
	return action
}

// generate rewrites one file, or with no URI every stale one.
func (r *request) generate(only *protocol.TextDocumentIdentifier) (any, error) {
	r.generating.Lock() // or an older text could be written last
	defer r.generating.Unlock()
	views, err := r.views()
	if err != nil {
		return nil, err
	}
	for _, v := range views {
		for _, f := range v.snapshot.Findings {
			if f.Code != finding.StaleGenerated || len(f.Fixes) == 0 {
				continue
			}
			edit := f.Fixes[0].Edits[0]
			if path := edit.Span.Path(); only.URI.IsZero() || path == filePath(only.URI) {
				if err := atomicfile.Write(path, []byte(edit.Text)); err != nil {
					return nil, requestFailed(fmt.Errorf("cannot generate %s: %w", path, err))
				}
				r.locked(func() { r.changedOnDisk([]string{path}) })
			}
		}
	}
	return nil, nil
}

func (s *server) generateAfterSave() {
	s.spawn("generating after a save", func() {
		r := &request{server: s, ctx: s.ctx, release: func() {}}
		if _, err := r.generate(&protocol.TextDocumentIdentifier{}); err != nil && s.ctx.Err() == nil {
			s.say(protocol.MessageTypeError, err.Error())
		}
	})
}
