package runtime_test

import (
	"go/format"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/internal/ormtest"
)

// TestTutorial writes the files of docs/tutorial.md, and runs each command whose output the page shows.
func TestTutorial(t *testing.T) {
	t.Parallel()
	page := ormtest.Read(t, filepath.Join(ormtest.Repository(), "docs", "tutorial.md"))
	files := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)Write `(\\w+\\.go)`:\n\n```go\n(.*?)```").FindAllStringSubmatch(page, -1) {
		if formatted, err := format.Source([]byte(block[2])); err != nil || string(formatted) != block[2] {
			t.Errorf("%s is not as gofmt has it: %v", block[1], err)
		}
		files[block[1]] = block[2]
	}
	consoles := regexp.MustCompile("(?s)```console\n\\$ (\\w+) (.*?)\n(.*?)```").FindAllStringSubmatch(page, -1)
	if len(files) != strings.Count(page, "```go") || len(consoles) != strings.Count(page, "```console") {
		t.Fatal("some block of the page is not tested")
	}
	dir := harness.Generate(t, files)
	if findings := harness.Ormls(t, dir, "check"); findings != "" {
		t.Error(findings)
	}
	run := map[string]func(testing.TB, string, ...string) string{"go": ormtest.Go, "ormls": harness.Ormls}
	for _, console := range consoles {
		if got := run[console[1]](t, dir, strings.Fields(console[2])...); strings.TrimSpace(got) != strings.TrimSpace(console[3]) {
			t.Errorf("%s %s prints:\n%s", console[1], console[2], got)
		}
	}
}
