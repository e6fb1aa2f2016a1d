package loader

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/source"
)

// scan walks the workspace and reads every Go file in it.
func (l *Loader) scan(ctx context.Context) error {
	earlier := l.dirs
	l.mentioning = map[string]*mentioning{}
	dirs := map[string]*directory{}
	for path, d := range earlier {
		if !d.inWorkspace() {
			dirs[path] = d
		}
	}
	var level []*directory
	visit := func(path string, module *Module) {
		if d := dirs[path]; d == nil || !d.inWorkspace() {
			dirs[path] = &directory{path: path, importPath: module.importPath(path), module: module}
			if d := earlier[path]; d != nil && d.inWorkspace() {
				dirs[path].files = d.files
			}
			level = append(level, dirs[path])
		}
	}
	for i := range l.modules.main {
		visit(l.modules.main[i].Dir, &l.modules.main[i])
	}
	for _, path := range l.extraDirs() {
		if module := l.moduleOf(path); module != nil {
			visit(path, module)
		}
	}
	if _, err := os.ReadDir(l.root); err != nil && l.single == "" && len(l.overlays) == 0 {
		return err
	}
	var workspace []*directory
	var nested []string
	for len(level) > 0 {
		current := level
		level = nil
		results := iter.Map(current, func(d **directory) visited { return l.visit(ctx, *d) })
		for i, result := range results {
			if result.nested {
				nested = append(nested, current[i].path)
				delete(dirs, current[i].path)
				continue
			}
			workspace = append(workspace, current[i])
			for _, path := range result.below {
				visit(path, current[i].module)
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	slices.SortFunc(workspace, func(a, b *directory) int { return strings.Compare(a.importPath, b.importPath) })
	slices.Sort(nested)
	l.dirs, l.workspace, l.nested, l.imported = dirs, workspace, nested, map[string]*directory{}
	for _, d := range workspace {
		l.imported[d.importPath] = d
	}
	return nil
}

type visited struct {
	below  []string
	nested bool // it is another module
}

func (l *Loader) visit(ctx context.Context, d *directory) visited {
	if l.single != "" {
		d.opened = true
		l.refresh(d, l.single)
		return visited{}
	}
	entries, err := os.ReadDir(d.path)
	if ctx.Err() != nil {
		return visited{}
	}
	if d.path != d.module.Dir && slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == "go.mod" }) {
		return visited{nested: true}
	}
	l.read(d, entries, false)
	d.scripts = sqlFiles(d.path, entries)
	if err != nil && !os.IsNotExist(err) {
		d.complain(d.path, err)
	}
	var result visited
	for _, entry := range entries {
		if !entry.IsDir() || l.shallow {
			continue
		}
		if path := child(d.path, entry.Name()); !d.module.ignores(path) {
			result.below = append(result.below, path)
		}
	}
	return result
}

// extraDirs returns the directories that the walk may not come to: those that were asked for, and
// those that exist only in the editor.
func (l *Loader) extraDirs() []string {
	dirs := slices.Clone(l.included)
	for path := range l.overlays {
		if dir := filepath.Dir(path); !isDir(dir) && l.inScope(dir) {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

func (l *Loader) moduleOf(path string) *Module {
	var nearest *Module
	for i := range l.modules.main {
		if module := &l.modules.main[i]; source.Within(path, module.Dir) && (nearest == nil || len(module.Dir) > len(nearest.Dir)) {
			nearest = module
		}
	}
	return nearest
}

// inScope reports whether the walk would come to a directory.
func (l *Loader) inScope(dir string) bool {
	module := l.moduleOf(dir)
	if module == nil || slices.ContainsFunc(l.nested, func(nested string) bool { return source.Within(dir, nested) }) {
		return false
	}
	for ; dir != module.Dir; dir = filepath.Dir(dir) {
		if module.ignores(dir) {
			return false
		}
	}
	return true
}
