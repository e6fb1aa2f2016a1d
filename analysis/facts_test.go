package analysis_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/analysis"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
)

func layOut(t *testing.T, archive string) string {
	files, _ := ormtest.Archive(t, filepath.Join("testdata", archive))
	return ormtest.Module(t, files)
}

// summarize returns "file:line:column code", with each related place after it.
func summarize(dir string, reported []diagnostic) []string {
	var lines []string
	for _, d := range reported {
		line := d.Posn + " " + d.Category
		for _, related := range d.Related {
			line += " " + related.Posn
		}
		lines = append(lines, filepath.ToSlash(strings.ReplaceAll(line, dir+string(filepath.Separator), "")))
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func TestFactsCrossPackages(t *testing.T) {
	dir := layOut(t, "packages.txtar")
	want := []string{
		"shop/shop.go:10:6 duplicate-table catalog/catalog.go:7:6",
		"staff/staff.go:13:2 column-conflict people/people.go:23:2",
		"staff/staff.go:17:22 polymorphic-identity people/people.go:18:2",
	}
	for driver, reported := range map[string][]diagnostic{"go vet": vet(t, dir), "one process": fromSource(t, dir, analysis.Analyzer)} {
		if got := summarize(dir, reported); !slices.Equal(got, want) {
			t.Errorf("%s reports\n%s\nwant\n%s", driver, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}

func TestQuietAboutWhatAnUnseenPackageMends(t *testing.T) {
	dir := layOut(t, "unseen.txtar")
	for _, f := range ormtest.Snapshot(t, dir, engine.Options{}).Findings {
		t.Errorf("check reports %s at %q: %s", f.Code, f.Span.Text(), f.Message)
	}
	for _, d := range vet(t, dir) {
		t.Errorf("%s: %s", d.Posn[len(dir):], d.Message)
	}
}

func TestRunsDespiteTypeErrorsAndSuggestsFixes(t *testing.T) {
	dir := layOut(t, "broken.txtar")
	reported := fromSource(t, dir, analysis.Analyzer)
	if got := summarize(dir, reported); !slices.Equal(got, []string{"user.go:8:26 unknown-option"}) {
		t.Fatalf("reports %q", got)
	}
	if got := fmt.Sprint(reported[0].SuggestedFixes); got != "[{[{u}]}]" {
		t.Errorf("suggests %s", got)
	}
}

func TestOptions(t *testing.T) {
	dir := layOut(t, "broken.txtar")
	quiet, err := analysis.New(analysis.Options{Rules: map[string]string{"unknown-option": "hint"}})
	if err != nil {
		t.Fatal(err)
	}
	if got := summarize(dir, fromSource(t, dir, quiet)); len(got) > 0 {
		t.Errorf("reports %q", got)
	}
	for want, options := range map[string]analysis.Options{
		`unknown dialect "oracle"`:      {Dialect: "oracle"},
		`did you mean "unknown-option"`: {Rules: map[string]string{"unknown-opton": "off"}},
	} {
		if _, err := analysis.New(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}
