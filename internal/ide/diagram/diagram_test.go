package diagram_test

import (
	"path/filepath"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ide/diagram"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestMermaid(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			files, _ := ormtest.Archive(t, path)
			snapshot := ormtest.Snapshot(t, ormtest.Module(t, files), engine.Options{})
			if got := diagram.Mermaid(snapshot.Select(engine.Filter{Dialect: dialect.PostgreSQL})); got != files["diagram.mmd"] {
				t.Errorf("got:\n%s\nwant:\n%s", got, files["diagram.mmd"])
			}
		})
	}
}
