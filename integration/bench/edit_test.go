package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/ormls/ormls/internal/engine"
)

// BenchmarkEdit is the engine's share of an edit, for a profiler. With DIR set, it edits that module.
func BenchmarkEdit(b *testing.B) {
	if dir := os.Getenv("DIR"); dir != "" {
		benchmarkEdits(b, dir)
		return
	}
	for _, s := range shapes {
		for _, models := range []int{1000, 10_000} {
			b.Run(fmt.Sprintf("%s-%d", s.name, models), func(b *testing.B) {
				dir := b.TempDir()
				if err := s.generate(dir, models); err != nil {
					b.Fatal(err)
				}
				benchmarkEdits(b, dir)
			})
		}
	}
}

func benchmarkEdits(b *testing.B, dir string) {
	workspace := engine.Open(filepath.Clean(dir))
	snapshot, err := workspace.Snapshot(b.Context(), engine.Options{})
	if err != nil {
		b.Fatal(err)
	}
	type edit struct{ path, text string }
	var edits []edit
	random := rand.New(rand.NewPCG(1, 2))
	for len(edits) < 200 {
		model := snapshot.Schema.Models[random.IntN(len(snapshot.Schema.Models))]
		if at, ok := snapshot.Locate(model.Decl.Body); ok && snapshot.Editable(at.File.Path) {
			field := fmt.Sprintf("\n\tBenchmark int `%s:\",mistake\"`\n", model.ORM)
			edits = append(edits, edit{at.File.Path, at.File.Text[:at.Start+1] + field + at.File.Text[at.Start+1:]})
		}
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		next := edits[i/2%len(edits)]
		if i%2 == 0 {
			workspace.SetOverlay(next.path, next.text)
		} else {
			workspace.RemoveOverlay(next.path)
		}
		if _, err := workspace.Snapshot(b.Context(), engine.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkLoad is the engine's share of a check of the module in DIR.
func BenchmarkLoad(b *testing.B) {
	dir := os.Getenv("DIR")
	if dir == "" {
		b.Skip("DIR names no module")
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := engine.Open(filepath.Clean(dir)).Snapshot(b.Context(), engine.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
