package lsp_test

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"strconv"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"

	"github.com/ormls/ormls/internal/lsp"
)

// A wire is a client that can send anything.
type wire struct {
	t    *testing.T
	to   io.WriteCloser
	from *textproto.Reader
	done chan error
}

type reply struct {
	ID     any
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  struct {
		Code    jsonrpc2.Code
		Message string
	}
}

func dial(t *testing.T) *wire {
	serverIn, to := io.Pipe()
	from, serverOut := io.Pipe()
	w := &wire{t: t, to: to, from: textproto.NewReader(bufio.NewReader(from)), done: make(chan error, 1)}
	go func() {
		w.done <- lsp.Serve(context.Background(), serverIn, serverOut, lsp.Options{Log: io.Discard})
		close(w.done)
	}()
	t.Cleanup(func() {
		to.Close()
		from.Close()
		must(t, <-w.done)
	})
	return w
}

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func call(id int, method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":%q,"params":%s}`, id, method, params))
}

func notification(method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","method":%q,"params":%s}`, method, params))
}

func (w *wire) send(frames ...string) {
	w.t.Helper()
	if _, err := io.WriteString(w.to, strings.Join(frames, "")); err != nil {
		w.t.Fatal(err)
	}
}

func (w *wire) next() reply {
	w.t.Helper()
	header, err := w.from.ReadMIMEHeader()
	if err != nil {
		w.t.Fatal(err)
	}
	size, _ := strconv.Atoi(header.Get("Content-Length"))
	body := make([]byte, size)
	var r reply
	if _, err := io.ReadFull(w.from.R, body); err != nil || json.Unmarshal(body, &r) != nil {
		w.t.Fatalf("bad frame %q: %v", body, err)
	}
	return r
}

// expect reads the next response, and checks its id and its error code.
func (w *wire) expect(id any, code jsonrpc2.Code) reply {
	w.t.Helper()
	r := w.next()
	for r.Method != "" {
		r = w.next()
	}
	if fmt.Sprint(r.ID) != fmt.Sprint(id) || r.Error.Code != code {
		w.t.Fatalf("got id %v with %+v, want id %v with code %d", r.ID, r.Error, id, code)
	}
	return r
}

func (w *wire) initialize(params string) *wire {
	w.t.Helper()
	w.send(call(0, "initialize", params), notification("initialized", "{}"))
	w.expect(0, 0)
	return w
}

func (w *wire) expectAlive() {
	w.t.Helper()
	w.send(call(99, "workspace/symbol", `{"query":""}`))
	w.expect(99, 0)
}

