package mapped_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// TestManual takes the Go examples of docs/declarations.md as one package. It must compile, get no
// finding, and give each statement that the page shows.
func TestManual(t *testing.T) {
	page := ormtest.Read(t, filepath.Join(ormtest.Repository(), "docs", "declarations.md"))
	blocks := map[string][]string{}
	for _, match := range regexp.MustCompile("(?s)```(go|sql)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		blocks[match[1]] = append(blocks[match[1]], match[2])
	}
	code := "package models\n\nimport (\n\"time\"\n\n\"github.com/ormls/ormls/orm\"\n)\n\n" + strings.Join(blocks["go"], "\n")
	ormtest.Each(t, []ormtest.Case{{Name: "examples", Files: map[string]string{"models.go": code}, Dialect: dialect.PostgreSQL}},
		func(t *testing.T, loaded *ormtest.Loaded) {
			for _, f := range loaded.Findings {
				t.Error(loaded.Describe(f))
			}
			printed := map[string]bool{}
			for _, group := range loaded.Snapshot.Select(engine.Filter{}) {
				for _, statement := range group.DDL() {
					printed[ormtest.CanonicalDDL(statement.SQL)] = true
				}
			}
			for statement := range strings.SplitSeq(strings.TrimSuffix(strings.Join(blocks["sql"], ""), ";\n"), ";\n") {
				if !printed[ormtest.CanonicalDDL(statement)] {
					t.Errorf("the examples do not give %s", statement)
				}
			}
		})
}
