package loader

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/mod/module"
)

// listTimeout bounds the go command, which may be waiting for a network.
const listTimeout = 45 * time.Second

// A place is where a dependency's package is, or why it is nowhere.
type place struct{ dir, cause string }

// A locator finds the packages outside the workspace. go.mod says where nearly all of them are,
// so the go command, which costs more than all the rest of a load, is asked only for the others.
type locator struct {
	root    string
	modules *modules
	offline bool
	places  map[string]place

	goRoot, moduleCache string
}

func newLocator(root string, modules *modules) *locator {
	l := &locator{root: root, modules: modules, places: map[string]place{}, goRoot: goEnv("GOROOT"), moduleCache: goEnv("GOMODCACHE")}
	if binary, err := exec.LookPath("go"); l.goRoot == "" && err == nil {
		if binary, err = filepath.EvalSymlinks(binary); err == nil {
			l.goRoot = filepath.Dir(filepath.Dir(binary))
		}
	}
	if paths := filepath.SplitList(cmp.Or(goEnv("GOPATH"), build.Default.GOPATH)); l.moduleCache == "" && len(paths) > 0 {
		l.moduleCache = filepath.Join(paths[0], "pkg", "mod")
	}
	return l
}

// FindPackage returns the directory of a package that the workspace around dir can import.
func FindPackage(ctx context.Context, dir, path string) (string, error) {
	root, _ := Root(dir)
	l := newLocator(root, readModules(root))
	l.locate(ctx, []string{path})
	if found := l.places[path]; found.dir == "" {
		return "", errors.New(cmp.Or(found.cause, "the search was interrupted"))
	}
	return l.places[path].dir, nil
}

// goEnv returns a setting of the go command, from the environment or from "go env -w".
func goEnv(name string) string {
	if value := os.Getenv(name); value != "" {
		return value
	}
	path := os.Getenv("GOENV")
	if dir, err := os.UserConfigDir(); path == "" && err == nil {
		path = filepath.Join(dir, "go", "env")
	}
	text, _ := readFile(path)
	for line := range strings.Lines(text) {
		if value, ok := strings.CutPrefix(line, name+"="); ok {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func isStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}

// locate makes sure that each path has its place.
func (l *locator) locate(ctx context.Context, paths []string) {
	var ask []string
	for _, path := range paths {
		if _, ok := l.places[path]; !ok {
			if l.places[path] = l.deduce(path); l.places[path] == (place{}) {
				ask = append(ask, path)
			}
		}
	}
	if len(ask) == 0 {
		return
	}
	listed, err := l.list(ctx, ask)
	for _, path := range ask {
		switch found, ok := listed[path]; {
		case ctx.Err() != nil:
			delete(l.places, path)
		case ok:
			l.places[path] = found
		default:
			l.places[path] = place{cause: cmp.Or(err, errors.New("the go command does not list it")).Error()}
		}
	}
}

// deduce returns the zero place when only the go command can tell.
func (l *locator) deduce(path string) place {
	if err := module.CheckImportPath(path); err != nil || path == "C" {
		return place{cause: "it is no package that can be read"}
	}
	provided := false
	for prefix := path; prefix != ""; prefix, _ = cutLast(prefix) {
		if dir, ok := l.moduleDir(prefix); ok {
			if dir != "" && isDir(filepath.Join(dir, path[len(prefix):])) {
				return place{dir: filepath.Join(dir, path[len(prefix):])}
			}
			provided = provided || !isDir(dir)
		}
	}
	if source := filepath.Join(l.goRoot, "src"); isStandard(path) && !provided {
		if l.goRoot == "" || !isDir(filepath.Join(source, "runtime")) {
			return place{}
		}
		if isDir(filepath.Join(source, path)) {
			return place{dir: filepath.Join(source, path)}
		}
	}
	switch {
	case !l.modules.found && os.Getenv("GO111MODULE") != "off":
		return place{cause: "there is no go.mod to say where it is"}
	case !provided && l.modules.complete && l.modules.found:
		return place{cause: "no module in go.mod provides it; check the import, or run go get " + path}
	}
	return place{}
}

// moduleDir returns where a module of the build would be.
func (l *locator) moduleDir(path string) (dir string, ok bool) {
	for _, main := range l.modules.main {
		if main.Path == path {
			return main.Dir, true
		}
	}
	version, ok := l.modules.requires[path]
	if !ok {
		return "", false
	}
	if l.modules.vendor != "" {
		return filepath.Join(l.modules.vendor, path), true
	}
	required := module.Version{Path: path, Version: version}
	actual := cmp.Or(l.modules.replaces[required], l.modules.replaces[module.Version{Path: path}], required)
	if actual.Version == "" {
		return actual.Path, true
	}
	escapedPath, pathErr := module.EscapePath(actual.Path)
	escapedVersion, versionErr := module.EscapeVersion(actual.Version)
	if pathErr != nil || versionErr != nil || l.moduleCache == "" {
		return "", true
	}
	return filepath.Join(l.moduleCache, escapedPath+"@"+escapedVersion), true
}

func (l *locator) list(ctx context.Context, paths []string) (map[string]place, error) {
	ctx, cancel := context.WithTimeout(ctx, listTimeout)
	defer cancel()
	args := []string{"list", "-e", "-find", "-json=ImportPath,Dir,Error"}
	if l.modules.found && l.modules.vendor == "" {
		args = append(args, "-mod=readonly") // whatever GOFLAGS says, go.mod is not ours to change
	}
	command := exec.CommandContext(ctx, "go", append(append(args, "--"), paths...)...)
	command.Dir, command.WaitDelay = l.root, time.Second
	command.Env = append(command.Environ(), "GIT_TERMINAL_PROMPT=0")
	if work := workFile(l.root); work != "" && filepath.Dir(work) != l.root {
		command.Env = append(command.Env, "GOWORK=off")
	}
	if l.offline {
		command.Env = append(command.Env, "GOPROXY=off", "GONOPROXY=none")
	}
	var stderr bytes.Buffer
	command.Stderr = &stderr
	output, err := command.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New("the go command is not on PATH")
	case ctx.Err() != nil:
		return nil, fmt.Errorf("the go command gave no answer in %v; run go mod download", listTimeout)
	case err != nil:
		return nil, fmt.Errorf("go list: %s", oneLine(cmp.Or(stderr.String(), err.Error())))
	}
	listed := map[string]place{}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var pkg struct {
			ImportPath, Dir string
			Error           struct{ Err string }
		}
		if err := decoder.Decode(&pkg); err != nil {
			return listed, fmt.Errorf("go list: %w", err)
		}
		if pkg.Dir != "" && isDir(pkg.Dir) {
			listed[pkg.ImportPath] = place{dir: pkg.Dir}
		} else {
			listed[pkg.ImportPath] = place{cause: oneLine(cmp.Or(pkg.Error.Err, "the go command does not find it"))}
		}
	}
	return listed, nil
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
