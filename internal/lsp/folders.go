package lsp

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source"
)

func initialFolders(params *protocol.InitializeParams) []string {
	listed, _ := params.WorkspaceFolders.Get()
	folders := addFolders(nil, listed)
	if len(folders) == 0 {
		folders = addFolders(nil, []protocol.WorkspaceFolder{{URI: value(params.RootURI)}}) //nolint:staticcheck // clients still send only this
	}
	if path, _ := params.RootPath.Get(); len(folders) == 0 && filepath.IsAbs(path) { //nolint:staticcheck // or this
		folders = []string{source.CleanPath(path)}
	}
	return folders
}

func addFolders(folders []string, added []protocol.WorkspaceFolder) []string {
	for _, folder := range added {
		if path := source.Respell(folderPath(folder), folders); path != "" && !slices.Contains(folders, path) {
			folders = append(folders, path)
		}
	}
	return folders
}

// folderPath follows a symbolic link that leads into a module, since the go.mod cannot be found from the link.
func folderPath(folder protocol.WorkspaceFolder) string {
	path := filePath(folder.URI)
	if real, err := filepath.EvalSymlinks(path); err == nil && path != "" && real != path {
		_, fromLink := engine.Root(path)
		if root, ok := engine.Root(real); ok && !fromLink && root != real {
			return source.CleanPath(real)
		}
	}
	return path
}

// knownDirs returns the directories under whose names the server knows files, however a client reaches them.
func (s *server) knownDirs() []string {
	dirs := slices.Clone(s.folders)
	for _, p := range s.projects {
		if !p.single {
			dirs = append(dirs, p.root)
		}
	}
	return dirs
}

func (s *server) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) {
	removed := addFolders(nil, params.Event.Removed)
	s.folders = slices.DeleteFunc(s.folders, func(folder string) bool { return slices.Contains(removed, folder) })
	s.folders = addFolders(s.folders, params.Event.Added)
	for _, folder := range removed {
		s.tree.forget(folder) // what is still needed of it is scanned again, and watched by us
	}
	s.arrange()
}

func withinAny(path string, dirs []string) bool {
	return slices.ContainsFunc(dirs, func(dir string) bool { return source.Within(path, dir) })
}

// arrange starts and stops projects, so that there is one for each module of the folders and for
// each open document.
func (s *server) arrange() {
	wanted := s.folderProjects()
	for path, doc := range s.documents {
		key := s.projectOf(doc, wanted)
		if key != doc.project {
			moved := *doc
			moved.project = key
			s.documents = s.documents.with(path, &moved)
		}
		if key != (projectKey{}) {
			wanted[key] = true
		}
	}
	s.watchRoots(wanted)

	var kept, started, stopped []*project
	for _, p := range s.projects {
		if wanted[p.projectKey] {
			kept = append(kept, p)
		} else {
			stopped = append(stopped, p)
		}
		delete(wanted, p.projectKey)
	}
	for key := range wanted {
		started = append(started, s.startProject(key))
	}
	s.projects = slices.SortedFunc(slices.Values(append(kept, started...)), func(a, b *project) int { return cmp.Compare(a.root, b.root) })
	for _, p := range stopped {
		p.stop()
		s.publish(p, analysis{}, changes{external: true})
	}
	s.showProgress(started)
	s.sayNotices()
}

// folderProjects returns the modules that hold a folder or lie below one. A folder of Go files with
// no module at all is a project too.
func (s *server) folderProjects() map[projectKey]bool {
	wanted := map[projectKey]bool{}
	for _, folder := range s.folders {
		s.scan(folder)
		dirs := slices.DeleteFunc(slices.Collect(maps.Keys(s.tree.modules)), func(dir string) bool { return !source.Within(dir, folder) })
		found := false
		for _, dir := range append(dirs, folder) {
			if root, ok := engine.Root(dir); ok {
				wanted[projectKey{root: root}], found = true, true
			}
		}
		if !found && s.tree.hasGoFiles(folder) {
			wanted[projectKey{root: folder}] = true
		}
	}
	return wanted
}

func (s *server) projectOf(doc *document, known map[projectKey]bool) projectKey {
	if doc.untitled {
		return projectKey{root: doc.Path, single: true}
	}
	root, ok := engine.Root(filepath.Dir(doc.Path))
	switch {
	case ok && !known[projectKey{root: root}] && isDependency(root):
		return projectKey{}
	case ok:
		return projectKey{root: root}
	}
	for _, folder := range s.folders {
		if source.Within(doc.Path, folder) && known[projectKey{root: folder}] {
			return projectKey{root: folder}
		}
	}
	return projectKey{root: doc.Path, single: true}
}

// isDependency reports whether a module's root is in the module cache or the standard library,
// which users visit but do not edit.
func isDependency(root string) bool {
	if inModuleCache(root) {
		return true
	}
	_, err := os.Stat(filepath.Join(root, "runtime", "runtime2.go"))
	return err == nil
}

func inModuleCache(path string) bool {
	cache := cmp.Or(os.Getenv("GOMODCACHE"), filepath.FromSlash("/pkg/mod/"))
	_, rest, found := strings.Cut(path, cache)
	return found && strings.Contains(rest, "@v")
}

func (s *server) project(key projectKey) *project {
	if i := slices.IndexFunc(s.projects, func(p *project) bool { return p.projectKey == key }); i >= 0 {
		return s.projects[i]
	}
	return nil
}
