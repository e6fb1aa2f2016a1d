package diagnostics_test

import (
	"flag"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/diagnostics/internal/manual"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
)

var update = flag.Bool("update", false, "write the generated pages instead of comparing them")

func TestManualIsCurrent(t *testing.T) {
	pages := map[string]string{
		"rules.md":   manual.Rules(diagnostics.Rules()),
		"options.md": manual.Options(engine.Grammar(schema.Mapped), engine.Grammar(schema.GORM), engine.Grammar(schema.Bun)),
	}
	configuration := ormtest.Read(t, filepath.Join(ormtest.Repository(), "docs", "ormls.schema.json"))
	pages["ormls.schema.json"] = regexp.MustCompile(`("code": \{\s+"enum": \[\n)[^]]*`).ReplaceAllString(
		strings.ReplaceAll(configuration, "\r\n", "\n"), `$1        "`+strings.Join(diagnostics.Codes(), "\",\n        \"")+"\"\n      ")
	for name, want := range pages {
		path := filepath.Join(ormtest.Repository(), "docs", name)
		if *update {
			ormtest.Write(t, path, want)
		} else if strings.ReplaceAll(ormtest.Read(t, path), "\r\n", "\n") != want {
			t.Errorf("docs/%s is stale; run go generate ./diagnostics", name)
		}
	}
}

func TestRulesAreDescribed(t *testing.T) {
	for _, rule := range diagnostics.Rules() {
		if !regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`).MatchString(rule.Code) || rule.Severity == 0 || rule.Title == "" || rule.Explanation == "" {
			t.Errorf("%q lacks a lower-case code, or its page has another form than the others", rule.Code)
		}
	}
}

func TestEachCodeHasOnePage(t *testing.T) {
	declarations := ormtest.Read(t, filepath.Join(ormtest.Repository(), "internal", "source", "finding", "codes.go"))
	var declared []string
	for _, match := range regexp.MustCompile(`Code = "(.*)"`).FindAllStringSubmatch(declarations, -1) {
		declared = append(declared, match[1])
	}
	if slices.Sort(declared); !slices.Equal(declared, diagnostics.Codes()) {
		t.Errorf("codes.go declares\n%s\nbut diagnostics/rules has pages for\n%s", declared, diagnostics.Codes())
	}
}
