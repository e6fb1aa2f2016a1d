// Package ormtest lays out Go modules for tests, and runs the engine and the binary on them.
package ormtest

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/ormls/ormls/internal/engine"
)

// ModulePath is the path of every module that Module makes.
const ModulePath = "example.com/app"

// startDir is the folder of the package under test, noted before any test leaves it.
var startDir, _ = os.Getwd()

// Repository returns the root of this repository.
func Repository() string {
	for dir := startDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "internal", "ormtest")); err == nil {
			return dir
		}
	}
	panic("ormtest: " + startDir + " is not inside the repository")
}

// Module writes files, by slash-separated name, to a temporary directory and returns it. Unless
// they have a go.mod, they get that of testdata/module, in which orm, GORM, Bun and the usual value
// types can be imported and compiled, and which requires no driver directly.
func Module(t testing.TB, files map[string]string) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if _, ok := files["go.mod"]; !ok {
		template, ormDir := filepath.Join(Repository(), "testdata", "module"), filepath.Join(Repository(), "orm")
		files = maps.Clone(files)
		files["go.mod"] = strings.Replace(Read(t, filepath.Join(template, "go.mod")), "../../orm", `"`+filepath.ToSlash(ormDir)+`"`, 1)
		files["go.sum"] = Read(t, filepath.Join(template, "go.sum"))
	}
	for name, text := range files {
		Write(t, filepath.Join(dir, name), text)
	}
	return dir
}

// Archive returns the files and the leading comment of a txtar file.
func Archive(t testing.TB, path string) (files map[string]string, comment string) {
	t.Helper()
	archive := txtar.Parse([]byte(Read(t, path)))
	files = map[string]string{}
	for _, file := range archive.Files {
		files[file.Name] = string(file.Data)
	}
	return files, string(archive.Comment)
}

// Read returns a file's text.
func Read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Write writes a file and its directories.
func Write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// Snapshot analyses the workspace at dir.
func Snapshot(t testing.TB, dir string, options engine.Options) *engine.Snapshot {
	t.Helper()
	snapshot, err := engine.Open(dir).Snapshot(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return snapshot
}

// Binary returns the path of a built ormls: $ORMLS, or bin/ormls brought up to date.
func Binary(t testing.TB) string {
	t.Helper()
	path, err := buildBinary()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Go runs the go command in dir and returns its output.
func Go(t testing.TB, dir string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, output)
	}
	return string(output)
}

// Missing ends a test that needs something which this machine lacks: a failure in CI, else a skip.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Tool returns the program that a variable names, or else the one on PATH.
func Tool(t testing.TB, variable, name string) string {
	t.Helper()
	if path := os.Getenv(variable); path != "" {
		return path
	}
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name+" is not on PATH and "+variable+" is not set; the scripts in .ci/setup install it")
	}
	return path
}
