package lsp_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp"
	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func startNotes(t *testing.T, options lsptest.Options) *lsptest.Client {
	t.Helper()
	return lsptest.Start(t, ormtest.Module(t, map[string]string{"notes.go": misspelled}), options)
}

func TestPanicCostsOneMessage(t *testing.T) {
	t.Parallel()
	c := startNotes(t, lsptest.Options{})
	if err := c.Try("test/panic", []string{lsptest.ExpectedPanic}, nil); !errors.Is(err, jsonrpc2.ErrInternal) {
		t.Errorf("the request gave %v", err)
	}
	c.Notify("test/panic", []string{lsptest.ExpectedPanic})
	wantFindings(t, c, "notes.go"+typo)
	log := messages(t, c, protocol.MethodWindowLogMessage)
	if strings.Count(log, "panic in test/panic: "+lsptest.ExpectedPanic) != 2 || !strings.Contains(log, "export_test.go") {
		t.Errorf("the log should have both, with their stacks:\n%s", log)
	}
}

func TestPanicInAnAnalysis(t *testing.T) {
	c := startNotes(t, lsptest.Options{})
	wantFindings(t, c, "notes.go"+typo)
	var failing atomic.Bool
	lsp.BeforeAnalysis(t, func(context.Context) {
		if failing.Load() {
			panic(lsptest.ExpectedPanic)
		}
	})
	failing.Store(true)
	c.Replace("notes.go", "uniqe", "indx")
	if err := c.Try(protocol.MethodTextDocumentHover, c.At("notes.go", "Note"), nil); !errors.Is(err, jsonrpc2.ErrInternal) {
		t.Errorf("the request gave %v", err)
	}
	wantText(t, messages(t, c, protocol.MethodWindowLogMessage), lsptest.ExpectedPanic)
	failing.Store(false)
	wantFindings(t, c, "notes.go unknown-option indx")
}

func TestCancelledRequest(t *testing.T) {
	started, resume := holdAnalyses(t)
	w := dial(t).initialize("{}")
	const hover = `{"textDocument":{"uri":"untitled:1"},"position":{"line":2,"character":6}}`
	w.send(notification("textDocument/didOpen", fmt.Sprintf(`{"textDocument":{"uri":"untitled:1","languageId":"go","text":%q}}`, misspelled)))
	<-started
	w.send(call(1, "textDocument/hover", hover), call(2, "textDocument/hover", hover), notification("$/cancelRequest", `{"id":1}`))
	w.expect(1, jsonrpc2.Code(protocol.LSPErrorCodesRequestCancelled))
	close(resume)
	wantText(t, string(w.expect(2, 0).Result), "CREATE TABLE")
}

func TestRequestSeesNoLaterEdit(t *testing.T) {
	started, resume := holdAnalyses(t)
	w := dial(t).initialize("{}")
	w.send(notification("textDocument/didOpen", `{"textDocument":{"uri":"untitled:1","languageId":"go","text":""}}`))
	<-started
	change := func(version int, text string) string {
		return notification("textDocument/didChange",
			fmt.Sprintf(`{"textDocument":{"uri":"untitled:1","version":%d},"contentChanges":[{"text":%q}]}`, version, text))
	}
	w.send(change(1, misspelled), call(1, "textDocument/hover", `{"textDocument":{"uri":"untitled:1"},"position":{"line":2,"character":6}}`),
		change(2, "package gone\n"), call(2, "what", "{}"))
	w.expect(2, jsonrpc2.MethodNotFound)
	close(resume)
	wantText(t, string(w.expect(1, 0).Result), "CREATE TABLE")
}

func TestMemoryIsFlat(t *testing.T) {
	const edits, warmUp, allowance = 10_000, 1_000, 256 << 10 // which a leak of 30 bytes an edit passes
	c := startShop(t, lsptest.Options{Forget: true})
	measure := func() (heap, goroutines int) {
		c.Sync()
		runtime.GC()
		runtime.GC() // which empties the pools
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc), runtime.NumGoroutine()
	}
	// Each edit makes a text that was never seen, so a cache that forgets nothing would grow.
	places := []edit{{internFile, "", "School"}, {gormFile, "", "not null"}, {bunFile, "", "pen_name"}, {employeeFile, "", "hello"}}
	var heap, goroutines int
	for i := range edits {
		place := &places[i%len(places)]
		next := fmt.Sprintf("%s%d", place.text, i)
		c.Replace(place.file, place.text+place.old, next)
		place.old = strings.TrimPrefix(next, place.text)
		if i%*stride == 0 {
			hover(c, place.file, next)
		}
		if i == warmUp {
			heap, goroutines = measure()
		}
	}
	heapAfter, goroutinesAfter := measure()
	t.Logf("heap: %d KiB after %d edits, %d KiB after %d", heap>>10, warmUp, heapAfter>>10, edits)
	if heapAfter > heap+allowance || goroutinesAfter > goroutines+10 {
		t.Errorf("the heap went from %d to %d bytes, and goroutines from %d to %d", heap, heapAfter, goroutines, goroutinesAfter)
	}
}
