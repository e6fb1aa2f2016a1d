package lsp

import (
	"maps"
	"slices"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/engine"
)

const methodDidChangeModels = "ormls/didChangeModels"

// crossingTime is how long diagnostics may take to reach the client.
const crossingTime = 100 * time.Millisecond

// publications are what the client has been told.
type publications struct {
	published map[string]publication // by path
	owed      map[string]bool        // paths to publish even if nothing changed
	said      map[string]bool        // the notices that still stand
	quiet     *time.Timer            // says the notices once typing pauses
	refresh   chan struct{}
	tokens    int // of progress
}

type publication struct {
	uri         uri.URI
	diagnostics []diagnostic
	at          time.Time
}

// publish tells the client how a project's latest analysis differs from the one before.
func (s *server) publish(p *project, result analysis, cause changes) {
	previous := p.result
	p.result = result
	if s.phase != running {
		return
	}
	paths := slices.AppendSeq(slices.Collect(maps.Keys(previous.diagnostics)), maps.Keys(result.diagnostics))
	for path := range s.owed {
		if doc := s.documents[path]; doc == nil {
			delete(s.owed, path)
		} else if doc.project == p.projectKey {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		s.publishFile(path, p)
	}

	changed := analysisOf(previous.snapshot) != analysisOf(result.snapshot)
	if changed && result.snapshot != nil {
		s.watchInputs(result.snapshot)
	}
	if s.client.commands && (changed || modelsMoved(previous.snapshot, result.snapshot, cause.edited)) {
		s.notify(methodDidChangeModels, nil)
	}
	if changed && (cause.external || len(s.documents) > 1) { // an editor asks again for the buffer that it edits
		s.refreshDecorations()
	}
	if cause.external {
		s.sayNotices()
	} else {
		s.sayNoticesLater()
	}
}

func analysisOf(snapshot *engine.Snapshot) *engine.Analysis {
	if snapshot == nil {
		return nil
	}
	return snapshot.Analysis
}

// modelsMoved reports whether edits that left the analysis alone put a model on another line.
func modelsMoved(before, after *engine.Snapshot, edited []string) bool {
	if after == nil {
		return false
	}
	for _, model := range after.Schema.Models {
		if name := model.Decl.Name; slices.Contains(edited, name.Path()) {
			was, ok := before.Locate(name)
			if is, found := after.Locate(name); ok && found && rangeOf(was) != rangeOf(is) {
				return true
			}
		}
	}
	return false
}

func (s *server) publishFile(path string, from *project) {
	diagnostics := from.result.diagnostics[path]
	for _, p := range s.projects { // projects may share a configuration file
		if len(diagnostics) == 0 {
			diagnostics = p.result.diagnostics[path]
		}
	}
	last, doc := s.published[path], s.documents[path]
	if !s.owed[path] && slices.EqualFunc(last.diagnostics, diagnostics, diagnostic.equal) {
		return
	}
	delete(s.owed, path)

	params := &protocol.PublishDiagnosticsParams{URI: last.uri, Diagnostics: []protocol.Diagnostic{}}
	if doc != nil && doc.uri != last.uri && len(last.diagnostics) > 0 { // for a client that compares URIs as text
		s.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
	}
	if doc != nil || last.uri == "" {
		params.URI = s.documents.uriOf(path)
	}
	if doc != nil {
		params.Version.Set(doc.version)
	}
	for _, d := range diagnostics {
		params.Diagnostics = append(params.Diagnostics, s.client.diagnostic(d, s.documents))
	}
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
	if s.published[path] = (publication{params.URI, diagnostics, time.Now()}); doc == nil && len(diagnostics) == 0 {
		delete(s.published, path)
	}
}

// republish has an open document's diagnostics sent after its next analysis, changed or not.
func (s *server) republish(path string) { s.owed[path] = true }

// republishIfCrossed repeats diagnostics that may have crossed an edit on the wire, and been dropped.
func (s *server) republishIfCrossed(path string) {
	if s.client.checksVersions && time.Since(s.published[path].at) < crossingTime {
		s.republish(path)
	}
}

// republishIfOverwritten repeats the diagnostics on lines that a change replaces. Editors tie them
// to the text, so they lose them even if it comes back as it was, as after formatting.
func (s *server) republishIfOverwritten(path string, change protocol.TextDocumentContentChangeEvent) {
	partial, _ := change.(*protocol.TextDocumentContentChangePartial)
	for _, d := range s.published[path].diagnostics {
		if partial == nil || partial.Range.Start.Line <= d.at.End.Line && d.at.Start.Line <= partial.Range.End.Line {
			s.republish(path)
		}
	}
}

// refreshDecorations has the client ask again for inlay hints and code lenses.
func (s *server) refreshDecorations() {
	if s.refresh == nil {
		refresh := make(chan struct{}, 1)
		s.refresh = refresh
		s.spawn("refreshing", func() { s.sendRefreshes(refresh) })
	}
	signal(s.refresh)
}

// sendRefreshes keeps one refresh in flight, however many are asked for meanwhile.
func (s *server) sendRefreshes(asked <-chan struct{}) {
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-asked:
		}
		if s.client.refreshesHints {
			_ = s.call(protocol.MethodWorkspaceInlayHintRefresh, nil, nil) // a refusal only delays them
		}
		if s.client.refreshesLenses {
			_ = s.call(protocol.MethodWorkspaceCodeLensRefresh, nil, nil)
		}
	}
}
