package usage_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ide"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestConformance(t *testing.T) {
	ormtest.Conformance(t, filepath.Join(ormtest.Repository(), "testdata", "conformance", "usage", "*.txtar"))
}

func TestVariants(t *testing.T) { ormtest.Conformance(t, "testdata/variants/*.txtar") }

// TestVerdicts compares every struct with the case's file "tables", whose lines have a name, a table or "-",
// a ground, and perhaps "copy" or "view".
func TestVerdicts(t *testing.T) {
	cases := ormtest.Cases(t, "testdata/*.txtar")
	for i := range cases {
		cases[i].Isolated = true
	}
	ormtest.Each(t, cases, func(t *testing.T, loaded *ormtest.Loaded) {
		var got []string
		for _, model := range loaded.Snapshot.Structs(engine.Filter{}) {
			why, _ := ide.Why(loaded.Snapshot, model)
			words := []string{model.Name(), "-", why.Ground}
			if model.Table != nil {
				words[1] = model.Table.Name
			}
			for _, remark := range []string{"copy", "view"} {
				if strings.Contains(why.Remark, remark) {
					words = append(words, remark)
				}
			}
			got = append(got, strings.Join(words, " "))
		}
		want := strings.Split(strings.TrimSpace(loaded.Files["tables"]), "\n")
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	})
}
