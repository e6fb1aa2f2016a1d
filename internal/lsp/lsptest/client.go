// Package lsptest is an editor for tests: it drives the language server through the protocol.
package lsptest

import (
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/lsp"
)

// Patience is how long a test waits for something that must happen.
const Patience = 2 * time.Minute

// Capabilities are those of an editor that can do everything, as JSON. It promises to tell of
// changes on disk, which a test does with Changed.
const Capabilities = `{
	"workspace": {
		"configuration": true, "workspaceFolders": true, "applyEdit": true, "symbol": {"symbolKind": {}},
		"didChangeWatchedFiles": {"dynamicRegistration": true},
		"inlayHint": {"refreshSupport": true}, "codeLens": {"refreshSupport": true}
	},
	"window": {"workDoneProgress": true, "showDocument": {"support": true}},
	"textDocument": {
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"completion": {"completionItem": {"snippetSupport": true}, "completionItemKind": {}},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "source"]}}, "isPreferredSupport": true},
		"publishDiagnostics": {"relatedInformation": true, "codeDescriptionSupport": true}
	}
}`

// Object is a JSON object.
type Object = map[string]any

// Options describe the editor.
type Options struct {
	Folders               []string // by default, the client's directory
	Capabilities          string   // JSON; by default, Capabilities
	InitializationOptions any
	Settings              any    // the answer to workspace/configuration
	Refuse                string // a request of the server's that gets an error
	Name                  string // of the editor
	ProcessID             int    // of the editor
	Forget                bool   // keep no record for Received
}

// A Client is one editor session. Its methods take file names relative to its directory, absolute
// paths, or untitled: URIs. They fail the test on any error, and must be called from its goroutine.
type Client struct {
	Dir    string
	Result protocol.InitializeResult

	t       testing.TB
	conn    jsonrpc2.Conn
	buffers map[string]*buffer

	mu          sync.Mutex
	options     Options
	received    map[string][]json.RawMessage
	diagnostics map[uri.URI][]protocol.Diagnostic
}

// Start runs a server in this process and initializes it. The test fails if the server logs a panic.
func Start(t testing.TB, dir string, options Options) *Client {
	t.Helper()
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	done := make(chan error, 1)
	go func() {
		done <- lsp.Serve(context.Background(), serverIn, serverOut, lsp.Options{Version: "test", Log: panicLog{t}})
		serverOut.Close()
	}()
	t.Cleanup(func() {
		clientOut.Close()
		if err := <-done; err != nil {
			t.Errorf("the server ended with %v", err)
		}
	})
	return Connect(t, dir, clientIn, clientOut, options)
}

// Connect initializes a server that is already running.
func Connect(t testing.TB, dir string, from io.Reader, to io.WriteCloser, options Options) *Client {
	t.Helper()
	c := &Client{
		Dir: dir, t: t, options: options, buffers: map[string]*buffer{},
		received: map[string][]json.RawMessage{}, diagnostics: map[uri.URI][]protocol.Diagnostic{},
	}
	c.conn = jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(struct {
		io.Reader
		io.WriteCloser
	}{from, to}))
	c.conn.Go(context.Background(), c.handle)

	if options.Folders == nil {
		options.Folders = []string{dir}
	}
	if options.Capabilities == "" {
		options.Capabilities = Capabilities
	}
	c.Call(protocol.MethodInitialize, Object{
		"processId": options.ProcessID, "clientInfo": Object{"name": options.Name}, "rootUri": nil, "workspaceFolders": c.Folders(options.Folders...),
		"capabilities": protocol.LSPAny(options.Capabilities), "initializationOptions": options.InitializationOptions,
	}, &c.Result)
	c.Notify(protocol.MethodInitialized, Object{})
	return c
}

// Folders returns directories as workspace folders.
func (c *Client) Folders(dirs ...string) []protocol.WorkspaceFolder {
	folders := []protocol.WorkspaceFolder{}
	for _, dir := range dirs {
		folders = append(folders, protocol.WorkspaceFolder{URI: c.URI(dir), Name: filepath.Base(dir)})
	}
	return folders
}

func (c *Client) handle(ctx context.Context, message *jsonrpc2.Request) (any, error) {
	if message.IsCall() {
		jsonrpc2.Async(ctx) // the answer may have to wait for a long write
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	message = message.Clone()
	if !c.options.Forget {
		c.received[message.Method()] = append(c.received[message.Method()], json.RawMessage(message.Params()))
	}
	switch message.Method() {
	case c.options.Refuse:
		return nil, jsonrpc2.ErrMethodNotFound
	case protocol.MethodTextDocumentPublishDiagnostics:
		var params protocol.PublishDiagnosticsParams
		if err := protocol.Unmarshal(message.Params(), &params); err != nil {
			return nil, err
		}
		if c.diagnostics[params.URI] = params.Diagnostics; len(params.Diagnostics) == 0 {
			delete(c.diagnostics, params.URI)
		}
	case protocol.MethodWorkspaceConfiguration:
		return []any{c.options.Settings}, nil
	case protocol.MethodWindowShowDocument:
		return Object{"success": true}, nil
	}
	return nil, nil
}

func (c *Client) encode(params any) jsonrpc2.RawMessage {
	c.t.Helper()
	data, err := protocol.Marshal(params)
	c.check(err)
	return data
}

func (c *Client) check(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

// Try sends a request and decodes its result, unless that or result is nil.
func (c *Client) Try(method string, params, result any) error {
	c.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), Patience)
	defer cancel()
	var data jsonrpc2.RawMessage
	if _, err := c.conn.Call(ctx, method, c.encode(params), &data); err != nil || result == nil || len(data) == 0 || string(data) == "null" {
		return err
	}
	return protocol.Unmarshal(data, result)
}

// Call is Try for a request that must succeed.
func (c *Client) Call(method string, params, result any) {
	c.t.Helper()
	if err := c.Try(method, params, result); err != nil {
		c.t.Fatalf("%s: %v", method, err)
	}
}

// Notify sends a notification.
func (c *Client) Notify(method string, params any) {
	c.t.Helper()
	c.check(c.conn.Notify(context.Background(), method, c.encode(params)))
}

// Configure pushes the settings of the ormls section, and answers with them from now on.
func (c *Client) Configure(settings any) {
	c.t.Helper()
	c.SetSettings(settings)
	c.Notify(protocol.MethodWorkspaceDidChangeConfiguration, Object{"settings": Object{"ormls": settings}})
}

// SetSettings changes the answer to workspace/configuration.
func (c *Client) SetSettings(settings any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.options.Settings = settings
}

// Sync waits until the server has analysed everything sent so far, and published the outcome.
func (c *Client) Sync() {
	c.t.Helper()
	c.Call(protocol.MethodWorkspaceSymbol, Object{"query": "\x00"}, nil)
}

// Received returns the parameters of each message with a method that the server has sent.
func (c *Client) Received(method string) []json.RawMessage {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.received[method])
}

// Eventually waits for a condition that follows from something outside the protocol.
func (c *Client) Eventually(what string, holds func() bool) {
	c.t.Helper()
	for deadline := time.Now().Add(Patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("gave up waiting for %s", what)
		}
	}
}
