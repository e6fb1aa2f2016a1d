package lsp

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

const (
	maxMessageSize = 64 << 20
	flushTimeout   = time.Second
	lengthHeader   = "content-length:"
)

// A stream frames messages. Unlike the library's, it survives a bad frame, limits a frame's size,
// and never blocks a writer, so a client that is busy writing cannot deadlock the server.
type stream struct {
	in      *bufio.Reader
	refused func(error) // is told of each message that could not be read

	mu       sync.Mutex
	outbox   []byte
	wake     chan struct{}
	closing  chan struct{}
	close    func()
	finished chan struct{} // closed once nothing more can be written
}

func newStream(in io.Reader, out io.Writer, refused func(error)) *stream {
	s := &stream{
		in: bufio.NewReader(in), refused: refused,
		wake: make(chan struct{}, 1), closing: make(chan struct{}), finished: make(chan struct{}),
	}
	s.close = sync.OnceFunc(func() { close(s.closing) })
	go s.drain(out)
	return s
}

// Read returns the next well-formed message, and answers the others itself.
func (s *stream) Read(context.Context) (jsonrpc2.Message, int64, error) {
	for {
		message, err := s.readMessage()
		refusal, ok := errors.AsType[*jsonrpc2.Error](err)
		if !ok {
			return message, 0, err
		}
		s.refused(refusal)
	}
}

func (s *stream) readMessage() (jsonrpc2.Message, error) {
	size, err := s.readHeader()
	if err != nil {
		return nil, err
	}
	if size > maxMessageSize {
		return nil, s.refuse(nil, jsonrpc2.InvalidRequest, "a message of %d bytes is over the limit of %d MiB", size, maxMessageSize>>20)
	}
	body := make([]byte, size)
	if _, err := io.ReadFull(s.in, body); err != nil {
		return nil, err
	}
	if !json.Valid(body) { // which also limits nesting, for the recursive decoders
		return nil, s.refuse(nil, jsonrpc2.ParseError, "a message is not valid JSON, or nests too deeply")
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, s.refuse(body, jsonrpc2.InvalidRequest, "a message is no JSON-RPC 2.0 request, notification or response")
	}
	return message, nil
}

// readHeader returns the length of the next body. It skips whatever precedes the header, such as
// the body of a refused message: a JSON string cannot hold the line break that ends a header.
func (s *stream) readHeader() (uint64, error) {
	var size uint64
	for found := false; ; {
		line, err := s.readLineEnd()
		if err != nil {
			return 0, err
		}
		line = bytes.ToLower(bytes.TrimSpace(line))
		switch at := bytes.LastIndex(line, []byte(lengthHeader)); {
		case at >= 0:
			size, err = strconv.ParseUint(string(bytes.TrimSpace(line[at+len(lengthHeader):])), 10, 64)
			found = err == nil
		case len(line) == 0 && found:
			return size, nil
		case len(line) == 0:
			return 0, s.refuse(nil, jsonrpc2.ParseError, "a message has no valid Content-Length header")
		}
	}
}

// readLineEnd reads a line of any length and returns at least enough of its end to hold a header.
func (s *stream) readLineEnd() ([]byte, error) {
	var previous []byte
	for {
		part, err := s.in.ReadSlice('\n')
		if !errors.Is(err, bufio.ErrBufferFull) {
			return append(previous, part...), err
		}
		previous = append(previous[:0], part...)
	}
}

// refuse answers a bad message, under its id if its body has one.
func (s *stream) refuse(body []byte, code jsonrpc2.Code, format string, args ...any) error {
	var envelope struct{ ID, Result, Error any }
	var id jsonrpc2.ID
	// The id of a bad response is one of ours, and would be taken for one of the client's.
	if json.Unmarshal(body, &envelope) == nil && envelope.Result == nil && envelope.Error == nil {
		id = requestID(envelope.ID)
	}
	refusal := jsonrpc2.Errorf(code, format, args...)
	s.send(jsonrpc2.NewResponse(id, nil, refusal))
	return refusal
}

// requestID converts an id as encoding/json decodes it.
func requestID(value any) jsonrpc2.ID {
	switch value := value.(type) {
	case float64:
		return jsonrpc2.NewNumberID(int64(value))
	case string:
		return jsonrpc2.NewStringID(value)
	}
	return jsonrpc2.ID{}
}

// Write queues a message.
func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	s.send(message)
	return 0, nil
}

func (s *stream) send(message jsonrpc2.Message) {
	body := jsonrpc2.AppendMessage(nil, message)
	s.mu.Lock()
	s.outbox = append(fmt.Appendf(s.outbox, "Content-Length: %d\r\n\r\n", len(body)), body...)
	s.mu.Unlock()
	signal(s.wake)
}

func (s *stream) drain(out io.Writer) {
	defer close(s.finished)
	for last := false; !last; {
		select {
		case <-s.wake:
		case <-s.closing:
			last = true
		}
		s.mu.Lock()
		frames := s.outbox
		s.outbox = nil
		s.mu.Unlock()
		if len(frames) == 0 {
			continue
		}
		if _, err := out.Write(frames); err != nil {
			return
		}
	}
}

// Close writes what is queued, unless the client has stopped reading.
func (s *stream) Close() error {
	s.close()
	select {
	case <-s.finished:
	case <-time.After(flushTimeout):
	}
	return nil
}

// signal wakes the goroutine that waits on a channel with room for one value.
func signal(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

// codec encodes the unions of the protocol package, which the default codec cannot.
type codec struct{}

func (codec) Marshal(value any) ([]byte, error)      { return protocol.Marshal(value) }
func (codec) Unmarshal(data []byte, value any) error { return protocol.Unmarshal(data, value) }
