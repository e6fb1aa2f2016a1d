package analysis_test

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/analysis"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source/finding"
)

var (
	caseDialect = regexp.MustCompile(`(?m)^Dialect: (\w+)`)
	needsModule = regexp.MustCompile(`(?m)^(Broken|Isolated): true|^-- (go\.mod|go\.work|\.ormls\.yaml) --|gorm\.Config\{|NamingStrategy\{|WithForeignKeys`)
)

// layOutCases puts in one module every case of the conformance suite, a reader or a rule that compiles
// and can share a module.
func layOutCases(t *testing.T) string {
	files, settings := map[string]string{}, "dialect:\n"
	for _, dir := range []string{"testdata/conformance", "internal/orms", "diagnostics"} {
		err := filepath.WalkDir(filepath.Join(ormtest.Repository(), dir), func(file string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(file) != ".txtar" || needsModule.MatchString(ormtest.Read(t, file)) {
				return err
			}
			archive, comment := ormtest.Archive(t, file)
			home := fmt.Sprintf("%s%d", strings.TrimSuffix(filepath.Base(file), ".txtar"), len(files))
			for name, text := range archive {
				if path.Ext(name) == ".go" {
					files[path.Join(home, name)] = strings.ReplaceAll(text, `"`+ormtest.ModulePath, `"`+path.Join(ormtest.ModulePath, home))
				}
			}
			if match := caseDialect.FindStringSubmatch(comment); match != nil {
				settings += fmt.Sprintf("  ./%s: %s\n", home, match[1])
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	files[".ormls.yaml"] = settings
	return ormtest.Module(t, files)
}

// An ignore comment may be for a finding that is out of sight, so it is called unused only at times.
func needsCheck(f finding.Located) bool { return f.NeedsWorkspace || f.Code == "unused-ignore" }

func TestAgreesWithCheck(t *testing.T) {
	dir := layOutCases(t)
	snapshot := ormtest.Snapshot(t, dir, engine.Options{})
	checked := map[string]finding.Located{}
	for _, f := range snapshot.Findings {
		line, column := f.At.File.Position(f.At.Start)
		checked[fmt.Sprintf("%s:%d:%d %s", f.At.File.Path, line+1, column+1, f.Code)] = f
	}
	// Where a case is one package, or has a correction beside it, the analyzer sees all that matters.
	alone := func(file string) bool {
		home, _, _ := strings.Cut(file[len(dir)+1:], string(filepath.Separator))
		return !slices.ContainsFunc(snapshot.Dirs, func(other string) bool {
			return filepath.Dir(other) == filepath.Join(dir, home) && filepath.Base(other) != "fixed"
		})
	}
	withHints, err := analysis.New(analysis.Options{Hints: true})
	if err != nil {
		t.Fatal(err)
	}
	for driver, reported := range map[string][]diagnostic{"go vet": vet(t, dir), "one process": fromSource(t, dir, withHints)} {
		missed := maps.Clone(checked)
		for _, d := range reported {
			key := d.Posn + " " + d.Category
			if f, ok := checked[key]; !ok {
				t.Errorf("%s alone reports %s: %s", driver, strings.TrimPrefix(key, dir), d.Message)
			} else if want := f.Message + " [" + string(f.Code) + "]"; d.Message != want && alone(f.At.File.Path) {
				t.Errorf("%s says at %s\n%s, not\n%s", driver, strings.TrimPrefix(key, dir), d.Message, want)
			}
			delete(missed, key)
		}
		codes := map[finding.Code]int{}
		for key, f := range missed {
			if codes[f.Code]++; !needsCheck(f) && alone(f.At.File.Path) {
				t.Errorf("%s misses %s: %s", driver, strings.TrimPrefix(key, dir), f.Message)
			}
		}
		t.Logf("%s reports %d of %d findings, and leaves out %v", driver, len(checked)-len(missed), len(checked), codes)
		manual := ormtest.Read(t, filepath.Join(ormtest.Repository(), "docs", "ci.md"))
		for _, f := range missed {
			if needsCheck(f) && codes[f.Code] > 0 && !strings.Contains(manual, "`"+string(f.Code)+"`") {
				t.Errorf("docs/ci.md does not say that %s can need ormls check", f.Code)
				delete(codes, f.Code)
			}
		}
	}
}
