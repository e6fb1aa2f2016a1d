package ormtest

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// Conformance runs archives whose "// want code" comments are all the errors and warnings, and
// whose <dialect>.sql files are the DDL.
func Conformance(t *testing.T, glob string) {
	t.Helper()
	cases := Cases(t, glob)
	archives := map[string]map[string]string{}
	for i, c := range cases {
		archives[c.Name] = c.Files
		for _, text := range c.Files {
			// What one case migrates has a say in which structs of another are tables.
			cases[i].Isolated = cases[i].Isolated || strings.Contains(text, `"gorm.io/`) || strings.Contains(text, `"github.com/uptrace/bun`)
		}
	}
	Each(t, cases, func(t *testing.T, loaded *Loaded) {
		compareFindings(t, loaded)
		for _, d := range dialect.All {
			if want, ok := archives[loaded.Name][d.String()+".sql"]; ok {
				compareDDL(t, loaded, d, want)
			}
		}
		loaded.CheckFixes(t)
	})
}

var wantComment = regexp.MustCompile(`// want ([\w-]+)`)

func compareFindings(t *testing.T, loaded *Loaded) {
	t.Helper()
	found := slices.DeleteFunc(slices.Clone(loaded.Findings), func(f finding.Located) bool { return f.Severity < finding.Warning })
	for name, text := range loaded.Files {
		lines := strings.Split(text, "\n")
		for wanted, line := range lines {
			for _, match := range wantComment.FindAllStringSubmatch(line, -1) {
				i := slices.IndexFunc(found, func(f finding.Located) bool {
					got, _ := f.At.File.Position(f.At.Start)
					// A finding about a whole model may be at its name or at its embedded parent.
					near := got == wanted || max(got, wanted)-min(got, wanted) == 1 && strings.HasPrefix(lines[min(got, wanted)], "type ")
					return string(f.Code) == match[1] && near && strings.HasSuffix(filepath.ToSlash(f.At.File.Path), name)
				})
				if i < 0 {
					t.Errorf("%s:%d: no %s", name, wanted+1, match[1])
				} else {
					found = slices.Delete(found, i, i+1)
				}
			}
		}
	}
	for _, f := range found {
		t.Errorf("unwanted %s", loaded.Describe(f))
	}
}

func compareDDL(t *testing.T, loaded *Loaded, d dialect.Dialect, script string) {
	t.Helper()
	var got, want []string
	own := func(path string) bool {
		name, _ := filepath.Rel(loaded.Snapshot.Root, path)
		return loaded.Files[filepath.ToSlash(name)] != ""
	}
	for _, group := range loaded.Snapshot.Select(engine.Filter{File: own, Dialect: d}) {
		for _, statement := range group.DDL() {
			got = append(got, CanonicalDDL(statement.SQL))
		}
	}
	if d == dialect.PostgreSQL {
		checkOrder(t, got)
	}
	for statement := range strings.SplitSeq(script, ";\n") {
		if strings.TrimSpace(statement) != "" {
			want = append(want, CanonicalDDL(statement))
		}
	}
	for _, statement := range want {
		if i := slices.Index(got, statement); i >= 0 {
			got = slices.Delete(got, i, i+1)
		} else {
			t.Errorf("%s lacks: %s", d, statement)
		}
	}
	for _, statement := range got {
		t.Errorf("%s has:   %s", d, statement)
	}
}

var tableMention = regexp.MustCompile(`(^CREATE TABLE|REFERENCES) (.+?) \(`)

func checkOrder(t *testing.T, statements []string) {
	t.Helper()
	created := map[string]bool{}
	for _, statement := range statements {
		for _, match := range tableMention.FindAllStringSubmatch(statement, -1) {
			if match[1] == "CREATE TABLE" {
				created[match[2]] = true
			} else if !created[match[2]] {
				t.Errorf("%s is referred to before it is created", match[2])
			}
		}
	}
}

// CanonicalDDL spells a statement so that neither its layout nor the order of a table's constraints shows.
func CanonicalDDL(statement string) string {
	var words []string
	for _, token := range sqltext.Tokens(statement) {
		words = append(words, token.Text)
	}
	if !strings.HasPrefix(strings.TrimSpace(statement), "CREATE TABLE") {
		return strings.Join(words, " ")
	}
	var columns, constraints []string
	open := slices.Index(words, "(")
	start, end := open+1, open+1
	for depth := 0; depth >= 0; end++ {
		depth += map[string]int{"(": 1, ")": -1}[words[end]]
		if depth < 0 || depth == 0 && words[end] == "," {
			if item := strings.Join(words[start:end], " "); slices.Contains([]string{"PRIMARY", "FOREIGN", "UNIQUE", "CHECK", "CONSTRAINT"}, words[start]) {
				constraints = append(constraints, item)
			} else {
				columns = append(columns, item)
			}
			start = end + 1
		}
	}
	slices.Sort(constraints)
	return strings.Join(slices.Concat(words[:open+1], []string{strings.Join(append(columns, constraints...), ", ")}, words[end-1:]), " ")
}
