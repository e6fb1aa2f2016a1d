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
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

var editCount = flag.Int("edits", 500, "how many random edits TestEditsAgreeWithAFreshAnalysis makes")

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

// Models in other packages stay the very same, though they share a registry or a mixin.
func TestAnEditLeavesOtherComponentsAlone(t *testing.T) {
	for _, orm := range []struct{ name, module, base, model string }{
		{"orm", "github.com/ormls/ormls/orm", "type Base struct{ orm.Base }",
			"type %[1]s struct {\nbase.Base 'orm:\"table:%[1]s\"'\nID orm.Mapped[int] 'orm:\"primary_key\"'\n//more\n}"},
		{"gorm", "gorm.io/gorm", "type Base struct{ gorm.Model }",
			"type %[1]s struct {\nbase.Base\nName string 'gorm:\"index\"'\nUpID *uint\nUp *%[1]s\n//more\n}\nfunc Migrate(db *gorm.DB) { db.AutoMigrate(&%[1]s{}) }"},
		{"bun", "github.com/uptrace/bun", "type Base struct{ ID int64 'bun:\",pk\"' }\nvar _ bun.DB",
			"type %[1]s struct {\nbun.BaseModel\nbase.Base\nName string 'bun:\",notnull\"'\n//more\n}"},
	} {
		t.Run(orm.name, func(t *testing.T) {
			files := map[string]string{"base/base.go": fmt.Sprintf("package base\nimport %q\n%s", orm.module, orm.base)}
			for _, name := range []string{"a", "b", "c", "d", "e"} {
				files[name+"/m.go"] = fmt.Sprintf("package %s\nimport (%q; \"example.com/app/base\")\n", name, orm.module) +
					fmt.Sprintf(orm.model, strings.ToUpper(name))
			}
			for name, text := range files {
				files[name] = strings.ReplaceAll(text, "'", "`")
			}
			dir := ormtest.Module(t, files)
			workspace := engine.Open(dir)
			before, err := workspace.Snapshot(t.Context(), engine.Options{})
			if err != nil {
				t.Fatal(err)
			}
			workspace.SetOverlay(filepath.Join(dir, "c", "m.go"), strings.Replace(files["c/m.go"], "//more", "More int `"+orm.name+`:",mistake"`+"`", 1))
			after, err := workspace.Snapshot(t.Context(), engine.Options{})
			if err != nil {
				t.Fatal(err)
			}
			redone := slices.DeleteFunc(slices.Clone(after.Schema.Components), func(c *schema.Schema) bool { return slices.Contains(before.Schema.Components, c) })
			if len(redone) != 1 || len(redone[0].Tables) != 1 || len(after.Findings) <= len(before.Findings) {
				t.Errorf("%d of %d components were read again, with the findings %+v", len(redone), len(after.Schema.Components), after.Findings)
			}
		})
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
		if verdict, _ := s.Schema.Verdict(model); verdict.Other != nil {
			fmt.Fprintln(&text, "  because", verdict.Ground, place(verdict.Other.Name))
		}
		for _, field := range model.Fields {
			named, _ := program.Indirect(field.Var.Type()).(*types.Named)
			fmt.Fprintln(&text, " ", field.Name, field.Kind, field.Var.Type(), place(field.Span()), named != nil && s.Program.Decl(named.Obj()) != nil,
				field.Relationship != nil && slices.Contains(s.Schema.Models, field.Relationship.Target))
		}
	}
	for _, table := range s.Schema.Tables {
		for _, key := range table.ForeignKeys {
			fmt.Fprintln(&text, table.Name, "refers to", key.TargetName, slices.Contains(s.Schema.Tables, key.Target))
		}
	}
	for _, query := range s.Queries.Queries {
		for _, name := range query.Names {
			fmt.Fprintln(&text, "query", place(name.Span), name.Field != nil && slices.Contains(s.Schema.Models, name.Field.Model))
		}
	}
	var references []string
	for reference := range s.Schema.AllReferences() {
		references = append(references, place(reference.From)+" "+place(reference.To))
	}
	fmt.Fprintln(&text, slices.Compact(slices.Sorted(slices.Values(references))))
	return text.String() + engine.Script(s.Select(engine.Filter{}), func(g *engine.Group) string { return engine.SQLText(g.DDL()) })
}
