package diagnostics_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/ormtest"
)

// exampleImports has the packages that a rule's examples may use.
var exampleImports = []string{
	"context", "database/sql", "database/sql/driver", "encoding/json", "fmt", "strings", "time",
	"github.com/google/uuid", "github.com/ormls/ormls/orm", "github.com/shopspring/decimal", "github.com/uptrace/bun",
	"gorm.io/datatypes", "gorm.io/gorm", "gorm.io/gorm/clause",
}

func exampleCase(rule *diagnostics.Rule, name, example string) ormtest.Case {
	code, header := example, "package models\n\n"
	for _, path := range exampleImports {
		if regexp.MustCompile(`(?m)^[^"\n]*\b` + filepath.Base(path) + `\.[A-Z]`).MatchString(code) {
			header += "import \"" + path + "\"\n"
		}
	}
	c := ormtest.Case{Name: rule.Code + "/" + name, Files: map[string]string{"models.go": header + "\n" + code + "\n"}, Dialect: rule.Dialect}
	if name == "before" {
		c.Broken = rule.Code == "syntax-error" || rule.Code == "unresolved-type"
		if rule.Code == "stale-generated" {
			c.Files[program.GeneratedName] = program.GeneratedHeader + "\n\npackage models\n"
		}
		if rule.Code == "unsupported-version" {
			c.Files["go.mod"] = "module " + ormtest.ModulePath + "\n\ngo 1.26\n\nrequire github.com/jinzhu/gorm v1.9.16\n"
		}
	}
	return c
}

// TestExamples holds the manual to its word: Before gets its rule's finding and no other, every fix
// of it works, and After gets none.
func TestExamples(t *testing.T) {
	var cases []ormtest.Case
	for _, rule := range diagnostics.Rules() {
		cases = append(cases, exampleCase(rule, "before", rule.Before), exampleCase(rule, "after", rule.After))
	}
	ormtest.Each(t, cases, func(t *testing.T, loaded *ormtest.Loaded) {
		code, name, _ := strings.Cut(loaded.Name, "/")
		if name == "before" && len(loaded.Findings) == 0 {
			t.Error("the example gets no finding")
		}
		for _, f := range loaded.Findings {
			if name == "after" || string(f.Code) != code {
				t.Errorf("unwanted %s", loaded.Describe(f))
			}
		}
		loaded.CheckFixes(t)
	})
}
