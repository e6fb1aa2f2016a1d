package loader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/module"
)

// A place is where a dependency's package is, or why it is nowhere.
type place struct {
	dir, cause string
	absent     bool           // a download may bring it
	module     module.Version // to download, if go.mod tells
}

// A locator finds the packages outside the workspace. go.mod says where nearly all of them are,
// so the go command, which costs more than all the rest of a load, is asked only for the others.
type locator struct {
	root    string
	modules *modules
	places  map[string]place
	wanted  map[string]bool // the absent packages that Fetch was given

	holdsHandles map[string]bool // see mayHoldHandles
}

func newLocator(root string, modules *modules) *locator {
	return &locator{root: root, modules: modules, places: map[string]place{}, wanted: map[string]bool{}}
}

// FindPackage returns the directory of a package that the workspace around dir can import. It may download it.
func FindPackage(ctx context.Context, dir, path string) (string, error) {
	root, _ := Root(dir)
	l := newLocator(root, readModules(root))
	if l.locate(ctx, []string{path}); l.places[path].absent {
		l.fetch(ctx, []string{path})
	}
	if found := l.places[path]; found.dir == "" {
		return "", errors.New(cmp.Or(found.cause, "the search was interrupted"))
	}
	return l.places[path].dir, nil
}

func isStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}

// locate makes sure that each path has its place. It never uses the network.
func (l *locator) locate(ctx context.Context, paths []string) {
	var open []string
	for _, path := range paths {
		if _, ok := l.places[path]; !ok {
			if l.places[path] = l.deduce(path); l.places[path] == (place{}) {
				open = append(open, path)
			}
		}
	}
	if len(open) > 0 {
		l.ask(ctx, open, false)
	}
}

// fetch downloads some absent packages.
func (l *locator) fetch(ctx context.Context, paths []string) {
	for len(paths) > 0 && ctx.Err() == nil {
		var versions []module.Version
		var known, unknown []string
		for _, path := range paths {
			if version := l.places[path].module; version.Path == "" {
				unknown = append(unknown, path)
			} else if known = append(known, path); !slices.Contains(versions, version) {
				versions = append(versions, version)
			}
		}
		if paths = nil; len(unknown) > 0 {
			l.ask(ctx, unknown, true)
		}
		if len(known) == 0 {
			return
		}
		causes, err := l.download(ctx, versions)
		for _, path := range known {
			tried, next := l.places[path], l.deduce(path)
			if next.module == tried.module {
				next.cause = cmp.Or(causes[tried.module], cmp.Or(err, errors.New(next.cause)).Error())
			} else if next.absent || next == (place{}) { // the module with the longest path does not have it
				paths = append(paths, path)
			}
			l.places[path] = next
		}
	}
}

// ask has the go command place some paths.
func (l *locator) ask(ctx context.Context, paths []string, online bool) {
	listed, err := l.list(ctx, paths, online)
	for _, path := range paths {
		found, ok := listed[path]
		if !ok {
			found.cause = cmp.Or(err, errors.New("the go command does not list it")).Error()
		}
		found.absent = found.dir == "" && !isStandard(path)
		if l.places[path] = found; ctx.Err() != nil {
			delete(l.places, path)
		}
	}
}

// deduce returns the zero place when only the go command can tell.
func (l *locator) deduce(path string) place {
	m := l.modules
	if err := module.CheckImportPath(path); err != nil || path == "C" {
		return place{cause: "it is no package that can be read"}
	}
	standard := filepath.Join(m.env.root, "src")
	if isStandard(path) && m.env.root != "" && hasGoFiles(filepath.Join(standard, path)) {
		return place{dir: filepath.Join(standard, path)}
	}
	var missing place
	for prefix := path; prefix != ""; prefix, _ = cutLast(prefix) {
		actual := m.replaced(module.Version{Path: prefix, Version: m.selected[prefix]})
		switch dir, ok := m.moduleDir(prefix); {
		case ok && dir != "" && hasGoFiles(filepath.Join(dir, path[len(prefix):])):
			return place{dir: filepath.Join(dir, path[len(prefix):])}
		case !ok || isDir(dir) || missing.cause != "":
		case m.vendor != "":
			missing = place{cause: "it is not in the vendor directory; run go mod vendor"}
		case actual.Version == "":
			missing = place{cause: fmt.Sprintf("%s is replaced by %s, which does not exist", prefix, dir)}
		default:
			missing = place{cause: "it is not downloaded; run go mod download", absent: true, module: actual}
		}
	}
	switch {
	case missing.cause != "":
		return missing
	case isStandard(path) && (m.env.root == "" || !isDir(filepath.Join(standard, "runtime"))):
	case !m.found && m.env.get("GO111MODULE") != "off":
		return place{cause: "there is no go.mod to say where it is"}
	case m.complete && m.found:
		return place{cause: "no module in go.mod provides it; check the import, or run go get " + path}
	}
	return place{}
}

func hasGoFiles(dir string) bool {
	entries, _ := os.ReadDir(dir)
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return !entry.IsDir() && isGoFile(entry.Name()) })
}
