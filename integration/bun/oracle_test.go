package bun

import (
	"encoding/json"
	"fmt"
	"go/types"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/semver"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// followed is the version of Bun that this module requires.
const followed = "v1.3.0"

var databases = []dialect.Dialect{dialect.PostgreSQL, dialect.MySQL, dialect.SQLite, dialect.MSSQL}

// An answer is what the real Bun makes of one model in one dialect.
type answer struct {
	Plain, WithForeignKeys, Panic string
}

// A trial is a module of models, as ormls and the real Bun see it.
type trial struct {
	version      string
	plain, keyed *engine.Snapshot // without and with foreign keys
	models       []*schema.Model  // that Bun was asked about
	answers      map[string]map[string]answer
}

// try writes files to a module that requires a version of Bun, and asks both sides about each model.
// The packages below one top-level directory share a database.
func try(t *testing.T, version string, files map[string]string) *trial {
	t.Helper()
	files = maps.Clone(files)
	files["go.sum"] = ormtest.Read(t, "../go.sum")
	files["go.mod"] = goMod(t, version)
	files["oracle/oracle.go"] = ormtest.Read(t, "testdata/oracle.go.txt")
	dir := ormtest.Module(t, files)
	if version != followed {
		list := exec.CommandContext(t.Context(), "go", "list", "-mod=mod", "-deps", "./...")
		list.Dir = dir
		if output, err := list.CombinedOutput(); err != nil {
			ormtest.Missing(t, fmt.Sprintf("Bun %s cannot be downloaded: %v\n%s", version, err, output))
		}
	}
	snapshot := func(foreignKeys bool) *engine.Snapshot {
		ormtest.Write(t, filepath.Join(dir, ".ormls.yaml"), fmt.Sprintf("exclude: [oracle]\nbun:\n  foreign_keys: %t\n", foreignKeys))
		s := ormtest.Snapshot(t, dir, engine.Options{})
		if s.ConfigError != nil {
			t.Fatal(s.ConfigError)
		}
		return s
	}
	tr := &trial{version: version, plain: snapshot(false), keyed: snapshot(true)}
	for _, model := range tr.plain.Schema.Models {
		named, _ := model.Decl.Object.Type().(*types.Named)
		own := strings.HasPrefix(model.Package(), ormtest.ModulePath)
		if model.ORM == schema.Bun && model.Role != schema.RoleMixin && own && named.Obj().Exported() && !model.Decl.Local && named.TypeParams() == nil {
			tr.models = append(tr.models, model)
		}
	}
	ormtest.Write(t, filepath.Join(dir, "oracle", "groups.go"), groupsFile(tr.models, version))
	// Earlier versions of Bun log to where the answers go.
	output := strings.TrimSpace(ormtest.Go(t, dir, "run", "./oracle"))
	if err := json.Unmarshal([]byte(output[strings.LastIndex(output, "\n")+1:]), &tr.answers); err != nil {
		t.Fatal(err)
	}
	return tr
}

// goMod returns this module's requirements under another name, with a version of Bun.
func goMod(t *testing.T, version string) string {
	text := "module " + ormtest.ModulePath + "\n"
	for line := range strings.Lines(ormtest.Read(t, "../go.mod")) {
		switch {
		case strings.Contains(line, "ormls/ormls"):
		case strings.Contains(line, "uptrace/bun"):
			text += strings.Fields(line)[0] + " " + version + "\n"
		default:
			text += line
		}
	}
	return text
}

func groupsFile(models []*schema.Model, version string) string {
	hasJunction := func(model *schema.Model) bool {
		return slices.ContainsFunc(model.Fields, func(f *schema.Field) bool { return f.Tag.Option("m2m") != nil })
	}
	imports, groups := map[string]string{}, map[string]string{}
	for _, late := range []bool{false, true} {
		for _, model := range models {
			if hasJunction(model) != late {
				continue
			}
			if imports[model.Package()] == "" {
				imports[model.Package()] = fmt.Sprint("p", len(imports))
			}
			group, _, _ := strings.Cut(strings.TrimPrefix(model.Package(), ormtest.ModulePath+"/"), "/")
			groups[group] += fmt.Sprintf("{%q, (*%s.%s)(nil)},\n", model.ID(), imports[model.Package()], model.Name())
		}
	}
	text := "package main\n\nimport \"github.com/uptrace/bun\"\nimport \"github.com/uptrace/bun/schema\"\n"
	for _, path := range slices.Sorted(maps.Keys(imports)) {
		text += fmt.Sprintf("import %s %q\n", imports[path], path)
	}
	generator := "QueryGen"
	if semver.Compare(version, "v1.2.16") < 0 {
		generator = "Formatter"
	}
	text += fmt.Sprintf("func generator(db *bun.DB) schema.%s { return db.%[1]s() }\nfunc init() { groups = [][]model{\n", generator)
	for _, group := range slices.Sorted(maps.Keys(groups)) {
		text += "{\n" + groups[group] + "},\n"
	}
	return text + "} }\n"
}

var layout = regexp.MustCompile(`\s+`)

// normalized takes the layout out of a statement, and the order of its foreign keys, which earlier
// versions leave to chance.
func (tr *trial) normalized(sql string) string {
	sql = strings.NewReplacer("( ", "(", " )", ")", " ,", ",").Replace(layout.ReplaceAllString(sql, " "))
	if tr.version == followed {
		return sql
	}
	parts := strings.Split(strings.TrimSuffix(sql, ")"), ", FOREIGN KEY ")
	slices.Sort(parts[1:])
	return strings.Join(parts, ", FOREIGN KEY ") + ")"
}

// compareDDL checks each table that Bun can parse, in each dialect, with and without foreign keys.
// It returns how many tables it compared.
func (tr *trial) compareDDL(t *testing.T) (tables int) {
	t.Helper()
	for _, d := range databases {
		for _, snapshot := range []*engine.Snapshot{tr.plain, tr.keyed} {
			tables = 0
			for _, model := range snapshot.Schema.Models {
				real, asked := tr.answers[d.String()][model.ID()]
				if !asked || real.Panic != "" || model.Table == nil {
					continue
				}
				want := real.Plain
				if snapshot == tr.keyed {
					if tr.orphaned(model.Table) {
						continue
					}
					want = real.WithForeignKeys
				}
				group := engine.Group{ORM: schema.Bun, Choice: engine.Choice{Dialect: d}, Tables: []*schema.Table{model.Table}}
				if got, want := tr.normalized(group.DDL()[0].SQL), tr.normalized(want); got != want {
					t.Errorf("%s in %s\n%s\n got: %s\nwant: %s", model.ID(), d, model.Decl.Span.Text(), got, want)
				}
				tables++
			}
		}
	}
	return tables
}

// orphaned reports whether a table is the junction of a model that Bun panics on, and so never learns to be one.
func (tr *trial) orphaned(table *schema.Table) bool {
	return slices.ContainsFunc(tr.models, func(m *schema.Model) bool {
		return m.Package() == table.Model.Package() && tr.answers[dialect.PostgreSQL.String()][m.ID()].Panic != "" && namesJunction(m, table)
	})
}

func namesJunction(model *schema.Model, table *schema.Table) bool {
	return table != nil && slices.ContainsFunc(model.Fields, func(f *schema.Field) bool {
		m2m := f.Tag.Option("m2m")
		return m2m != nil && m2m.Value.S == table.QualifiedName()
	})
}

// comparePanics checks that Bun panics on a model that holds each finding which says so, and that a
// model on which it panics has an error or a warning within reach. It returns how many panicked.
func (tr *trial) comparePanics(t *testing.T) (panics int) {
	t.Helper()
	answers := tr.answers[dialect.PostgreSQL.String()]
	for _, f := range tr.plain.Findings {
		// The oracle registers junctions first, and writes no rows.
		parsing := strings.Contains(f.Message, " panics") && !strings.Contains(f.Message, " panics when it ") && f.Code != "unregistered-junction"
		confirms := func(m *schema.Model) bool { return answers[m.ID()].Panic != "" && holds(m, f.Span) }
		if parsing && !slices.ContainsFunc(tr.models, confirms) {
			t.Errorf("Bun does not panic, but ormls says: %s\n%s", f.Message, f.Span.Chunk.Text)
		}
	}
	for _, model := range tr.models {
		if cause := answers[model.ID()].Panic; cause != "" && model.Table != nil {
			if panics++; !tr.faulted(model) {
				t.Errorf("ormls finds nothing, but Bun panics: %s\n%s", cause, model.Decl.Span.Chunk.Text)
			}
		}
	}
	return panics
}

func holds(model *schema.Model, span source.Span) bool {
	return slices.ContainsFunc(model.Fields, func(f *schema.Field) bool { return f.Syntax.Span.Contains(span) })
}

// faulted reports whether an error that tells of a panic lies in a model's fields. It may also lie
// in a related model, or be a mistake in a tag, from which the panic follows.
func (tr *trial) faulted(model *schema.Model) bool {
	related := []*schema.Model{model}
	for _, field := range model.Fields {
		if field.Relationship != nil && field.Relationship.Target != nil {
			related = append(related, field.Relationship.Target)
		}
	}
	for _, other := range tr.models {
		if namesJunction(model, other.Table) {
			related = append(related, other)
		}
	}
	causes := []string{"malformed-tag", "unknown-option", "ineffective-option", "option-as-name", "unmapped-field", "missing-extend"}
	return slices.ContainsFunc(tr.plain.Findings, func(f finding.Located) bool {
		explains := strings.Contains(f.Message, " panics") || slices.Contains(causes, string(f.Code)) && f.Severity >= finding.Warning
		return explains && slices.ContainsFunc(related, func(m *schema.Model) bool { return holds(m, f.Span) })
	})
}
