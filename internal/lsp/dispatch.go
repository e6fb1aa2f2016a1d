package lsp

import (
	"context"
	"errors"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// A request is one call from the client, while it is being answered.
type request struct {
	*server
	ctx     context.Context // ends when the client cancels
	release func()          // lets the next message be read
}

func decode[P any](data []byte) (*P, error) {
	params := new(P)
	if len(data) == 0 || string(data) == "null" {
		return params, nil
	}
	if err := protocol.Unmarshal(data, params); err != nil {
		return nil, invalidParams("%v", err)
	}
	return params, nil
}

// ignored is the parameter type of a method that has none.
type ignored = protocol.LSPAny

func invalidParams(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
}

func requestFailed(cause error) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), cause.Error())
}

// handle wraps dispatch so that nothing a message does can close the connection.
func (s *server) handle(pooled context.Context, message *jsonrpc2.Request) (result any, err error) {
	method := strings.Clone(message.Method())
	err = s.contain(method, func() (err error) {
		result, err = s.dispatch(pooled, message)
		return err
	})
	switch {
	case err != nil && !message.IsCall():
		s.logf(protocol.MessageTypeWarning, "%s: %v", method, err)
		return nil, nil
	case errors.Is(err, context.Canceled):
		return nil, protocol.ErrRequestCancelled
	}
	return result, err
}

func (s *server) dispatch(pooled context.Context, message *jsonrpc2.Request) (any, error) {
	method := message.Method()
	refusal := s.admit(method)
	if !message.IsCall() {
		if handle := notifications[method]; handle != nil && refusal == nil {
			return nil, handle(s, message.Params())
		}
		return nil, nil
	}
	if refusal != nil {
		return nil, refusal
	}
	handle := requests[method]
	if handle == nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "ormls has no method %q", method)
	}
	// The library's CancelHandler derives this from the pooled context, which starts a goroutine
	// that crashes the process if it first runs after the context has been recycled.
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	id := message.ID()
	s.cancels.Store(id, cancel)
	defer s.cancels.Delete(id)
	return handle(&request{s, ctx, func() { jsonrpc2.Async(pooled) }}, message.Params())
}

type cancelParams struct {
	ID any `json:"id"`
}

func (s *server) cancel(params *cancelParams) {
	if cancel, ok := s.cancels.Load(requestID(params.ID)); ok {
		cancel.(context.CancelFunc)()
	}
}
