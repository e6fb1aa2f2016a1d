package diagnostics_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func describe(snapshot *engine.Snapshot) (findings []string) {
	for _, f := range snapshot.Findings {
		findings = append(findings, fmt.Sprint(f.At.File.Path, f.At.Start, f.Code, f.Message, len(f.Related)))
	}
	return findings
}

// TestEditsLeaveNoStaleFindings changes what the findings of an untouched package rest on: the
// dialect, and a package that refers to its models.
func TestEditsLeaveNoStaleFindings(t *testing.T) {
	const owner = "package b\n\nimport \"example.com/app/a\"\n\ntype Owner struct {\n\tID uint `gorm:\"primaryKey\"`\n\tPets []a.Pet `gorm:\"%s\"`\n}\n"
	dir := ormtest.Module(t, map[string]string{
		"a/a.go": "package a\n\ntype Pet struct {\n\tID uint\n\tOwnerID uint `gorm:\"not null;size:16\"`\n" +
			"\tName string `gorm:\"uniqueIndex;type:longtext\"`\n}\n",
		"b/b.go": fmt.Sprintf(owner, ""),
	})
	workspace, path := engine.Open(dir), filepath.Join(dir, "b", "b.go")
	var last []string
	for _, step := range []struct {
		tag string
		d   dialect.Dialect
	}{
		{"", dialect.Unknown}, {"", dialect.MySQL}, {"constraint:OnDelete:SET NULL", dialect.MySQL},
		{"constraint:OnDelete:SET NULL;sparkle", dialect.MySQL}, {"-", dialect.MySQL}, {"-", dialect.PostgreSQL},
	} {
		ormtest.Write(t, path, fmt.Sprintf(owner, step.tag))
		workspace.Changed(path)
		edited, err := workspace.Snapshot(t.Context(), engine.Options{Dialect: step.d})
		if err != nil {
			t.Fatal(err)
		}
		got, want := describe(edited), describe(ormtest.Snapshot(t, dir, engine.Options{Dialect: step.d}))
		if !slices.Equal(got, want) || slices.Equal(got, last) {
			t.Errorf("with %+v the findings are\n%q\nand not, newly,\n%q", step, got, want)
		}
		last = got
	}
}
