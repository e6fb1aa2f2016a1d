// Package lsp speaks the Language Server Protocol. It is the only package that knows its types:
// the features are functions of a snapshot in the ide and completion packages.
//
// Messages are handled in the order of their arrival. A notification changes the server's state and
// queues an event for the projects; a request takes its place in the same queues, and only then
// lets the next message be read. Each project analyses its events on a goroutine of its own.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime/debug"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// ErrNoShutdown is returned when the client says exit without having asked for a shutdown.
var ErrNoShutdown = errors.New("the client sent exit before shutdown")

// errEnded is the cause of a session's ordinary end.
var errEnded = errors.New("the session ended")

// Options describe a session.
type Options struct {
	Version string    // of ormls
	Log     io.Writer // gets panics and refused messages
}

type server struct {
	ctx     context.Context // of background work; it ends with the session
	end     context.CancelCauseFunc
	conn    jsonrpc2.Conn
	log     *log.Logger
	version string
	client  client   // fixed by initialize
	cancels sync.Map // of the requests in flight, by id

	generating sync.Mutex // held from the snapshot to the writing of orm_gen.go

	tasksMu sync.Mutex
	tasks   sync.WaitGroup

	mu        sync.Mutex // guards what follows, and the shared part of each project
	phase     phase
	folders   []string
	documents documents
	projects  []*project // by root
	tree      tree
	configuration
	publications
	previewDir string
}

// Serve runs one session. It returns when the client exits or goes away, or when ctx ends, and
// leaves no process behind.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	s := &server{log: log.New(options.Log, "ormls: ", 0), version: options.Version}
	s.published, s.owed = map[string]publication{}, map[string]bool{}
	s.ctx, s.end = context.WithCancelCause(ctx)
	stream := newStream(in, out, s.refused)
	s.conn = jsonrpc2.NewConn(stream, jsonrpc2.WithCodec(codec{}))
	s.conn.Go(s.ctx, s.handle)
	select {
	case <-s.ctx.Done():
	case <-s.conn.Done():
	case <-stream.finished:
	}

	s.tasksMu.Lock()
	s.end(errEnded)
	s.tasksMu.Unlock()
	s.tasks.Wait()
	s.locked(s.dropNotices)
	s.removePreviews()
	_ = stream.Close()
	if cause := context.Cause(s.ctx); errors.Is(cause, ErrNoShutdown) {
		return cause
	}
	return nil
}

// spawn runs background work, which must return when s.ctx ends.
func (s *server) spawn(name string, task func()) {
	s.tasksMu.Lock()
	defer s.tasksMu.Unlock()
	if s.ctx.Err() == nil {
		s.tasks.Go(func() {
			_ = s.contain(name, func() error { task(); return nil })
		})
	}
}

// contain turns a panic into a logged error.
func (s *server) contain(name string, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.logf(protocol.MessageTypeError, "panic in %s: %v\n%s", name, cause, debug.Stack())
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error in %s; the server's log has the details", name)
		}
	}()
	return work()
}

// locked runs work with the server's state.
func (s *server) locked(work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	work()
}

func (s *server) notify(method string, params any) {
	_ = s.conn.Notify(s.ctx, method, params) // it fails only when the session is over
}

// call asks the client something. It must not be used while the next message waits to be read.
func (s *server) call(method string, params, result any) error {
	_, err := s.conn.Call(s.ctx, method, params, result)
	return err
}

// logf writes to the log and to the client's.
func (s *server) logf(level protocol.MessageType, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	s.log.Print(message)
	s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: level, Message: message})
}

// say shows the user a message.
func (s *server) say(level protocol.MessageType, message string) {
	s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: level, Message: "ormls: " + message})
}

func (s *server) refused(err error) { s.logf(protocol.MessageTypeWarning, "refused: %v", err) }
