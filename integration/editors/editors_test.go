// Package editors drives the built ormls from real editors, which .ci/setup/editors.sh installs.
// The steps are written in each editor's own language, beside its client: editors/nvim/test and
// editors/vscode/test.
package editors

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

func project(t *testing.T) string {
	files, _ := ormtest.Archive(t, "testdata/project.txtar")
	return ormtest.Module(t, files)
}

func client(name string) string { return filepath.Join(ormtest.Repository(), "editors", name) }

// tool returns the program that a variable names, or else the one on PATH.
func tool(t *testing.T, variable, name string) string {
	t.Helper()
	if path := os.Getenv(variable); path != "" {
		return path
	}
	path, err := exec.LookPath(name)
	if err != nil {
		ormtest.Missing(t, name+" is not on PATH and "+variable+" is not set; source .ci/setup/editors.sh")
	}
	return path
}

// pathWithOrmls returns a PATH on which the first ormls is the one under test.
func pathWithOrmls(t *testing.T) string {
	dir := t.TempDir()
	if err := os.Symlink(ormtest.Binary(t), filepath.Join(dir, "ormls")); err != nil {
		t.Fatal(err)
	}
	return "PATH=" + dir + string(filepath.ListSeparator) + os.Getenv("PATH")
}

// run runs a command in dir with some more variables, and fails the test with its output.
func run(t *testing.T, dir string, env []string, name string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), name, args...)
	command.Dir = dir
	command.Env = append(command.Environ(), env...)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
	return string(output)
}
