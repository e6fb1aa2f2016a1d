package lsp

import (
	"errors"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source"
)

// A view is one project as a request sees it: with every change that came before the request.
type view struct {
	project   projectKey
	snapshot  *engine.Snapshot
	file      *source.File // that the request is about; nil for a request about the workspace
	documents documents
	settings  settings
}

// offset returns where a position is in the view's file.
func (v *view) offset(at protocol.Position) int { return offsetOf(v.file, at) }

// owns reports whether a file belongs to the view's project.
func (v *view) owns(path string) bool {
	doc := v.documents[path]
	return v.snapshot.Editable(path) || doc != nil && doc.project == v.project
}

// view returns a document's view, without the changes that came after the request. It returns nil
// for a file that is neither open nor of interest to any project.
func (r *request) view(address uri.URI) (*view, error) { return r.documentView(address, true) }

// latestView is view for a request that names no position, so later changes may be in it.
func (r *request) latestView(address uri.URI) (*view, error) { return r.documentView(address, false) }

func (r *request) documentView(address uri.URI, exact bool) (*view, error) {
	if address.IsZero() {
		return nil, invalidParams("the request names no document")
	}
	var path string
	var doc *document
	views, err := r.await(exact, func() []*project {
		path = r.documents.pathOf(address)
		if doc = r.documents[path]; doc != nil && doc.project != (projectKey{}) {
			return []*project{r.project(doc.project)}
		}
		return r.projects
	})
	var found *view
	for _, v := range views {
		if v.file = v.snapshot.File(path); v.file == nil && doc != nil && doc.project != (projectKey{}) {
			v.file = doc.File
		}
		if v.file != nil && (found == nil || v.snapshot.Editable(path)) {
			found = v
		}
	}
	return found, err
}

// views returns a view of every project.
func (r *request) views() ([]*view, error) {
	return r.await(false, func() []*project { return r.projects })
}

// await queues the request with some projects, lets later messages be read, and waits for its turn.
// It fails if it is cancelled, or if no project could be analysed.
func (r *request) await(exact bool, choose func() []*project) ([]*view, error) {
	var projects []*project
	var waiters []*waiter
	var common view
	r.locked(func() {
		projects, common = choose(), view{documents: r.documents, settings: r.settings}
		for _, p := range projects {
			w := &waiter{exact: exact, answer: make(chan analysis, 1)}
			waiters = append(waiters, w)
			p.enqueue(event{kind: requested, waiter: w})
		}
	})
	r.release()

	var views []*view
	var failure error
	for i, w := range waiters {
		select {
		case result := <-w.answer:
			if result.err != nil {
				failure = result.err
				continue
			}
			v := common
			v.project, v.snapshot = projects[i].projectKey, result.snapshot
			views = append(views, &v)
		case <-projects[i].ctx.Done(): // its module or its last document went away
		case <-r.ctx.Done():
			r.locked(func() {
				for _, w := range waiters {
					w.abandoned = true
				}
			})
			return nil, r.ctx.Err()
		}
	}
	if len(views) > 0 || failure == nil {
		return views, nil
	}
	if !errors.Is(failure, jsonrpc2.ErrInternal) {
		failure = requestFailed(failure)
	}
	return nil, failure
}
