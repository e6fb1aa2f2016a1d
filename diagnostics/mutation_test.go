package diagnostics_test

import (
	"go/parser"
	"go/token"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/sql/dialect"
)

var slips = []string{"", ";", ",", ":", " ", "'", "(", ")", ".", "=", `\"`, `"`, `\\`, "é", "x", "-", "0"}

// mistype changes a few characters in about half of the tags.
func mistype(random *rand.Rand, code string) string {
	return regexp.MustCompile("`\\w+:\"[^`\n]*`").ReplaceAllStringFunc(code, func(literal string) string {
		runes := []rune(literal[1 : len(literal)-1])
		if random.IntN(2) == 0 {
			return literal
		}
		at := random.IntN(len(runes))
		return "`" + string(runes[:at]) + slips[random.IntN(len(slips))] + string(runes[min(at+random.IntN(3), len(runes)):]) + "`"
	})
}

// TestMistypedTags checks, on seeded slips in every shared case, that each fix leaves Go that parses
// and that the safe ones come to an end, as check --fix needs.
func TestMistypedTags(t *testing.T) {
	const versions, rounds = 12, 10
	paths, _ := filepath.Glob("testdata/shared/*.txtar")
	dir := ormtest.Module(t, map[string]string{"models.go": "package models\n"})
	workspace, path, random := engine.Open(dir), filepath.Join(dir, "models.go"), rand.New(rand.NewPCG(1, 2))
	mended := 0
	for i := range len(paths) * versions {
		files, _ := ormtest.Archive(t, paths[i/versions])
		code, options := mistype(random, files["models.go"]), engine.Options{Dialect: dialect.All[i%len(dialect.All)]}
		for round := 0; ; round++ {
			workspace.SetOverlay(path, code)
			snapshot, err := workspace.Snapshot(t.Context(), options)
			if err != nil {
				t.Fatal(err)
			}
			if round == 0 {
				checkFixesParse(t, snapshot)
			}
			all, count := fix.Safe(snapshot.Findings, snapshot.Files)
			if mended += count; count == 0 {
				break
			}
			changes, err := fix.Apply(all, snapshot.Files)
			if err != nil || len(changes) == 0 || round == rounds {
				t.Errorf("the safe fixes do not end (%v): %q of %q", err, all.Edits[0].Text, all.Edits[0].Span.Text())
				break
			}
			code = changes[0].Result()
		}
	}
	if mended == 0 {
		t.Error("no slip had a safe fix")
	}
}

func checkFixesParse(t *testing.T, snapshot *engine.Snapshot) {
	for _, f := range snapshot.Findings {
		if f.Message == "" || strings.Contains(f.Message, "%!") {
			t.Errorf("%s at %q has the message %q", f.Code, f.Span.Text(), f.Message)
		}
		for _, offered := range f.Fixes {
			changes, err := fix.Apply(offered, snapshot.Files)
			if err == nil && len(changes) > 0 {
				_, err = parser.ParseFile(token.NewFileSet(), "", changes[0].Result(), parser.SkipObjectResolution)
			}
			if err != nil {
				line, _ := f.At.File.Position(f.At.Start)
				text, _ := f.At.File.Line(line)
				t.Errorf("%q for %s in %s: %v", offered.Title, f.Code, text, err)
			}
		}
	}
}
