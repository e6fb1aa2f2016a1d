package runtime_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/roundtrip"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/ddl"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// cleanCases returns the files of the cases that have no error, each case in a directory of its own.
func cleanCases(t *testing.T) map[string]string {
	files := map[string]string{}
	for _, pattern := range []string{"testdata/conformance/mapped", "integration/runtime/testdata/mappings"} {
		paths, _ := filepath.Glob(filepath.Join(ormtest.Repository(), pattern, "*.txtar"))
		if len(paths) == 0 {
			t.Fatalf("%s has no cases", pattern)
		}
		for _, path := range paths {
			sections, _ := ormtest.Archive(t, path)
			for name, text := range sections {
				if strings.HasSuffix(name, ".go") && !strings.Contains(sections["models.go"], "// want") {
					files["cases/"+strings.TrimSuffix(filepath.Base(path), ".txtar")+"/"+name] = text
				}
			}
		}
	}
	return files
}

func TestConformanceCases(t *testing.T) {
	dir := harness.Generate(t, cleanCases(t))
	t.Run("vet", func(t *testing.T) { ormtest.Go(t, dir, "vet", "./cases/...") })
	t.Run("golangci-lint", func(t *testing.T) { lintGenerated(t, dir) })
	t.Run("current", func(t *testing.T) { harness.Ormls(t, dir, "generate", "--check") })

	snapshots := map[dialect.Dialect]*engine.Snapshot{}
	for _, d := range []dialect.Dialect{dialect.PostgreSQL, dialect.MySQL, dialect.SQLite} {
		snapshots[d] = ormtest.Snapshot(t, dir, engine.Options{Dialect: d})
	}
	ormtest.Write(t, filepath.Join(dir, "main.go"), roundTripMain(snapshots[dialect.SQLite]))
	program := harness.Build(t, dir)
	for _, target := range harness.Targets {
		t.Run(target.Name, func(t *testing.T) {
			snapshot, ran := snapshots[target.Product.Dialect], 0
			for _, group := range snapshot.Select(engine.Filter{}) {
				if !expresses(snapshot, group) {
					continue
				}
				ran++
				t.Run(strings.ReplaceAll(strings.TrimPrefix(group.Registry.Name, harness.ModulePath+"/cases/"), "/", "_"), func(t *testing.T) {
					db, path := target.New(t, nil), filepath.Join(t.TempDir(), "plan.json")
					ormtest.Write(t, path, string(harness.Must(json.Marshal(planOf(t, db, group))).In(t)))
					program.Run(t, db, path)
				})
			}
			if ran < 50 {
				t.Errorf("only %d registries can be created", ran)
			}
		})
	}
}

