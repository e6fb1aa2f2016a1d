package report_test

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source"
)

const models = "package models\n\ntype Item struct {\n\tID uint\n" +
	"\tName string `gorm:\"comment:😀;uniqe\"`\n" +
	"\tTitle string `gorm:\"column:name\"`\n" +
	"\tNote string //ormls:ignore type-mismatch\n}\n"

// sarifOf returns the log of the models as seen from a directory of their module.
func sarifOf(t *testing.T, from string) []byte {
	t.Setenv("GITHUB_WORKSPACE", "")
	dir := ormtest.Module(t, map[string]string{"a b#c/models.go": models})
	snapshot := ormtest.Snapshot(t, dir, engine.Options{})
	var log bytes.Buffer
	tool := report.Tool{Version: "v1.2.3", Rules: diagnostics.Rules()}
	if err := tool.SARIF(&log, report.Base(filepath.Join(dir, from)), report.Entries(snapshot.Files, snapshot.Findings)); err != nil {
		t.Fatal(err)
	}
	return log.Bytes()
}

// sarifSchema compiles OASIS's schema, of which gosec's module has a copy.
func sarifSchema(t *testing.T) *jsonschema.Schema {
	download := exec.CommandContext(t.Context(), "go", "mod", "download", "-json", "github.com/securego/gosec/v2@v2.29.0")
	download.Dir = t.TempDir()
	output, err := download.Output()
	var module struct{ Dir string }
	if err != nil || json.Unmarshal(output, &module) != nil {
		ormtest.Missing(t, "cannot download the module that has the SARIF schema: "+string(output))
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(filepath.Join(module.Dir, "report", "sarif", "testdata", "sarif-schema-2.1.0.json"))
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func TestSARIFMatchesItsSchema(t *testing.T) {
	schema := sarifSchema(t)
	for _, from := range []string{".", "elsewhere"} {
		log, err := jsonschema.UnmarshalJSON(bytes.NewReader(sarifOf(t, from)))
		if err == nil {
			err = schema.Validate(log)
		}
		if err != nil {
			t.Errorf("from %s: %v", from, err)
		}
	}
}

type region struct{ StartLine, StartColumn, EndLine, EndColumn int }

func (r region) offsets(file *source.File) (start, end int) {
	return file.UTF16Offset(r.StartLine-1, r.StartColumn-1), file.UTF16Offset(r.EndLine-1, r.EndColumn-1)
}

type location struct {
	PhysicalLocation struct {
		ArtifactLocation struct{ URI string }
		Region           region
	}
}

type result struct {
	RuleID                      string
	RuleIndex                   int
	Locations, RelatedLocations []location
	Fixes                       []struct {
		ArtifactChanges []struct {
			Replacements []struct {
				DeletedRegion   region
				InsertedContent struct{ Text string }
			}
		}
	}
}

func resultsOf(t *testing.T, text []byte) []result {
	var log struct{ Runs []struct{ Results []result } }
	if err := json.Unmarshal(text, &log); err != nil || len(log.Runs) != 1 || len(log.Runs[0].Results) != 3 {
		t.Fatalf("want one run with three results (%v):\n%s", err, text)
	}
	return log.Runs[0].Results
}

func TestSARIFPlacesAndFixes(t *testing.T) {
	file, results := source.NewFile("", models), resultsOf(t, sarifOf(t, "."))
	covered := func(l location) string {
		start, end := l.PhysicalLocation.Region.offsets(file)
		return models[start:end]
	}
	for i, want := range []string{"uniqe", "column:name", "type-mismatch"} {
		r := results[i]
		if got, uri := covered(r.Locations[0]), r.Locations[0].PhysicalLocation.ArtifactLocation.URI; got != want || uri != "a%20b%23c/models.go" {
			t.Errorf("result %d covers %q in %s, want %q", i, got, uri, want)
		}
		if code := diagnostics.Rules()[r.RuleIndex].Code; code != r.RuleID {
			t.Errorf("the index of %s leads to %s", r.RuleID, code)
		}
	}
	if got := covered(results[1].RelatedLocations[0]); got != "Name" {
		t.Errorf("the related place covers %q", got)
	}
	fixed, replacements := models, results[0].Fixes[0].ArtifactChanges[0].Replacements
	for i := len(replacements) - 1; i >= 0; i-- {
		start, end := replacements[i].DeletedRegion.offsets(file)
		fixed = fixed[:start] + replacements[i].InsertedContent.Text + fixed[end:]
	}
	if !strings.Contains(fixed, "\tName  string `gorm:\"comment:😀;unique\"`\n") {
		t.Errorf("the fix gives:\n%s", fixed)
	}
}

func TestSARIFNamesOutsideFilesAbsolutely(t *testing.T) {
	uri := resultsOf(t, sarifOf(t, "elsewhere"))[0].Locations[0].PhysicalLocation.ArtifactLocation.URI
	if !strings.HasPrefix(uri, "file:///") || strings.Contains(uri, "..") {
		t.Errorf("the URI is %s", uri)
	}
}
