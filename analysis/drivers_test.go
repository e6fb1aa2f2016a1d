package analysis_test

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	goanalysis "golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/ormls/ormls/internal/ormtest"
)

// A diagnostic is one of go vet's JSON.
type diagnostic struct {
	Category, Posn, End, Message string

	Related        []struct{ Posn, Message string }
	SuggestedFixes []struct {
		Edits []struct{ New string }
	} `json:"suggested_fixes"`
}

// vet runs the built binary under go vet, where imports come as export data and encoded facts.
func vet(t *testing.T, dir string) []diagnostic {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", "vet", "-json", "-vettool="+ormtest.Binary(t), "-ormls.hints", "./...")
	var stderr bytes.Buffer
	command.Dir, command.Stderr = dir, &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("go vet: %v\n%s", err, &stderr)
	}
	return decode(t, output)
}

// fromSource runs an analyzer as golangci-lint does, with all packages in one process.
func fromSource(t *testing.T, dir string, analyzer *goanalysis.Analyzer) []diagnostic {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax | packages.NeedModule, Dir: dir, Tests: true}, "./...")
	if err != nil {
		t.Fatal(err)
	}
	graph, err := checker.Analyze([]*goanalysis.Analyzer{analyzer}, loaded, &checker.Options{SanityCheck: true})
	if err != nil {
		t.Fatal(err)
	}
	var output bytes.Buffer
	if err := graph.PrintJSON(&output); err != nil {
		t.Fatal(err)
	}
	return decode(t, output.Bytes())
}

func decode(t *testing.T, output []byte) []diagnostic {
	t.Helper()
	var all []diagnostic
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var tree map[string]map[string][]diagnostic
		if err := decoder.Decode(&tree); err != nil {
			t.Fatalf("%v in\n%s", err, output[max(strings.Index(string(output), `"error"`), 0):])
		}
		for _, byAnalyzer := range tree {
			all = append(all, byAnalyzer["ormls"]...)
		}
	}
	return all
}
