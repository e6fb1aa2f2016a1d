package loader

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"

	"github.com/ormls/ormls/internal/source"
)

// A Module is a module of the workspace.
type Module struct {
	Path     string
	Dir      string
	Direct   []string          // the modules that it requires directly
	Requires map[string]string // version by module path

	ignored []string // go.mod's ignore directives
}

// modules is what go.work and the go.mod files say.
type modules struct {
	main     []Module
	requires map[string]string // the highest version that any of them requires
	replaces map[module.Version]module.Version
	vendor   string // the directory, when it is in use
	complete bool   // requires lists every module that provides a package
	found    bool   // there is a go.mod or a go.work
	notices  []string
}

// Root returns the directory of the go.work that uses dir's module, else that of its go.mod.
func Root(dir string) (root string, ok bool) {
	moduleDir := above(dir, "go.mod")
	if work := workFile(dir); work != "" {
		// A module that go.work leaves out is still worth checking, on its own.
		if uses, _, err := readWork(work); moduleDir == "" && len(uses) > 0 || err == nil && containsPath(uses, moduleDir) {
			return filepath.Dir(work), true
		}
	}
	if moduleDir == "" {
		return dir, false
	}
	return moduleDir, true
}

func containsPath(paths []string, path string) bool {
	for _, other := range paths {
		if filepath.Clean(other) == path {
			return true
		}
	}
	return false
}

// above returns the nearest directory, from dir upwards, that has a file.
func above(dir, name string) string {
	for ; !isFile(filepath.Join(dir, name)); dir = filepath.Dir(dir) {
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
	return dir
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func workFile(dir string) string {
	switch setting := os.Getenv("GOWORK"); {
	case setting == "off":
		return ""
	case filepath.IsAbs(setting):
		return setting
	}
	if found := above(dir, "go.work"); found != "" {
		return filepath.Join(found, "go.work")
	}
	return ""
}

func readModFile(path string) ([]byte, error) {
	text, err := readFile(path)
	return []byte(strings.TrimPrefix(text, source.BOM)), err
}

func readWork(path string) (uses []string, replaces []*modfile.Replace, err error) {
	text, err := readModFile(path)
	if err != nil {
		return nil, nil, err
	}
	work, err := modfile.ParseWork(path, text, nil)
	if err != nil {
		return nil, nil, err
	}
	for _, use := range work.Use {
		uses = append(uses, absolute(filepath.Dir(path), use.Path))
	}
	return uses, work.Replace, nil
}

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func readModules(root string) *modules {
	m := &modules{requires: map[string]string{}, replaces: map[module.Version]module.Version{}, complete: true}
	var dirs []string
	var workReplaces []*modfile.Replace
	if work := workFile(root); work != "" && filepath.Dir(work) == root {
		var err error
		if dirs, workReplaces, err = readWork(work); err != nil {
			m.notices = append(m.notices, fmt.Sprintf("go.work is not used: %v", err))
		}
	}
	if len(dirs) == 0 && isFile(filepath.Join(root, "go.mod")) {
		dirs = []string{root}
	}
	for _, dir := range dirs {
		m.add(dir)
	}
	m.addReplaces(root, workReplaces)
	m.followReplaces()
	if m.found = len(dirs) > 0; !m.found {
		m.main = []Module{{Path: filepath.Base(root), Dir: root}}
	}
	flags := goEnv("GOFLAGS")
	if isFile(filepath.Join(root, "vendor", "modules.txt")) && !strings.Contains(flags, "-mod=mod") && !strings.Contains(flags, "-mod=readonly") {
		m.vendor = filepath.Join(root, "vendor")
	}
	return m
}

func (m *modules) add(dir string) {
	path := filepath.Join(dir, "go.mod")
	text, err := readModFile(path)
	if err != nil {
		m.notices = append(m.notices, fmt.Sprintf("a module of the workspace is left out: %v", err))
		return
	}
	main := Module{Path: modfile.ModulePath(text), Dir: dir, Requires: map[string]string{}}
	if main.Path == "" {
		main.Path = filepath.Base(dir)
	}
	parsed, err := modfile.Parse(path, text, nil)
	if err != nil {
		m.notices = append(m.notices, fmt.Sprintf("dependencies may be missing: %v", err))
		if parsed, err = modfile.ParseLax(path, text, nil); err != nil {
			parsed = &modfile.File{}
		}
	}
	// Before Go 1.17, go.mod left out most indirect dependencies.
	m.complete = m.complete && parsed.Go != nil && semver.Compare("v"+strings.Split(parsed.Go.Version, "rc")[0], "v1.17") >= 0
	for _, require := range parsed.Require {
		main.Requires[require.Mod.Path] = require.Mod.Version
		if semver.Compare(require.Mod.Version, m.requires[require.Mod.Path]) > 0 {
			m.requires[require.Mod.Path] = require.Mod.Version
		}
		if !require.Indirect {
			main.Direct = append(main.Direct, require.Mod.Path)
		}
	}
	for _, ignore := range parsed.Ignore {
		main.ignored = append(main.ignored, ignore.Path)
	}
	m.addReplaces(dir, parsed.Replace)
	m.main = append(m.main, main)
}

func (m *modules) addReplaces(dir string, replaces []*modfile.Replace) {
	for _, replace := range replaces {
		to := replace.New
		if to.Version == "" {
			to.Path = absolute(dir, to.Path)
		}
		m.replaces[replace.Old] = to
	}
}

// followReplaces gives each module the versions that it is built with.
func (m *modules) followReplaces() {
	for _, main := range m.main {
		for path := range main.Requires {
			required := module.Version{Path: path, Version: m.requires[path]}
			main.Requires[path] = cmp.Or(cmp.Or(m.replaces[required], m.replaces[module.Version{Path: path}]).Version, required.Version)
		}
	}
}

// ReadModule returns what the go.mod at or above a directory says, and false when there is none.
func ReadModule(dir string) (Module, bool) {
	m := &modules{requires: map[string]string{}, replaces: map[module.Version]module.Version{}}
	if dir = above(dir, "go.mod"); dir != "" {
		m.add(dir)
		m.followReplaces()
	}
	if len(m.main) == 0 {
		return Module{}, false
	}
	return m.main[0], true
}

// WorkModuleDirs returns the directories that the go.work at a workspace's root uses, if it has one.
func WorkModuleDirs(root string) []string {
	if work := workFile(root); work != "" && filepath.Dir(work) == root {
		dirs, _, _ := readWork(work) // a load says what is wrong with it
		return dirs
	}
	return nil
}

// MainModules returns the modules of the workspace that holds a directory.
func MainModules(dir string) []Module {
	if root, ok := Root(dir); ok {
		return readModules(root).main
	}
	return nil
}

// ignores reports whether "./..." skips a directory of the module.
func (m *Module) ignores(dir string) bool {
	name := filepath.Base(dir)
	if name[0] == '.' || name[0] == '_' || name == "testdata" || name == "vendor" || name == "node_modules" {
		return true
	}
	for _, pattern := range m.ignored {
		if rooted, ok := strings.CutPrefix(pattern, "./"); ok && dir == filepath.Join(m.Dir, rooted) ||
			!ok && strings.HasSuffix(filepath.ToSlash(dir), "/"+strings.Trim(pattern, "/")) {
			return true
		}
	}
	return false
}

func (m *Module) importPath(dir string) string {
	return m.Path + filepath.ToSlash(strings.TrimPrefix(dir, m.Dir))
}
