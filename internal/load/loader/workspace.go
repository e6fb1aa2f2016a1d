package loader

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/ormls/ormls/internal/source"
)

// Root returns the directory of the go.work that uses dir's module, else that of its go.mod.
func Root(dir string) (root string, ok bool) { return RootFrom(dir, dir) }

// RootFrom is Root for a command that runs in cwd, whose go.work may use modules that are not below it.
func RootFrom(cwd, dir string) (root string, ok bool) {
	env, moduleDir := readGoEnv(), above(dir, "go.mod")
	for _, from := range slices.Compact([]string{cwd, dir}) {
		// A module that go.work leaves out is still worth checking, on its own.
		work := env.workFile(from)
		uses, _, _ := readWork(work) // a load says what is wrong with it
		if moduleDir == "" && from == dir && len(uses) > 0 || slices.ContainsFunc(uses, func(use string) bool { return sameFile(use, moduleDir) }) {
			return filepath.Dir(work), true
		}
	}
	if moduleDir == "" {
		return dir, false
	}
	return moduleDir, true
}

// WorkModuleDirs returns the directories that the go.work at a workspace's root uses, if it has one.
func WorkModuleDirs(root string) []string {
	dirs, _, _ := readWork(readGoEnv().workFileAt(root))
	return dirs
}

// MainModules returns the modules of the workspace that holds a directory.
func MainModules(dir string) []Module {
	if root, ok := Root(dir); ok {
		return readModules(root).main
	}
	return nil
}

// ReadModule returns the module that holds a directory, as its workspace builds it, and false when there is none.
func ReadModule(dir string) (Module, bool) {
	for _, main := range MainModules(dir) {
		if sameFile(main.Dir, above(dir, "go.mod")) {
			return main, true
		}
	}
	return Module{}, false
}

// workFile returns the go.work that the go command would use in a directory, or "".
func (e *goEnv) workFile(dir string) string {
	switch setting := e.get("GOWORK"); {
	case setting == "off":
		return ""
	case filepath.IsAbs(setting):
		return source.CleanPath(setting)
	}
	if found := above(dir, "go.work"); found != "" {
		return filepath.Join(found, "go.work")
	}
	return ""
}

// workFileAt returns the go.work of the workspace with a root, or "".
func (e *goEnv) workFileAt(root string) string {
	if work := e.workFile(root); filepath.Dir(work) == root {
		return work
	}
	return ""
}

func readWork(path string) (uses []string, work *modfile.WorkFile, err error) {
	text, err := readModFile(path)
	if err == nil {
		work, err = modfile.ParseWork(path, text, nil)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, use := range work.Use {
		uses = append(uses, absolute(filepath.Dir(path), use.Path))
	}
	return uses, work, nil
}

func readModFile(path string) ([]byte, error) {
	text, err := readFile(path)
	return []byte(strings.TrimPrefix(text, source.BOM)), err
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

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return source.CleanPath(path)
	}
	return filepath.Join(dir, path)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func sameFile(a, b string) bool {
	if a == b {
		return true
	}
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
