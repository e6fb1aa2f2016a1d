package lsp

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// A phase is how far a session has come.
type phase uint8

const (
	awaitingInitialize phase = iota
	awaitingInitialized
	running
	shutDown
)

const clientPollInterval = time.Second

// admit returns why a message is out of order, or nil.
func (s *server) admit(method string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case method == protocol.MethodExit:
	case s.phase == shutDown:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	case s.phase == awaitingInitialize && method != protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "send initialize first")
	case s.phase != awaitingInitialize && method == protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case s.phase == awaitingInitialized: // any message will do, for a client that leaves out initialized
		s.phase = running
		s.pullSettings()
		s.startWatching()
		s.arrange()
	}
	return nil
}

func (r *request) initialize(params *protocol.InitializeParams) (any, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.phase = awaitingInitialized
	r.client = newClient(params)
	r.folders = initialFolders(params)
	r.initialSettings(params.InitializationOptions)
	if params.ProcessID != nil && *params.ProcessID > 0 {
		r.endWithProcess(int(*params.ProcessID))
	}
	return &protocol.InitializeResult{
		Capabilities: capabilities(),
		ServerInfo:   protocol.ServerInfo{Name: "ormls", Version: protocol.NewOptional(r.version)},
	}, nil
}

func (r *request) shutdown(_ *ignored) (any, error) {
	r.locked(func() { r.phase = shutDown })
	return nil, nil
}

func (s *server) exit(_ *ignored) {
	if s.phase == shutDown {
		s.end(errEnded)
	} else {
		s.end(ErrNoShutdown)
	}
}

// endWithProcess ends the session when the client's process does. One that cannot be seen from the
// start is in another container or on another machine.
func (s *server) endWithProcess(pid int) {
	process, err := os.FindProcess(pid)
	if err != nil {
		return
	}
	if runtime.GOOS == "windows" { // which has no signals, but lets anyone wait for a process
		go func() {
			if _, err := process.Wait(); err == nil {
				s.end(errEnded)
			}
		}()
		return
	}
	gone := func() bool { return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone) }
	if gone() {
		return
	}
	s.spawn("watching the client", func() {
		for s.pause(clientPollInterval) {
			if gone() {
				s.end(errEnded)
			}
		}
	})
}

// pause waits, and reports whether the session goes on.
func (s *server) pause(duration time.Duration) bool {
	select {
	case <-time.After(duration):
		return true
	case <-s.ctx.Done():
		return false
	}
}
