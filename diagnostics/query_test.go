package diagnostics_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestQueries(t *testing.T) { ormtest.Markers(t, "testdata/queries/*.txtar") }

// TestReportedQueries holds the cases whose marks name only a code, and say nothing of hints.
func TestReportedQueries(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(ormtest.Repository(), "testdata", "conformance", "queries", "*.txtar"))
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	var cases []ormtest.Case
	for _, path := range paths {
		files, comment := ormtest.Archive(t, path)
		c := ormtest.Case{Name: filepath.Base(path), Files: files}
		if strings.Contains(comment, "Dialect: postgresql") {
			c.Dialect = dialect.PostgreSQL
		}
		cases = append(cases, c)
	}
	mark := regexp.MustCompile(`// want ([\w-]+)`)
	ormtest.Each(t, cases, func(t *testing.T, loaded *ormtest.Loaded) {
		var got, want []string
		for _, text := range loaded.Files {
			for i, line := range strings.Split(text, "\n") {
				if match := mark.FindStringSubmatch(line); match != nil {
					want = append(want, fmt.Sprint(i, " ", match[1]))
				}
			}
		}
		for _, f := range loaded.Findings {
			if line, _ := f.At.File.Position(f.At.Start); f.Severity > finding.Hint {
				got = append(got, fmt.Sprint(line, " ", f.Code))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("got findings %q, want %q", got, want)
		}
		loaded.CheckFixes(t)
	})
}
