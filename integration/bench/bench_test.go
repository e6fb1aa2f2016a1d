package main

import (
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
)

// The figures mean something only if the workspaces are real code, and every model is read.
func TestGeneratedWorkspaces(t *testing.T) {
	const models = 120
	*ormls = ormtest.Binary(t)
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			dir := t.TempDir()
			if err := s.generate(dir, models); err != nil {
				t.Fatal(err)
			}
			ormtest.Go(t, dir, "build", "./...")
			snapshot := ormtest.Snapshot(t, dir, engine.Options{})
			if len(snapshot.Schema.Tables) != models || len(snapshot.Findings) > 0 {
				t.Errorf("%d tables, and findings %+v", len(snapshot.Schema.Tables), snapshot.Findings[:min(len(snapshot.Findings), 1)])
			}
			if typed, err := typeIn(dir, 2, false); err != nil || len(typed.completions) != 2 {
				t.Errorf("typing gave %+v, %v", typed, err)
			}
		})
	}
}
