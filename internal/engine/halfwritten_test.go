package engine_test

import (
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
)

// Where an argument, an element or the value of a pair begins.
var operandStart = regexp.MustCompile(`[({,:]`)

// Code that is being typed parses, yet lacks what the compiler would demand: arguments, keys and values.
func TestHalfWrittenCalls(t *testing.T) {
	for _, folder := range []string{"testdata/conformance/queries", "diagnostics/testdata/queries"} {
		paths, err := filepath.Glob(filepath.Join(ormtest.Repository(), folder, "*.txtar"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no cases in %s: %v", folder, err)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				files, _ := ormtest.Archive(t, path)
				dir := ormtest.Module(t, files)
				for name, text := range files {
					if filepath.Ext(name) != ".go" || strings.HasPrefix(name, "fixed/") {
						continue
					}
					workspace := engine.Open(dir)
					for _, at := range operandStart.FindAllStringIndex(text, -1) {
						wantNoCrash(t, workspace, filepath.Join(dir, name), cutToCloser(text, at))
					}
				}
			})
		}
	}
}

// cutToCloser removes all from a separator, or after an opening bracket, to the bracket that closes it on that line.
func cutToCloser(text string, at []int) string {
	start, depth := at[0], 0
	if strings.Contains("({", text[at[0]:at[1]]) {
		start = at[1]
	}
	for i := at[1]; i < len(text) && text[i] != '\n'; i++ {
		switch text[i] {
		case '(', '{':
			depth++
		case ')', '}':
			if depth--; depth < 0 {
				return text[:start] + text[i:]
			}
		}
	}
	return text
}

func wantNoCrash(t *testing.T, workspace *engine.Workspace, path, text string) {
	defer func() {
		if cause := recover(); cause != nil {
			t.Fatalf("%v\n%s\nin\n%s", cause, debug.Stack(), text)
		}
	}()
	workspace.SetOverlay(path, text)
	if _, err := workspace.Snapshot(t.Context(), engine.Options{}); err != nil {
		t.Fatal(err)
	}
}
