// Package editors drives the built ormls from real editors, which .ci/setup/editors.sh installs.
// Where ormls has a client, the steps are written in its language and stand beside it: editors/nvim/test
// and editors/vscode/test. The other editors run in a terminal, set up as docs/editors.md says.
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
