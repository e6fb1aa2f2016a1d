package engine_test

import (
	"flag"
	"fmt"
	"go/types"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

var editCount = flag.Int("edits", 200, "how many random edits TestEditsAgreeWithAFreshAnalysis makes")

// A workspace redoes only a part of its work after an edit, so each outcome is held to that of a fresh one.
func TestEditsAgreeWithAFreshAnalysis(t *testing.T) {
	templates, _ := ormtest.Archive(t, filepath.Join("testdata", "edits.txtar"))
	type choice struct {
		file, line int
		texts      []string
	}
	var choices []choice
	names, files := slices.Sorted(maps.Keys(templates)), map[string]string{}
	lines := make([][]string, len(names))
	for i, name := range names {
		lines[i] = strings.Split(strings.ReplaceAll(templates[name], "'", "`"), "\n")
		for j, line := range lines[i] {
			if texts := strings.Split(line, "¦"); len(texts) > 1 {
				choices, lines[i][j] = append(choices, choice{i, j, texts}), texts[0]
			}
		}
		files[name] = strings.Join(lines[i], "\n")
	}
	dir, random := ormtest.Module(t, files), rand.New(rand.NewPCG(1, 2))
	workspace, options := engine.Open(dir), engine.Options{Dialect: dialect.PostgreSQL}
	for step := range *editCount {
		c := choices[random.IntN(len(choices))]
		before, path := lines[c.file][c.line], filepath.Join(dir, names[c.file])
		lines[c.file][c.line] = c.texts[random.IntN(len(c.texts))]
		ormtest.Write(t, path, strings.Join(lines[c.file], "\n"))
		workspace.Changed(path)
		edited, err := workspace.Snapshot(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := describe(edited), describe(ormtest.Snapshot(t, dir, options)); got != want {
			t.Fatalf("edit %d, of %s from %q to %q:\n%s", step, names[c.file], before, lines[c.file][c.line],
				diff.Diff("fresh", []byte(want), "edited", []byte(got)))
		}
	}
}

// describe returns all that a snapshot shows. A part that is left over from an earlier one has no place, or is not listed.
func describe(s *engine.Snapshot) string {
	var text strings.Builder
	place := func(span source.Span) string {
		at, ok := s.Locate(span)
		return fmt.Sprint(filepath.Base(span.Path()), at.Start, at.End, ok)
	}
	for _, f := range s.Findings {
		fmt.Fprintln(&text, place(f.Span), f.Code, f.Severity, f.Message)
		for _, fix := range f.Fixes { // which depend on the renames that a workspace has seen
			if _, ok := s.Locate(fix.Edits[0].Span); !ok {
				fmt.Fprintln(&text, "  a stale fix:", fix.Title)
			}
		}
		for _, related := range f.Related {
			fmt.Fprintln(&text, "  see", place(related.Span), related.Message)
		}
	}
	for _, model := range s.Schema.Models {
		fmt.Fprintln(&text, model.ID(), model.Role, place(model.Decl.Span), s.Program.Decl(model.Decl.Object) == model.Decl, len(model.Children),
			slices.Contains(s.Schema.Registries, model.Registry), slices.Contains(s.Schema.Tables, model.Table), slices.Contains(s.Schema.Models, model.Parent))
		for _, field := range model.Fields {
			named, _ := program.Indirect(field.Var.Type()).(*types.Named)
			fmt.Fprintln(&text, " ", field.Name, field.Kind, field.Var.Type(), place(field.Span()), named != nil && s.Program.Decl(named.Obj()) != nil,
				field.Relationship != nil && slices.Contains(s.Schema.Models, field.Relationship.Target))
		}
	}
	var references []string
	for _, reference := range s.Schema.References {
		references = append(references, place(reference.From)+" "+place(reference.To))
	}
	fmt.Fprintln(&text, slices.Compact(slices.Sorted(slices.Values(references))))
	return text.String() + engine.Script(s.Select(engine.Filter{}), func(g *engine.Group) string { return engine.SQLText(g.DDL()) })
}
