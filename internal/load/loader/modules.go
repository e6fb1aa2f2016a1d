package loader

import (
	"cmp"
	"fmt"
	"go/version"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
)

// A Module is a module of the workspace.
type Module struct {
	Path     string
	Dir      string
	Direct   []string          // the modules that it requires directly
	Requires map[string]string // the version that it is built with, by module path

	ignored []string // go.mod's ignore directives
}

// modules is what go.work and the go.mod files say.
type modules struct {
	env     *goEnv
	main    []Module
	work    string // the go.work in use
	modFile string // what GOFLAGS has in the place of go.mod
	found   bool   // there is a go.mod or a go.work

	selected map[string]string // the version of each dependency, before replacements
	requires map[string]string // the same after them
	excluded []module.Version

	workReplaces, replaces replacements

	goVersion, toolchain string // as in go1.21; go.work's, else go.mod's
	vendor               string // the directory, when it is in use
	complete             bool   // selected lists every module that provides a package
	notices              []string
}

func readModules(root string) *modules {
	m := &modules{env: readGoEnv(), selected: map[string]string{}, workReplaces: replacements{}, replaces: replacements{}, complete: true}
	var dirs []string
	if path := m.env.workFileAt(root); path != "" {
		uses, work, err := readWork(path)
		if err != nil {
			m.notices = append(m.notices, fmt.Sprintf("go.work is not used: %v", err))
		} else if dirs = uses; len(dirs) > 0 {
			m.work = path
			m.setVersions(work.Go, work.Toolchain)
			m.workReplaces.add(root, work.Replace)
		}
	}
	if len(dirs) == 0 && isFile(filepath.Join(root, "go.mod")) {
		dirs, m.modFile = []string{root}, m.otherModFile(root)
	}
	for _, dir := range dirs {
		m.add(dir)
	}
	if m.found = len(dirs) > 0; !m.found {
		m.main = []Module{{Path: filepath.Base(root), Dir: root}}
	}
	if dir := filepath.Join(root, "vendor"); m.usesVendor(dir) {
		m.vendor = dir
	}
	m.selectVersions()
	return m
}

// otherModFile returns the file of -modfile, which is named from the working directory, or "".
func (m *modules) otherModFile(root string) string {
	name := m.env.flags["modfile"]
	if cwd, err := os.Getwd(); name != "" && err == nil && sameFile(above(cwd, "go.mod"), root) {
		return absolute(cwd, name)
	}
	if name != "" && isFile(absolute(root, name)) {
		return absolute(root, name)
	}
	return ""
}

func (m *modules) usesVendor(dir string) bool {
	if mode := m.env.flags["mod"]; mode != "" {
		return mode == "vendor"
	}
	list, err := readFile(filepath.Join(dir, "modules.txt"))
	first, _, _ := strings.Cut(list, "\n")
	forWorkspace := strings.HasPrefix(first, "## ") && strings.Contains(first, "workspace")
	return err == nil && version.Compare(m.goVersion, "go1.14") >= 0 && forWorkspace == (m.work != "")
}

func (m *modules) add(dir string) {
	path := cmp.Or(m.modFile, filepath.Join(dir, "go.mod"))
	text, err := readModFile(path)
	if err != nil {
		m.notices = append(m.notices, fmt.Sprintf("the go.mod of a module cannot be read, so its dependencies may be missing: %v", err))
		if !isDir(dir) {
			return
		}
	}
	main := Module{Path: cmp.Or(modfile.ModulePath(text), filepath.Base(dir)), Dir: dir, Requires: map[string]string{}}
	parsed, err := modfile.Parse(path, text, nil)
	if err != nil {
		m.notices = append(m.notices, fmt.Sprintf("dependencies may be missing: %v", err))
		if parsed, err = modfile.ParseLax(path, text, nil); err != nil {
			parsed = &modfile.File{}
		}
	}
	if m.work == "" {
		m.setVersions(parsed.Go, parsed.Toolchain)
	}
	m.complete = m.complete && listsIndirect(parsed)
	for _, require := range parsed.Require {
		main.Requires[require.Mod.Path] = higher(main.Requires[require.Mod.Path], require.Mod.Version)
		if !require.Indirect {
			main.Direct = append(main.Direct, require.Mod.Path)
		}
	}
	for _, exclude := range parsed.Exclude {
		m.excluded = append(m.excluded, exclude.Mod)
	}
	for _, ignore := range parsed.Ignore {
		main.ignored = append(main.ignored, filepath.ToSlash(ignore.Path))
	}
	m.replaces.add(dir, parsed.Replace)
	m.main = append(m.main, main)
}

// listsIndirect reports whether a go.mod has every module that provides a package, as they do from Go 1.17.
func listsIndirect(file *modfile.File) bool {
	return file.Go != nil && version.Compare("go"+file.Go.Version, "go1.17") >= 0
}

func (m *modules) setVersions(language *modfile.Go, toolchain *modfile.Toolchain) {
	if language != nil {
		m.goVersion = "go" + language.Version
	}
	if toolchain != nil {
		m.toolchain = toolchain.Name
	}
}

// toolchainVersion returns the release of Go that would build the workspace, as in go1.21.3.
func (m *modules) toolchainVersion() string {
	installed, _ := readFile(filepath.Join(m.env.root, "VERSION"))
	installed, _, _ = strings.Cut(installed, "\n")
	setting := m.env.get("GOTOOLCHAIN")
	named, _, switches := strings.Cut(setting, "+")
	candidates := []string{named, installed, runtime.Version()}
	least := candidates[max(slices.IndexFunc(candidates, version.IsValid), 0)]
	if switches || setting == "auto" || setting == "path" {
		return slices.MaxFunc([]string{least, m.goVersion, m.toolchain}, version.Compare)
	}
	return least
}

// isSetting reports whether a change to a file may change the modules.
func (m *modules) isSetting(path string) bool {
	return path == m.work || path == m.modFile ||
		slices.Contains([]string{"go.mod", "go.work", "go.sum", "go.work.sum", "modules.txt"}, filepath.Base(path))
}

// ignores reports whether "./..." skips a directory of the module. A directory called vendor is a
// package like any other; only those below it are skipped.
func (m *Module) ignores(dir string) bool {
	name, parent := filepath.Base(dir), filepath.Dir(dir)
	if name[0] == '.' || name[0] == '_' || name == "testdata" || name == "node_modules" || parent != m.Dir && filepath.Base(parent) == "vendor" {
		return true
	}
	return slices.ContainsFunc(m.ignored, func(pattern string) bool {
		inModule := filepath.ToSlash(strings.TrimPrefix(dir, m.Dir))
		if rooted, ok := strings.CutPrefix(pattern, "./"); ok {
			return inModule == "/"+strings.Trim(rooted, "/")
		}
		return strings.HasSuffix(inModule, "/"+strings.Trim(pattern, "/"))
	})
}

func (m *Module) importPath(dir string) string {
	return m.Path + filepath.ToSlash(strings.TrimPrefix(dir, m.Dir))
}
