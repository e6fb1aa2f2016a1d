package queries_test

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// An outcome is what testdata/run.go says of one call.
type outcome struct {
	Failure string // an error or a panic
	Effect  string // its results, its arguments and the rows of its tables afterwards
}

// A function is an exported function or method of a case.
type function struct {
	name, expression string
	text             string
}

// TestFindingsAreTrue runs every function of the cases on PostgreSQL. Where F has an FFixed, that must
// work, and F must fail or, unless its finding is an error, do something else. All others must work.
func TestFindingsAreTrue(t *testing.T) {
	db, root := dbtest.New(t, dialect.PostgreSQL), ormtest.Repository()
	reported, _ := filepath.Glob(filepath.Join(root, "testdata", "conformance", "queries", "*.txtar"))
	own, _ := filepath.Glob(filepath.Join(root, "diagnostics", "testdata", "queries", "*_*.txtar"))
	files := map[string]string{
		"go.sum": ormtest.Read(t, "../go.sum"), "run.go": ormtest.Read(t, "testdata/run.go"),
		"go.mod": strings.NewReplacer("=> ..", "=> "+root, "module github.com/ormls/ormls/integration", "module cases").Replace(ormtest.Read(t, "../go.mod")),
	}
	cases, imports, list := map[string][]function{}, "", ""
	for _, path := range append(reported, own...) {
		archive, _ := ormtest.Archive(t, path)
		name := strings.ReplaceAll(strings.TrimSuffix(filepath.Base(path), ".txtar"), "-", "_")
		files[name+"/models.go"] = archive["models.go"]
		functions, models := declarations(t, archive["models.go"], name)
		cases[name], imports = functions, imports+fmt.Sprintf("import %s %q\n", name, "cases/"+name)
		if migration := archive["migrate/migrate.go"]; migration != "" { // its tables come from there
			files[name+"/migrate/migrate.go"], models = migration, name+"_migrate.Up"
			imports += fmt.Sprintf("import %s_migrate %q\n", name, "cases/"+name+"/migrate")
		}
		list += fmt.Sprintf("{%q, %t, []any{%s}, map[string]any{", name, strings.Contains(archive["models.go"], "uptrace/bun"), models)
		for _, f := range functions {
			list += fmt.Sprintf("%q: %s,", f.name, f.expression)
		}
		list += "}},\n"
	}
	files["cases.go"] = "package main\n" + imports + "var suites = []suite{\n" + list + "}\n"
	dir := ormtest.Module(t, files)
	ormtest.Go(t, dir, "run", ".", db.DSN, "outcomes.json")
	var outcomes map[string]map[string]outcome
	if err := json.Unmarshal([]byte(ormtest.Read(t, filepath.Join(dir, "outcomes.json"))), &outcomes); err != nil {
		t.Fatal(err)
	}
	faulty := 0
	for name, functions := range cases {
		for _, f := range functions {
			got := outcomes[name][f.name]
			switch fixed, isFaulty := outcomes[name][f.name+"Fixed"]; {
			case got.Effect == "":
				t.Errorf("%s.%s did not run", name, f.name)
			case !isFaulty && !strings.Contains(f.text, got.Failure): // an error of its own is none
				t.Errorf("%s.%s: %s", name, f.name, got.Failure)
			case isFaulty && got.Failure == "" && (strings.Contains(f.text, "// want error") || got.Effect == fixed.Effect):
				t.Errorf("%s.%s works: %s", name, f.name, got.Effect)
			case isFaulty:
				faulty++
			}
		}
	}
	if t.Logf("%d faulty calls went wrong", faulty); faulty < 100 {
		t.Error("too few cases ran")
	}
}

// declarations returns the functions of a package, and a list of its structs that have an ID.
func declarations(t *testing.T, text, pkg string) (functions []function, models string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	textOf := func(node ast.Node) string { return text[node.Pos()-1 : node.End()-1] }
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.TypeSpec:
			if body := textOf(node.Type); strings.Contains(body, "\tID ") || strings.Contains(body, "gorm.Model") {
				models += fmt.Sprintf("&%s.%s{},", pkg, node.Name)
			}
		case *ast.FuncDecl:
			f := function{node.Name.Name, pkg + "." + node.Name.Name, textOf(node)}
			receiver := f.name
			if node.Recv != nil {
				receiver = strings.TrimPrefix(textOf(node.Recv.List[0].Type), "*")
				f.expression = fmt.Sprintf("(*%s.%s).%s", pkg, receiver, f.name)
			}
			if node.Name.IsExported() && token.IsExported(receiver) {
				functions = append(functions, f)
			}
		}
	}
	return functions, models
}
