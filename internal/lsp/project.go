package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/engine"
)

// A projectKey names a project.
type projectKey struct {
	root   string // a directory, or the file of a project of one
	single bool
}

// A project is a module, a go.work or a lone file, with the goroutine that analyses it.
type project struct {
	projectKey
	server *server
	ctx    context.Context
	stop   context.CancelFunc
	wake   chan struct{}
	loaded chan struct{} // closed after the first analysis
	news   chan string   // about the first analysis, for the report of progress

	// Guarded by the server's mutex.
	queue  []event
	result analysis // as last published
}

type eventKind uint8

const (
	opened eventKind = iota
	edited
	closed
	changedOnDisk
	optionsChanged
	requested
)

// An event is a change to a project, or a request that waits for the changes before it.
type event struct {
	kind       eventKind
	path, text string
	options    engine.Options
	waiter     *waiter
}

func (e event) isChange() bool { return e.kind != requested }

// A waiter is a request's place in a queue.
type waiter struct {
	exact     bool // the request names a position, so later changes must not be in its snapshot
	abandoned bool // guarded by the server's mutex
	answer    chan analysis
}

// An analysis is the outcome of a project's events.
type analysis struct {
	snapshot    *engine.Snapshot
	err         error
	diagnostics map[string][]diagnostic // by path
}

func (s *server) startProject(key projectKey) *project {
	p := &project{projectKey: key, server: s, wake: make(chan struct{}, 1), loaded: make(chan struct{}), news: make(chan string, 1)}
	p.ctx, p.stop = context.WithCancel(s.ctx)
	p.enqueue(event{kind: optionsChanged, options: s.settings.Options})
	for _, doc := range s.documents {
		if p.reads(doc) && !doc.isGenerated() {
			p.enqueue(event{kind: opened, path: doc.Path, text: doc.Text})
		}
	}
	s.spawn("the analysis of "+key.root, p.run)
	return p
}

func (p *project) reads(doc *document) bool { return !doc.untitled || doc.project == p.projectKey }

func (p *project) enqueue(e event) {
	p.queue = append(p.queue, e)
	signal(p.wake)
}

func (s *server) broadcast(e event) {
	for _, p := range s.projects {
		p.enqueue(e)
	}
}

// take removes from the queue as many events as one analysis can serve.
func (p *project) take() []event {
	count, pinned := 0, false
	for _, e := range p.queue {
		if pinned && e.isChange() {
			signal(p.wake)
			break
		}
		pinned = pinned || e.kind == requested && e.waiter.exact && !e.waiter.abandoned
		count++
	}
	batch := p.queue[:count]
	p.queue = slices.Clone(p.queue[count:])
	return batch
}

func (p *project) run() {
	defer p.stop()
	worker := &worker{project: p, overlays: map[string]string{}}
	for {
		select {
		case <-p.ctx.Done():
			return
		case <-p.wake:
		}
		var batch []event
		p.server.locked(func() { batch = p.take() })
		if slices.ContainsFunc(batch, event.isChange) || len(batch) > 0 && worker.latest.err != nil {
			worker.analyze(batch)
		}
		if p.ctx.Err() != nil {
			return
		}
		for _, e := range batch {
			if e.kind == requested {
				e.waiter.answer <- worker.latest
			}
		}
	}
}

// A worker is the part of a project that only its goroutine touches.
type worker struct {
	*project
	workspace *engine.Workspace // nil at first, and after a panic
	overlays  map[string]string
	options   engine.Options
	latest    analysis
	analyses  int
	unseen    changes // since the last publication
}

// changes say what led to an analysis.
type changes struct {
	edited   []string // paths of buffers
	external bool     // something else than typing happened
}

func (w *worker) analyze(batch []event) {
	s := w.server
	w.latest = analysis{}
	w.latest.err = s.contain("the analysis of "+w.root, func() (err error) {
		workspace := w.workspace
		w.workspace = nil // a panic may leave it inconsistent
		workspace = w.apply(workspace, batch)
		options := w.options
		options.Downloading = w.announce
		if w.latest.snapshot, err = snapshotOf(workspace, w.ctx, options); err == nil {
			w.latest.diagnostics = diagnose(w.latest.snapshot)
		}
		w.workspace = workspace
		return err
	})
	s.locked(func() {
		if w.ctx.Err() == nil && !slices.ContainsFunc(w.queue, event.isChange) {
			s.publish(w.project, w.latest, w.unseen)
			w.unseen = changes{}
		}
	})
	if w.analyses++; w.analyses == 1 {
		close(w.loaded)
	}
}

// announce tells the user what a load is waiting for.
func (p *project) announce(message string) {
	if !p.server.client.progress || p.single {
		p.server.locked(func() { p.server.say(protocol.MessageTypeInfo, message) })
		return
	}
	select {
	case p.news <- message:
	default:
	}
}

// snapshotOf is a variable so that tests can make an analysis wait or panic.
var snapshotOf = (*engine.Workspace).Snapshot

// apply makes a batch of changes to a workspace, or to a new one if that is nil.
func (w *worker) apply(workspace *engine.Workspace, batch []event) *engine.Workspace {
	touched := map[string]bool{}
	for _, e := range batch {
		switch e.kind {
		case opened, edited:
			w.overlays[e.path], touched[e.path] = e.text, true
		case closed:
			delete(w.overlays, e.path)
			touched[e.path] = true
		case optionsChanged:
			w.options = e.options
		}
		if e.kind != edited {
			w.unseen.external = w.unseen.external || e.isChange()
		} else if !slices.Contains(w.unseen.edited, e.path) {
			w.unseen.edited = append(w.unseen.edited, e.path)
		}
	}
	if workspace == nil {
		return w.open()
	}
	for path := range touched {
		if text, ok := w.overlays[path]; ok {
			workspace.SetOverlay(path, text)
		} else {
			workspace.RemoveOverlay(path)
		}
	}
	for _, e := range batch {
		if e.kind == changedOnDisk {
			workspace.Changed(e.path)
		}
	}
	return workspace
}

func (w *worker) open() *engine.Workspace {
	open := engine.Open
	if w.single {
		open = engine.OpenFile
	}
	workspace := open(w.root)
	for path, text := range w.overlays {
		workspace.SetOverlay(path, text)
	}
	return workspace
}
