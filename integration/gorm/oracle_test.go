package gorm

import (
	"encoding/json"
	"fmt"
	"maps"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/gorm/record"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

var dialects = []dialect.Dialect{dialect.PostgreSQL, dialect.MySQL, dialect.SQLite, dialect.MSSQL}

// A trial is one package of models in one dialect, as GORM and as ormls see it.
type trial struct {
	*record.Outcome
	dialect  dialect.Dialect
	source   string
	preview  []string
	findings []finding.Located
}

// runTrials compiles packages, given as the text of their one file by name, and calls test for each in
// each dialect. A package has a func Migrate(*gorm.DB) error, and may have a func Config() *gorm.Config.
func runTrials(t *testing.T, r release, sources map[string]string, test func(*testing.T, *trial)) {
	t.Helper()
	names := slices.Sorted(maps.Keys(sources))
	dir := layOut(t, r, names, sources)
	t.Setenv("CGO_ENABLED", "0") // the SQLite driver's connection is not used
	var outcomes map[string]map[string]*record.Outcome
	if output := ormtest.Go(t, dir, "run", "./oracle"); json.Unmarshal([]byte(output[strings.Index(output, "{"):]), &outcomes) != nil {
		t.Fatalf("the oracle printed %s", output)
	}
	for _, d := range dialects {
		snapshot := ormtest.Snapshot(t, dir, engine.Options{Dialect: d})
		for _, name := range names {
			inPackage := func(file string) bool { return filepath.Base(filepath.Dir(file)) == name }
			tr := &trial{Outcome: outcomes[name][d.String()], dialect: d, source: sources[name]}
			for _, group := range snapshot.Select(engine.Filter{File: inPackage}) {
				for _, statement := range group.DDL() {
					tr.preview = append(tr.preview, statement.SQL)
				}
			}
			tr.findings = slices.DeleteFunc(slices.Clone(snapshot.Findings), func(f finding.Located) bool { return !inPackage(f.At.File.Path) })
			t.Run(d.String()+"/"+name, func(t *testing.T) {
				if test(t, tr); t.Failed() {
					t.Logf("findings:\n%s\n%s", tr.describe(), tr.source)
				}
			})
		}
	}
}

func layOut(t *testing.T, r release, names []string, sources map[string]string) string {
	const integration = "github.com/ormls/ormls/integration"
	root := filepath.ToSlash(ormtest.Repository())
	goMod := strings.NewReplacer("module "+integration, "module "+ormtest.ModulePath,
		"=> ../orm", fmt.Sprintf("=> %q", root+"/orm"), "=> ../", fmt.Sprintf("=> %q", root)).Replace(ormtest.Read(t, "../go.mod"))
	if r != followed {
		goMod = regexp.MustCompile(`(?m)^replace gorm.io/.*$`).ReplaceAllString(goMod, "") + r.replacements()
	}
	files := map[string]string{
		"go.mod": fmt.Sprintf("%s\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", goMod, integration, root+"/integration"),
		"go.sum": ormtest.Read(t, "../go.sum"),
	}
	var imports, entries strings.Builder
	for _, name := range names {
		text := sources[name]
		if !strings.Contains(text, "func Config()") {
			text += "\nfunc Config() *gorm.Config { return &gorm.Config{} }\n"
		}
		files[name+"/models.go"] = text
		fmt.Fprintf(&imports, "%s %q\n", name, path.Join(ormtest.ModulePath, name))
		fmt.Fprintf(&entries, "%q: {Config: %[1]s.Config, Run: %[1]s.Migrate},\n", name)
	}
	files["oracle/main.go"] = fmt.Sprintf(`package main
import (%q
%s)
func main() {
	if err := record.Print(map[string]record.Migration{%s}); err != nil {
		panic(err)
	}
}`, integration+"/gorm/record", &imports, &entries)
	dir := ormtest.Module(t, files)
	if r != followed {
		list := exec.CommandContext(t.Context(), "go", "list", "-mod=mod", "-deps", "./...")
		list.Dir = dir
		if output, err := list.CombinedOutput(); err != nil {
			ormtest.Missing(t, fmt.Sprintf("GORM %s cannot be downloaded: %v\n%s", r.gorm, err, output))
		}
	}
	return dir
}

func (tr *trial) describe() string {
	var lines []string
	for _, f := range tr.findings {
		lines = append(lines, fmt.Sprintf("%s %s %q: %s", f.Severity, f.Code, f.Span.Text(), f.Message))
	}
	return strings.Join(lines, "\n")
}

func (tr *trial) reports(severity finding.Severity) bool {
	return slices.ContainsFunc(tr.findings, func(f finding.Located) bool { return f.Severity >= severity })
}

// compare checks that ormls has an error where GORM fails, and GORM's DDL where it does not.
func (tr *trial) compare(t *testing.T) {
	if tr.Failure != "" {
		if !tr.reports(finding.Error) {
			t.Errorf("GORM fails, and ormls has no error: %s", tr.Failure)
		}
		return
	}
	for _, f := range tr.findings {
		if strings.Contains(f.Message, "GORM fails") || strings.Contains(f.Message, "and fails") || strings.Contains(f.Message, "panics") {
			t.Errorf("GORM does not fail, and ormls says: %s", f.Message)
		}
	}
	// GORM writes a name that is empty as half a quotation, which cannot be split into tokens.
	if slices.ContainsFunc(tr.findings, func(f finding.Located) bool { return strings.Contains(f.Message, "names a column that does not exist") }) &&
		slices.ContainsFunc(tr.preview, func(sql string) bool { return strings.Contains(sql, `""`) || strings.Contains(sql, "``") }) {
		return
	}
	want, got := canonical(tr.Statements), canonical(tr.preview)
	if len(want) == 0 {
		t.Error("GORM created nothing")
	}
	if !slices.Equal(want, got) {
		t.Errorf("GORM alone has:\n%s\normls alone has:\n%s", without(want, got), without(got, want))
	}
}

func without(all, others []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(all), func(s string) bool { return slices.Contains(others, s) }), "\n")
}

var unordered = regexp.MustCompile(`^(CONSTRAINT|(\w+ )?INDEX) `)

// canonical takes out the layout, and the orders that GORM leaves to the iteration of maps.
func canonical(statements []string) []string {
	var all []string
	for _, statement := range statements {
		items, depth := []string{""}, 0
		for _, token := range sqltext.Tokens(strings.ReplaceAll(statement, `\'`, `\''`)) {
			depth += map[string]int{"(": 1, ")": -1}[token.Text]
			if boundary := token.Text == "(" && depth == 1 || token.Text == "," && depth == 1 || token.Text == ")" && depth == 0; boundary {
				items = append(items, "")
			} else {
				items[len(items)-1] += token.Text + " "
			}
		}
		if first := slices.IndexFunc(items, unordered.MatchString); first >= 0 {
			slices.Sort(items[first:])
		}
		all = append(all, strings.Join(items, "| "))
	}
	slices.Sort(all)
	return all
}