// lintGenerated runs the standard linters on the generated files, which they would otherwise skip.
func lintGenerated(t *testing.T, dir string) {
	linter := filepath.Join(ormtest.Repository(), "bin", "golangci-lint")
	ormtest.Go(t, filepath.Join(ormtest.Repository(), "tools"), "build", "-o", linter, "github.com/golangci/golangci-lint/v2/cmd/golangci-lint")
	ormtest.Write(t, filepath.Join(dir, ".golangci.yml"),
		"version: \"2\"\nlinters:\n  default: standard\n  exclusions: {generated: disable, paths-except: [orm_gen.go]}\nformatters: {enable: [gofmt]}\n")
	command := exec.CommandContext(t.Context(), linter, "run", "--allow-parallel-runners", "./cases/...")
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

// expresses reports whether a group's database has all that its models need.
func expresses(snapshot *engine.Snapshot, group *engine.Group) bool {
	for _, table := range group.Tables {
		if slices.ContainsFunc(snapshot.Findings, func(f finding.Located) bool {
			return f.Severity == finding.Error && f.Span.Path() == table.Model.Decl.Span.Path()
		}) || group.Dialect != dialect.PostgreSQL && slices.ContainsFunc(table.Columns, func(c *schema.Column) bool { return c.System }) {
			return false
		}
		for _, index := range table.Indexes {
			if strings.Contains(index.Parts[0].Expression, "_ops") {
				return false // the operator class is an extension's
			}
		}
	}
	return group.Registry.Dialect == dialect.Unknown || group.Registry.Dialect == group.Dialect
}

// roundTripMain returns a command that knows every registry and model of a workspace.
func roundTripMain(snapshot *engine.Snapshot) string {
	var imports, registries, models strings.Builder
	for i, p := range snapshot.Generated.Packages {
		fmt.Fprintf(&imports, "p%d %q\n", i, p.Types.Path())
		for _, name := range p.Names() {
			switch m := name.Struct; {
			case name.Method:
			case strings.HasSuffix(name.Name, "Metadata"):
				fmt.Fprintf(&registries, "%q: p%d.%s,\n", m.Registry.Name, i, name.Name)
			case name.Name == m.Name()+"Fields" && m.Role == schema.RoleModel:
				fmt.Fprintf(&models, "%q: roundtrip.TypeOf[p%d.%s](p%[2]d.%[3]sFields),\n", m.ID(), i, m.Name())
			case name.Name == m.Name()+"Fields":
				fmt.Fprintf(&models, "%q: roundtrip.ExtensionOf[p%d.%s](),\n", m.ID(), i, m.Name())
			}
		}
	}
	return fmt.Sprintf(`package main

import (
	_ "github.com/go-sql-driver/mysql"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/mattn/go-sqlite3"
	"github.com/ormls/ormls/integration/runtime/roundtrip"
	"github.com/ormls/ormls/orm"
	_ "modernc.org/sqlite"
%s)

func main() { roundtrip.Main(map[string]*orm.Metadata{%s}, map[string]roundtrip.Type{%s}) }
`, &imports, &registries, &models)
}

// uncheckedKeys lets a row be saved without those that it refers to. The stories have the keys checked.
var uncheckedKeys = map[dialect.Dialect]string{
	dialect.PostgreSQL: "SET session_replication_role = replica", dialect.MySQL: "SET foreign_key_checks = 0", dialect.SQLite: "PRAGMA foreign_keys = OFF",
}

func planOf(t *testing.T, db *harness.DB, group *engine.Group) roundtrip.Plan {
	plan, schemas := roundtrip.Plan{Registry: group.Registry.Name, SetUp: []string{uncheckedKeys[group.Dialect]}}, map[string]bool{}
	for _, statement := range group.DDL() {
		plan.DDL = append(plan.DDL, statement.SQL)
		schemas[statement.Table.Schema], schemas[statement.TypeSchema] = true, true
	}
	delete(schemas, "")
	for name := range maps.Keys(schemas) {
		if group.Dialect == dialect.SQLite {
			plan.SetUp = append(plan.SetUp, "ATTACH DATABASE ':memory:' AS "+group.Dialect.Quote(name))
		} else {
			db.Pool.CreateSchema(t, name)
		}
	}
	for _, m := range group.Models {
		plan.Models = append(plan.Models, modelPlan(m, group.Dialect))
	}
	return plan
}

func modelPlan(m *schema.Model, d dialect.Dialect) roundtrip.Model {
	plan := roundtrip.Model{Name: m.ID(), Written: slices.ContainsFunc(query.Statements(m, d), func(s query.Statement) bool { return s.Kind == query.Insert })}
	// A session refuses a model with no identity, and a subquery need not have a row for a new object.
	if m.Discriminator != nil && !m.HasIdentity || slices.ContainsFunc(m.Fields, func(f *schema.Field) bool {
		return slices.ContainsFunc(f.Columns, func(c *schema.Column) bool { return c.Table == nil })
	}) {
		plan.Written = false
	}
	found := true // by a query of the ancestor at hand
	for at, concrete := m, false; at != nil; at = at.Parent {
		if concrete {
			found = at.AbstractConcrete || at.WithPolymorphic
		}
		if found {
			plan.LoadedAs = append(plan.LoadedAs, at.ID())
		}
		concrete = concrete || at.Inheritance == schema.ConcreteTable
	}
	taken := map[*schema.Column]bool{}
	for at := m; at != nil; at = at.Parent {
		for _, pair := range at.InheritJoin.Pairs {
			taken[pair.Right] = true
		}
		for _, declarer := range append([]*schema.Model{at}, at.Extensions...) {
			for _, field := range declarer.Fields {
				if field.Kind.Attribute() && (declarer != at || m.Field(field.Name) == field) {
					plan.Fields = append(plan.Fields, fieldPlan(m, field, d, taken))
				}
			}
		}
		if at.Inheritance == schema.ConcreteTable {
			break
		}
	}
	return plan
}

// fieldPlan leaves unset a field whose columns another has taken.
func fieldPlan(m *schema.Model, field *schema.Field, d dialect.Dialect, taken map[*schema.Column]bool) roundtrip.Field {
	plan := roundtrip.Field{Name: field.Name, Set: len(field.Columns) > 0 && field != m.Discriminator && (field != m.Version || m.VersionExternal)}
	if field.Model.Extends != nil {
		plan.Extension = field.Model.ID()
	}
	if r := field.Relationship; r != nil {
		plan.Target, plan.Set, plan.Filtered = r.Target.ID(), !r.ViewOnly, r.Join.SQL+r.SecondaryJoin.SQL != ""
	}
	inherited := len(field.Columns) > 1 && field.Kind == schema.ColumnField && field.Model.Inheritance == schema.JoinedTable
	for i, c := range field.Columns {
		made := c.Computed != nil || c.System || ddl.Numbered(c, d)
		plan.Set = plan.Set && !made && (!taken[c] || inherited && i < len(field.Columns)-1)
		plan.Key, taken[c] = plan.Key || c.PrimaryKey || slices.Contains(m.PrimaryKey, c), true
		if t := sqltype.Of(c.Type, d); t != nil && i == 0 {
			if plan.Type = t.SQL(d); t.Enum != nil {
				plan.Labels = t.Enum.Labels
			}
		}
	}
	return plan
}
