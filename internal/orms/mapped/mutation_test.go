package mapped_test

import (
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

var (
	optionPattern = regexp.MustCompile(`[";][a-z_]+(:[^;"]*)?`)
	namePattern   = regexp.MustCompile(`\b[A-Z]\w*`)
	fieldPattern  = regexp.MustCompile(`(?m)^\t.*\n`)
)

// mutate replaces an option, a name or a field with another of the same text, or with nothing.
func mutate(random *rand.Rand, text string) string {
	pattern := []*regexp.Regexp{optionPattern, namePattern, fieldPattern}[random.IntN(3)]
	places := pattern.FindAllStringIndex(text, -1)
	if len(places) == 0 {
		return text
	}
	to, from := places[random.IntN(len(places))], places[random.IntN(len(places))]
	before, old, other := text[:to[0]], text[to[0]:to[1]], text[from[0]:from[1]]
	if pattern == optionPattern {
		before, old, other = before+old[:1], old[1:]+";", other[1:]
	}
	if pattern == namePattern {
		return before + other + text[to[1]:]
	}
	return before + []string{"", other, old + other}[random.IntN(3)] + text[to[1]:]
}

// TestMutations scrambles the test cases into mappings that make no sense. Reading and printing them
// must not panic, and every finding must have a place and a whole message.
func TestMutations(t *testing.T) {
	const rounds = 40
	paths, _ := filepath.Glob("testdata/[fm]*/*.txtar")
	dir := ormtest.Module(t, map[string]string{"models.go": "package models\n"})
	workspace, random := engine.Open(dir), rand.New(rand.NewPCG(1, 2)) //nolint:gosec // a repeatable test
	for _, path := range paths {
		files, _ := ormtest.Archive(t, path)
		for round := 0; round < rounds && files["models.go"] != ""; round++ {
			text := files["models.go"]
			for range 1 + round%20 {
				text = mutate(random, text)
			}
			workspace.SetOverlay(filepath.Join(dir, "models.go"), text)
			survive(t, workspace, text)
		}
	}
}

func survive(t *testing.T, workspace *engine.Workspace, text string) {
	t.Helper()
	finished := false
	defer func() {
		if !finished {
			t.Log(text)
		}
	}()
	snapshot, err := workspace.Snapshot(t.Context(), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range snapshot.Schema.Findings {
		if f.Severity == finding.Off || !f.Span.Valid() || f.Span.Start > f.Span.End || strings.Contains(f.Message, "%!") {
			t.Fatalf("malformed finding %s: %s", f.Code, f.Message)
		}
	}
	for _, group := range snapshot.Select(engine.Filter{Dialect: dialect.PostgreSQL}) {
		group.DDL()
		for _, model := range group.Models {
			query.Statements(model, group.Dialect)
		}
	}
	finished = true
}
