package lsp

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/ormls/ormls/internal/engine"
)

// MaxMessageSize is the limit on a message's body.
const MaxMessageSize = maxMessageSize

var beforeAnalysis atomic.Pointer[func(context.Context)]

// BeforeAnalysis runs a hook at the start of every analysis, until the test ends.
func BeforeAnalysis(t *testing.T, hook func(context.Context)) {
	beforeAnalysis.Store(&hook)
	t.Cleanup(func() { beforeAnalysis.Store(nil) })
}

func init() {
	snapshotOf = func(w *engine.Workspace, ctx context.Context, options engine.Options) (*engine.Snapshot, error) {
		if hook := beforeAnalysis.Load(); hook != nil {
			(*hook)(ctx)
		}
		return w.Snapshot(ctx, options)
	}
	requests["test/panic"] = onRequest(func(r *request, cause *[]string) (any, error) {
		_, _ = r.views()
		panic((*cause)[0])
	})
	notifications["test/panic"] = onNotification(func(_ *server, cause *[]string) { panic((*cause)[0]) })
}
