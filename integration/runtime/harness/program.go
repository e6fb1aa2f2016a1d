package harness

import (
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

// ModulePath is the path of the modules that Module makes.
const ModulePath = "example.com/cases"

// Generate makes a [Module], runs ormls generate on all of it, and returns its directory.
func Generate(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := Module(t, files)
	Ormls(t, dir, "generate", "./...")
	return dir
}

// Module writes files, by slash-separated name, to a new module, and returns its directory. The module can import
// whatever the integration module can, this package too.
func Module(t testing.TB, files map[string]string) string {
	t.Helper()
	const integration = "github.com/ormls/ormls/integration"
	root := filepath.ToSlash(ormtest.Repository())
	goMod := strings.NewReplacer("module "+integration, "module "+ModulePath,
		"=> ../orm", fmt.Sprintf("=> %q", root+"/orm"), "=> ../", fmt.Sprintf("=> %q", root)).Replace(ormtest.Read(t, root+"/integration/go.mod"))
	files = maps.Clone(files)
	files["go.mod"] = fmt.Sprintf("%s\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", goMod, integration, root+"/integration")
	files["go.sum"] = ormtest.Read(t, root+"/integration/go.sum")
	return ormtest.Module(t, files)
}

// Ormls runs the built binary in a directory, and returns what it printed. It must succeed.
func Ormls(t testing.TB, dir string, arguments ...string) string {
	t.Helper()
	return output(t, dir, ormtest.Binary(t), arguments...)
}

// A Program is a built command.
type Program struct{ path string }

// Build compiles the command at the root of a module.
func Build(t testing.TB, dir string) Program {
	t.Helper()
	path := filepath.Join(t.TempDir(), "program.exe")
	ormtest.Go(t, dir, "build", "-gcflags=-N -l -dwarf=false", "-ldflags=-s -w", "-o", path, ".")
	return Program{path}
}

// Run runs the program, and returns what it printed. It must succeed. Its first three arguments are the
// database's driver, its data source name, and the number of its orm.Dialect.
func (p Program) Run(t testing.TB, db *DB, arguments ...string) string {
	t.Helper()
	return output(t, "", p.path, append([]string{db.Pool.Driver, db.Pool.DSN, fmt.Sprint(uint8(db.Dialect))}, arguments...)...)
}

func output(t testing.TB, dir, name string, arguments ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	command := exec.CommandContext(t.Context(), name, arguments...)
	command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
	if err := command.Run(); err != nil {
		t.Fatalf("%s: %v\n%s%s", filepath.Base(name), err, &stdout, &stderr)
	}
	return stdout.String()
}
