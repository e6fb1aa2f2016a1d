package loader

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/mod/module"

	"github.com/ormls/ormls/internal/source"
)

// goTimeout bounds the go command, which may be waiting for a network.
const goTimeout = 45 * time.Second

// runGo runs the go command, and decodes the JSON objects that it prints. It fails if there are none.
func runGo[T any](ctx context.Context, dir string, env []string, args ...string) ([]T, error) {
	ctx, cancel := context.WithTimeout(ctx, goTimeout)
	defer cancel()
	command := exec.CommandContext(ctx, "go", args...)
	var stderr bytes.Buffer
	command.Dir, command.WaitDelay, command.Stderr = dir, time.Second, &stderr
	command.Env = append(append(command.Environ(), "GIT_TERMINAL_PROMPT=0"), env...)
	output, err := command.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New("the go command is not on PATH")
	case ctx.Err() != nil:
		return nil, fmt.Errorf("the go command gave no answer in %v; run go mod download", goTimeout)
	case err != nil && len(output) == 0:
		return nil, errors.New(unwrapLines(cmp.Or(stderr.String(), err.Error())))
	}
	var objects []T
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var object T
		if err := decoder.Decode(&object); err != nil {
			return objects, fmt.Errorf("the answer of the go command: %w", err)
		}
		objects = append(objects, object)
	}
	return objects, nil
}

func unwrapLines(text string) string { return strings.Join(strings.Fields(text), " ") }

// list asks where some packages are. Online, it downloads them with all that they import.
func (l *locator) list(ctx context.Context, paths []string, online bool) (map[string]place, error) {
	args := []string{"list", "-e", "-find", "-json=ImportPath,Dir,Error", "-modfile=" + l.modules.modFile}
	if l.modules.found && l.modules.vendor == "" {
		args = append(args, "-mod=readonly") // whatever GOFLAGS says, go.mod is not ours to change
	}
	env := []string{"GOWORK=" + cmp.Or(l.modules.work, "off")}
	if !online {
		env = append(env, "GOPROXY=off", "GONOPROXY=none")
	}
	packages, err := runGo[struct {
		ImportPath, Dir string
		Error           struct{ Err string }
	}](ctx, l.root, env, append(append(args, "--"), paths...)...)
	listed := map[string]place{}
	for _, pkg := range packages {
		if listed[pkg.ImportPath] = (place{dir: source.CleanPath(pkg.Dir)}); pkg.Dir == "" || !isDir(pkg.Dir) {
			listed[pkg.ImportPath] = place{cause: unwrapLines(cmp.Or(pkg.Error.Err, "the go command does not find it"))}
		}
	}
	return listed, err
}

// download puts some modules, and none of their dependencies, in the module cache. It returns why
// each that failed did. The go command would write to go.sum, so it gets a copy to check them against.
func (l *locator) download(ctx context.Context, wanted []module.Version) (causes map[module.Version]string, err error) {
	dir, err := os.MkdirTemp("", "ormls-download-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	var sums []byte
	for _, path := range l.modules.sumFiles() {
		text, _ := readModFile(path) // without it, the checksum database is asked
		sums = append(append(sums, text...), '\n')
	}
	for name, text := range map[string][]byte{"go.mod": []byte("module download\n\ngo 1.17\n"), "go.sum": sums} {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			return nil, err
		}
	}
	args := []string{"mod", "download", "-json", "-modfile=", "--"}
	for _, version := range wanted {
		args = append(args, version.String())
	}
	results, err := runGo[struct{ Path, Version, Error string }](ctx, dir, []string{"GOWORK=off"}, args...)
	causes = map[module.Version]string{}
	for _, result := range results {
		causes[module.Version{Path: result.Path, Version: result.Version}] = unwrapLines(result.Error)
	}
	return causes, err
}

func (m *modules) sumFiles() []string {
	var paths []string
	for _, main := range m.main {
		paths = append(paths, strings.TrimSuffix(cmp.Or(m.modFile, filepath.Join(main.Dir, "go.mod")), ".mod")+".sum")
	}
	if m.work != "" {
		paths = append(paths, m.work+".sum")
	}
	return paths
}
