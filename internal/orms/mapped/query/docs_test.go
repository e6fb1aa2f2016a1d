package query_test

import (
	"go/format"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

// run returns what the binary prints, which must come with no finding.
func run(t *testing.T, dir string, arguments ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), ormtest.Binary(t), arguments...)
	command.Dir, command.Stderr = dir, &stderr
	output, err := command.Output()
	if err != nil || stderr.Len() > 0 {
		t.Fatalf("ormls %s: %v\n%s%s", strings.Join(arguments, " "), err, output, &stderr)
	}
	return string(output)
}

// TestManual runs the commands of each section on the section's models and the page's registry.
// Each paragraph that a command shows must be among what it prints.
func TestManual(t *testing.T) {
	models, consoles := regexp.MustCompile("(?s)```go\n(.*?)```"), regexp.MustCompile("(?s)```console\n\\$ ormls (.*?)\n(.*?)\n```")
	for _, page := range []string{"inheritance.md", "relationships.md", "sql.md"} {
		text := ormtest.Read(t, filepath.Join(ormtest.Repository(), "docs", page))
		registry, commands := models.FindStringSubmatch(text)[1], 0
		for _, section := range strings.Split(text, "\n## ")[1:] {
			block := models.FindStringSubmatch(section)
			if block == nil {
				continue
			}
			source := "package models\n\nimport \"github.com/ormls/ormls/orm\"\n\n" + registry + "\n" + block[1]
			if formatted, err := format.Source([]byte(source)); err != nil || string(formatted) != source {
				t.Errorf("%s: gofmt gives %v\n%s", page, err, formatted)
			}
			dir := ormtest.Module(t, map[string]string{"models.go": source})
			for _, console := range consoles.FindAllStringSubmatch(section, -1) {
				commands++
				got := "\n" + run(t, dir, strings.Fields(console[1])...)
				if want, ok := missingParagraph(got, console[2]); ok {
					t.Errorf("%s: ormls %s does not print\n%s\n\nbut%s", page, console[1], want, got)
				}
			}
		}
		if shown := strings.Count(text, "$ ormls"); commands != shown || commands == 0 {
			t.Errorf("%s: ran %d of %d commands", page, commands, shown)
		}
	}
}

// If this fails, run go generate in examples/company.
func TestTheExampleIsGenerated(t *testing.T) {
	run(t, filepath.Join(ormtest.Repository(), "examples", "company"), "generate", "--check", ".")
}
