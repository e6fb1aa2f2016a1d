package database

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"go/format"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

type result struct {
	stdout, stderr string
	status         int
}

func (r result) String() string { return fmt.Sprintf("status %d\n%s%s", r.status, r.stdout, r.stderr) }

func ormls(t *testing.T, dir string, arguments ...string) result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), ormtest.Binary(t), arguments...)
	command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

func module(t *testing.T, code string) string {
	t.Helper()
	return ormtest.Module(t, map[string]string{"models.go": code})
}

// statements splits a script that has no triggers.
func statements(script string) []string {
	var all []string
	start := 0
	for _, token := range sqltext.Tokens(script) {
		if token.Is(";") {
			all, start = append(all, script[start:token.Start]), token.End
		}
	}
	return all
}

// execute runs a script through the database's own client.
func execute(t *testing.T, db *dbtest.Database, script string) {
	t.Helper()
	if strings.TrimSpace(script) == "" {
		return
	}
	text := script
	if db.Dialect == dialect.MySQL && !strings.Contains(script, "SET NAMES") {
		text = "SET NAMES utf8mb4;\n" + script
	}
	if output, err := db.Pipe(t, text, false); err != nil {
		t.Fatalf("%v: %s\nin:\n%s", err, output, script)
	}
}

// wantRows runs some statements, the last of which must give some rows.
func wantRows(t *testing.T, db *dbtest.Database, script, want string) {
	t.Helper()
	all := statements(script)
	if all == nil {
		return
	}
	db.Run(t, all[:len(all)-1]...)
	if got := query(t, db, all[len(all)-1]); got != want {
		t.Errorf("the rows are:\n%swant:\n%s", got, want)
	}
}

// create makes the tables of the models in a directory, from ormls ddl.
func create(t *testing.T, db *dbtest.Database, dir string, flags ...string) {
	t.Helper()
	ddl := ormls(t, dir, append([]string{"ddl", "--dialect", db.Dialect.String()}, flags...)...)
	if ddl.status != 0 || !strings.Contains(ddl.stdout, "CREATE TABLE") {
		t.Fatalf("ormls ddl: %s", ddl)
	}
	execute(t, db, ddl.stdout)
}

func diff(t *testing.T, db *dbtest.Database, dir string, flags ...string) result {
	t.Helper()
	return ormls(t, dir, append([]string{"diff", db.URL}, flags...)...)
}

func wantNoDrift(t *testing.T, db *dbtest.Database, dir string, flags ...string) {
	t.Helper()
	got := diff(t, db, dir, flags...)
	if strings.Count(got.stderr, "\n") == strings.Count(got.stderr, "which no model mentions, stays in force") {
		got.stderr = ""
	}
	if got != (result{}) {
		t.Fatalf("want no drift, got %s", got)
	}
}

// migrate runs the SQL that ormls diff prints, which must be some and leave no drift, and returns it.
func migrate(t *testing.T, db *dbtest.Database, dir string, flags ...string) string {
	t.Helper()
	plan := diff(t, db, dir, flags...)
	if plan.status != 1 || plan.stdout == "" {
		t.Fatalf("want drift, got %s", plan)
	}
	execute(t, db, plan.stdout)
	if left := diff(t, db, dir, flags...); left != (result{}) {
		t.Fatalf("after this:\n%s\nthere is still drift, with %s", plan.stdout, left)
	}
	return plan.stdout
}

// A build gathers reflected code, and compiles it all at once when its test ends.
type build struct {
	dir      string
	packages atomic.Int64
}

func newBuild(t *testing.T) *build {
	b := &build{dir: ormtest.Module(t, map[string]string{})}
	t.Cleanup(func() {
		vet := exec.Command("go", "vet", "./...")
		vet.Dir = b.dir
		if output, err := vet.CombinedOutput(); err != nil && b.packages.Load() > 0 {
			t.Errorf("the reflected code does not compile: %v\n%s", err, output)
		}
	})
	return b
}

// reflect returns a database's code and its module. It must be formatted, pass ormls check, and show no drift.
func (b *build) reflect(t *testing.T, db *dbtest.Database, flags ...string) (code, dir string) {
	t.Helper()
	got := ormls(t, b.dir, append([]string{"reflect", db.URL}, flags...)...)
	if got.status != 0 || got.stderr != "" {
		t.Fatalf("ormls reflect: %s", got)
	}
	if formatted, err := format.Source([]byte(got.stdout)); err != nil || string(formatted) != got.stdout {
		t.Errorf("the code is not formatted (%v):\n%s", err, got.stdout)
	}
	ormtest.Write(t, filepath.Join(b.dir, strings.ReplaceAll(fmt.Sprint(t.Name(), b.packages.Add(1)), "#", "-"), "models.go"), got.stdout)
	dir = module(t, got.stdout)
	if check := ormls(t, dir, "check"); check.status != 0 {
		t.Errorf("ormls check: %s\nof:\n%s", check, got.stdout)
	}
	wantNoDrift(t, db, dir)
	return got.stdout, dir
}

// query returns a line for each row, with | between its values.
func query(t *testing.T, db *dbtest.Database, text string) string {
	t.Helper()
	rows, err := db.Query(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	defer rows.Close()
	columns, _ := rows.Columns()
	var out strings.Builder
	for rows.Next() {
		targets, values := make([]any, len(columns)), make([]string, len(columns))
		for i := range targets {
			targets[i] = &sql.NullString{}
		}
		if err := rows.Scan(targets...); err != nil {
			t.Fatal(err)
		}
		for i, target := range targets {
			if values[i] = "NULL"; target.(*sql.NullString).Valid {
				values[i] = target.(*sql.NullString).String
			}
		}
		out.WriteString(strings.Join(values, "|") + "\n")
	}
	if err := rows.Err(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// eachArchive runs a subtest for each txtar file in a directory.
func eachArchive(t *testing.T, dir string, test func(t *testing.T, path string, files map[string]string, comment string)) {
	paths, _ := filepath.Glob(filepath.Join(dir, "*.txtar"))
	if len(paths) == 0 {
		t.Fatalf("no cases in %s", dir)
	}
	for _, path := range paths {
		files, comment := ormtest.Archive(t, path)
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) { test(t, path, files, comment) })
	}
}

// eachProduct runs a subtest for each product that a case's line "Only: …" names, itself or by its dialect, or else for all.
// Those of a case run side by side.
func eachProduct(t *testing.T, comment string, test func(t *testing.T, product *dbtest.Product)) {
	only := header(comment, "Only")
	for _, product := range dbtest.Products {
		if only == nil || slices.Contains(only, product.Name) || slices.Contains(only, product.Dialect.String()) {
			t.Run(product.Name, func(t *testing.T) {
				t.Parallel()
				test(t, product)
			})
		}
	}
}

// section returns a case's part for a product or its dialect, or else the common one.
func section(files map[string]string, product *dbtest.Product, name string) string {
	for _, prefix := range []string{product.Name + "/", product.Dialect.String() + "/"} {
		if text, ok := files[prefix+name]; ok {
			return text
		}
	}
	return files[name]
}

// lines returns the rest of each line "Name: …" in a case's comment.
func lines(comment, name string) []string {
	var values []string
	for line := range strings.Lines(comment) {
		if value, ok := strings.CutPrefix(line, name+": "); ok {
			values = append(values, strings.TrimSpace(value))
		}
	}
	return values
}

// header returns the words of those lines.
func header(comment, name string) []string {
	if values := lines(comment, name); values != nil {
		return strings.Fields(strings.Join(values, " "))
	}
	return nil
}
