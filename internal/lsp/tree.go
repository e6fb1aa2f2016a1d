package lsp

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fsnotify/fsnotify"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/source"
)

// maxDirectories bounds the scan of an editor that was opened in a home directory.
const maxDirectories = 50_000

// A tree is the directories that can hold the user's Go code.
type tree struct {
	dirs    map[string]bool // true for one with a Go file
	modules map[string]bool // directories with a go.mod or a go.work

	clientWatches bool // in the folders
	watcher       *fsnotify.Watcher
	watched       map[string]bool
	notice        string // what could not be scanned or watched
}

// skipped reports whether a directory is one that ./... leaves out, or that holds JavaScript.
func skipped(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") || name == "testdata" || name == "node_modules" || name == "vendor"
}

func isModuleFile(name string) bool { return name == "go.mod" || name == "go.work" }

// scan records and watches the directories at and below one that is not known yet.
func (s *server) scan(root string) {
	t := &s.tree
	if _, known := t.dirs[root]; known {
		return
	}
	for queue := []string{root}; len(queue) > 0; queue = queue[1:] {
		if len(t.dirs) >= maxDirectories {
			t.notice = fmt.Sprintf("%s takes the workspace past %d directories, so the rest is not watched; open a smaller folder", root, maxDirectories)
			return
		}
		dir := queue[0]
		s.watch(dir) // before reading, so that no file slips between
		entries, err := os.ReadDir(dir)
		if err != nil {
			continue
		}
		t.dirs[dir] = false
		for _, entry := range entries {
			switch name := entry.Name(); {
			case entry.IsDir() && name == "vendor":
				s.watch(filepath.Join(dir, name)) // for modules.txt
			case entry.IsDir() && !skipped(name) && !inModuleCache(filepath.Join(dir, name)):
				queue = append(queue, filepath.Join(dir, name))
			case isModuleFile(name):
				t.modules[dir] = true
			case filepath.Ext(name) == ".go":
				t.dirs[dir] = true
			}
		}
	}
}

// forget drops what is known of the directories at and below one.
func (t *tree) forget(root string) {
	t.forgetWhere(func(dir string) bool { return source.Within(dir, root) })
}

func (t *tree) forgetWhere(gone func(dir string) bool) {
	for _, dirs := range []map[string]bool{t.dirs, t.modules} {
		maps.DeleteFunc(dirs, func(dir string, _ bool) bool { return gone(dir) })
	}
	for dir := range t.watched {
		if gone(dir) {
			delete(t.watched, dir)
			_ = t.watcher.Remove(dir) // it went with its directory
		}
	}
}

func (t *tree) hasGoFiles(root string) bool {
	for dir, found := range t.dirs {
		if found && source.Within(dir, root) {
			return true
		}
	}
	return false
}

// watchRoots makes the tree cover the folders and the projects, and no more.
func (s *server) watchRoots(projects map[projectKey]bool) {
	roots := slices.Clone(s.folders)
	for key := range projects {
		if !key.single {
			roots = append(roots, key.root)
			s.scan(key.root)
		}
	}
	for _, p := range s.projects {
		if !p.single && !projects[p.projectKey] {
			s.tree.forgetWhere(func(dir string) bool { return source.Within(dir, p.root) && !withinAny(dir, roots) })
		}
	}
}

// updateTree brings the tree in line with paths that changed on disk. It returns those that can matter
// to a project, and whether the set of projects may have changed.
func (s *server) updateTree(paths []string) (relevant []string, rearrange bool) {
	t := &s.tree
	var created []string
	for _, path := range paths {
		dir, name := filepath.Dir(path), filepath.Base(path)
		hadGoFiles, inTree := t.dirs[dir]
		_, wasDir := t.dirs[path]
		info, err := os.Lstat(path)
		switch isDir := err == nil && info.IsDir(); {
		case wasDir || t.watched[path] || isDir && inTree && (!skipped(name) || name == "vendor"):
			t.forget(path)
			if isDir {
				created = append(created, path)
			}
			rearrange = true
		case isModuleFile(name):
			if delete(t.modules, dir); inTree && (exists(filepath.Join(dir, "go.mod")) || exists(filepath.Join(dir, "go.work"))) {
				t.modules[dir] = true
			}
			rearrange = true
		case filepath.Ext(name) == ".go":
			if inTree && !hadGoFiles {
				t.dirs[dir], rearrange = true, true
			}
		case filepath.Ext(name) != ".sql" && !slices.Contains(settingFiles, name) && !config.IsFile(path):
			continue
		}
		relevant = append(relevant, path)
		if top, ok := t.newAncestor(dir); ok { // a client may tell of a file and not of its new directories
			created, rearrange = append(created, top), true
		}
	}
	for _, dir := range created { // after forgetting, since a renamed directory keeps its watch
		if filepath.Base(dir) == "vendor" {
			s.watch(dir)
		} else {
			s.scan(dir)
		}
	}
	return relevant, rearrange
}

// newAncestor returns the topmost directory on the way to dir that belongs in the tree and is not in it.
func (t *tree) newAncestor(dir string) (string, bool) {
	if _, known := t.dirs[dir]; known {
		return "", false
	}
	for ; !skipped(filepath.Base(dir)) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, known := t.dirs[filepath.Dir(dir)]; known {
			return dir, exists(dir)
		}
	}
	return "", false
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
