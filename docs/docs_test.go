// Package docs_test keeps the manual true.
package docs_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/ormtest"
)

// blocks returns the language and the text of each fenced block of a page.
func blocks(t *testing.T, page string) [][]string {
	var found [][]string
	for _, match := range regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$").FindAllStringSubmatch(ormtest.Read(t, page), -1) {
		found = append(found, match[1:])
	}
	return found
}

// Each console block of the README shows what its commands print for the Go block before it.
func TestReadmeExamples(t *testing.T) {
	dir, ran := "", 0
	for _, block := range blocks(t, "../README.md") {
		if block[0] == "go" {
			dir = ormtest.Module(t, map[string]string{"models.go": block[1]})
		}
		if block[0] != "console" {
			continue
		}
		for _, exchange := range strings.Split(block[1], "$ ormls ")[1:] {
			arguments, want, _ := strings.Cut(exchange, "\n")
			command := exec.CommandContext(t.Context(), ormtest.Binary(t), strings.Fields(arguments)...)
			command.Dir = dir
			if got, _ := command.Output(); string(got) != want {
				t.Errorf("ormls %s prints\n%s\nnot\n%s", arguments, got, want)
			}
			ran++
		}
	}
	if ran == 0 {
		t.Error("the README has no examples")
	}
}

func TestLinks(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	code := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`") // in which G[T](db) is no link
	link := regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`)
	for _, page := range append(pages, "../README.md") {
		if page != "../README.md" && !strings.Contains(ormtest.Read(t, "../README.md"), "(docs/"+page+")") {
			t.Errorf("the README does not list %s", page)
		}
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(ormtest.Read(t, page), ""), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
				continue
			}
			if match[2] != "" && !hasHeading(ormtest.Read(t, target), match[2]) {
				t.Errorf("%s: %s has no heading %s", page, target, match[2])
			}
		}
	}
}

var notInAnchor = regexp.MustCompile(`[^\w -]`)

func hasHeading(page, anchor string) bool {
	for line := range strings.Lines(page) {
		if line[0] == '#' && strings.ReplaceAll(strings.TrimSpace(notInAnchor.ReplaceAllString(strings.ToLower(line), "")), " ", "-") == anchor {
			return true
		}
	}
	return false
}

// The schema and the reader must accept and refuse the same files.
func TestConfigurationSchema(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile("ormls.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]bool{
		"": true, "dialect: mariadb": true, "exclude: gen": true, ormtest.Read(t, "../internal/load/config/testdata/v1.yaml"): true,
		"dialct: mysql": false, "dialect: oracle": false, "dialect: {a: oracle}": false, "version: 2": false, "build_tags: [-x]": false,
		"rules: {no-such-code: off}": false, "rules: {unknown-option: loud}": false, "gorm: {singular: true}": false, "bun: {foreign_keys: 1}": false,
	}
	for _, code := range diagnostics.Codes() {
		files["rules: {"+code+": off}"] = true
	}
	for _, block := range blocks(t, "configuration.md") {
		files[block[1]] = true
	}
	for text, valid := range files {
		var value any
		if err := yaml.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		asJSON, _ := json.Marshal(value)
		value, _ = jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
		_, readerErr := config.Parse("/.ormls.yaml", []byte(text), diagnostics.Codes())
		if schemaErr := schema.Validate(value); (schemaErr == nil) != valid || (readerErr == nil) != valid {
			t.Errorf("%q: the schema says %v, and the reader %v", text, schemaErr, readerErr)
		}
	}
}