func TestBadMessagesAreAnswered(t *testing.T) {
	for name, test := range map[string]struct {
		message string
		id      any
		code    jsonrpc2.Code
	}{
		"not JSON":         {frame(`{"jsonrpc":`), nil, jsonrpc2.ParseError},
		"empty":            {frame(""), nil, jsonrpc2.ParseError},
		"too deep":         {call(1, "textDocument/hover", strings.Repeat("[", 1<<20)+strings.Repeat("]", 1<<20)), nil, jsonrpc2.ParseError},
		"no length":        {"Content-Type: json\r\n\r\n{}", nil, jsonrpc2.ParseError},
		"negative length":  {"Content-Length: -2\r\n\r\n{}", nil, jsonrpc2.ParseError},
		"oversized":        {frame(`"` + strings.Repeat("x", lsp.MaxMessageSize) + `"`), nil, jsonrpc2.InvalidRequest},
		"huge length":      {"Content-Length: 999999999999\r\n\r\n", nil, jsonrpc2.InvalidRequest},
		"batch":            {frame(`[]`), nil, jsonrpc2.InvalidRequest},
		"scalar":           {frame(`7`), nil, jsonrpc2.InvalidRequest},
		"no method":        {frame(`{"jsonrpc":"2.0","id":"a"}`), "a", jsonrpc2.InvalidRequest},
		"wrong version":    {frame(`{"jsonrpc":"1.0","id":1,"method":"shutdown"}`), 1, jsonrpc2.InvalidRequest},
		"unknown method":   {call(1, "textDocument/rename", "{}"), 1, jsonrpc2.MethodNotFound},
		"unknown $ method": {call(1, "$/what", "{}"), 1, jsonrpc2.MethodNotFound},
		"initialize again": {call(1, "initialize", "{}"), 1, jsonrpc2.InvalidRequest},
		"wrong params":     {call(1, "textDocument/definition", `{"position":"here"}`), 1, jsonrpc2.InvalidParams},
		"null params":      {call(1, "textDocument/definition", "null"), 1, jsonrpc2.InvalidParams},
		"negative line": {call(1, "textDocument/definition",
			`{"textDocument":{"uri":"file:///a.go"},"position":{"line":-1,"character":0}}`), 1, jsonrpc2.InvalidParams},
		"unknown document": {call(1, "textDocument/definition", `{"textDocument":{"uri":"file:///a.go"},"position":{"line":0,"character":0}}`), 1, 0},
	} {
		t.Run(name, func(t *testing.T) {
			w := dial(t).initialize("{}")
			w.send(test.message)
			w.expect(test.id, test.code)
			w.expectAlive()
		})
	}
}

func TestBadNotificationsAreDropped(t *testing.T) {
	w := dial(t).initialize(`{"initializationOptions":7,"workspaceFolders":null,"rootUri":null}`)
	for _, method := range []string{
		"$/what", "what", "$/cancelRequest", "$/setTrace", "initialized", "shutdown",
		"textDocument/didOpen", "textDocument/didChange", "textDocument/didClose", "textDocument/didSave",
		"workspace/didChangeConfiguration", "workspace/didChangeWatchedFiles", "workspace/didChangeWorkspaceFolders",
	} {
		for _, params := range []string{"null", "{}", "[1]", `{"textDocument":7,"id":{},"settings":null}`,
			`{"textDocument":{"uri":"file:///unopened.go"},"contentChanges":[{"text":""}]}`} {
			w.send(notification(method, params))
		}
	}
	w.send(frame(`{"jsonrpc":"2.0","id":12345,"result":null}`), call(1, "workspace/symbol", `{"query":""}`))
	for r := w.next(); r.ID == nil || r.Method != ""; r = w.next() {
		if strings.Contains(string(r.Params), "panic") || r.Method == "" {
			t.Fatalf("got %s %s %+v", r.Method, r.Params, r.Error)
		}
	}
}

func TestOrderOfTheLifecycle(t *testing.T) {
	w := dial(t)
	w.send(notification("textDocument/didOpen", `{"textDocument":{"uri":"untitled:1","languageId":"go","text":""}}`), call(1, "shutdown", "null"))
	w.expect(1, jsonrpc2.ServerNotInitialized)
	w.initialize("{}").send(call(2, "shutdown", "null"), call(3, "workspace/symbol", "{}"))
	if r := w.expect(2, 0); string(r.Result) != "null" {
		t.Errorf("shutdown gave %s", r.Result)
	}
	w.expect(3, jsonrpc2.InvalidRequest)
	w.send(notification("exit", "null"))
	if err := <-w.done; err != nil {
		t.Errorf("exit after shutdown gave %v", err)
	}

	w = dial(t)
	w.send(notification("exit", "null"))
	if err := <-w.done; !errors.Is(err, lsp.ErrNoShutdown) {
		t.Errorf("exit before shutdown gave %v", err)
	}
}

func TestClientThatDoesNotReadCannotBlockTheServer(t *testing.T) {
	w := dial(t).initialize("{}")
	for id := range 2000 {
		w.send(call(id, "what", "{}"))
	}
	for id := range 2000 {
		w.expect(id, jsonrpc2.MethodNotFound)
	}
}
