// Package target turns the arguments of a command into workspaces, and the part of each to print.
package target

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/source"
)

const wildcard = "..."

// A target is one argument, as a place on disk.
type target struct {
	argument string
	dir      string         // all that it selects is in or below this directory
	file     string         // the only file, if it names one
	pattern  *regexp.Regexp // of slash-separated directories; nil for dir alone
	deep     bool           // it also means the modules inside other modules
}

func (t target) coversDir(dir string) bool {
	if t.pattern == nil {
		return dir == t.dir
	}
	return t.pattern.MatchString(filepath.ToSlash(dir))
}

func (t target) covers(file string) bool {
	return file == t.file || t.file == "" && t.coversDir(filepath.Dir(file))
}

// parse resolves a path or an import path, either of which may have wildcards.
func parse(ctx context.Context, cwd, argument string) ([]target, error) {
	fixed, _ := splitPattern(argument)
	if isPath(argument) || fixed != "" && exists(absolute(cwd, fixed)) {
		t, err := parsePath(argument, asInWorkspace(cwd, absolute(cwd, argument)))
		return []target{t}, err
	}
	var targets []target
	for _, module := range loader.MainModules(cwd) {
		switch rest, inside := strings.CutPrefix(argument+"/", module.Path+"/"); {
		case inside && exists(absolute(module.Dir, strings.TrimPrefix(fixed, module.Path+"/"))) || fixed == module.Path:
			t, err := parsePath(argument, absolute(module.Dir, rest))
			return []target{t}, err
		case argument == "all" || compile(argument).MatchString(module.Path):
			targets = append(targets, everything(argument, module.Dir))
		}
	}
	switch first, _, _ := strings.Cut(argument, "/"); {
	case len(targets) > 0:
		return targets, nil
	case !strings.Contains(first, ".") || strings.HasSuffix(argument, ".go") || fixed == "":
		return nil, fmt.Errorf("%s: no such file, directory or package", argument)
	}
	dir, err := loader.FindPackage(ctx, cwd, fixed)
	if err != nil {
		return nil, fmt.Errorf("%s: no such directory, and %w", argument, err)
	}
	t, err := parsePath(argument, absolute(dir, strings.TrimPrefix(argument[len(fixed):], "/")))
	return []target{t}, err
}

// asInWorkspace spells a place as its go.work does, which may reach a module through a symbolic link.
func asInWorkspace(cwd, place string) string {
	fixed, _ := splitPattern(place)
	root, _ := loader.RootFrom(cwd, filepath.FromSlash(cmp.Or(fixed, "/")))
	return source.Respell(place, loader.WorkModuleDirs(root))
}

func parsePath(argument, place string) (target, error) {
	fixed, wild := splitPattern(place)
	fixed = filepath.FromSlash(cmp.Or(fixed, "/"))
	info, err := os.Stat(fixed)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		return target{}, fmt.Errorf("%s: %w", argument, cause.Err)
	}
	switch {
	case info.IsDir() && wild:
		return target{argument: argument, dir: fixed, pattern: compile(place)}, nil
	case info.IsDir() && !hasGoFiles(fixed): // it is no package, so those below it are meant
		return everything(argument, fixed), nil
	case info.IsDir():
		return target{argument: argument, dir: fixed}, nil
	case wild || filepath.Ext(fixed) != ".go":
		return target{}, fmt.Errorf("%s is not a Go file or a directory", argument)
	}
	return target{argument: argument, dir: filepath.Dir(fixed), file: fixed}, nil
}

func everything(argument, dir string) target {
	return target{argument: argument, dir: dir, pattern: compile(filepath.Join(dir, wildcard))}
}

// splitPattern returns the directories before the first wildcard, and whether there is one.
func splitPattern(pattern string) (fixed string, wild bool) {
	fixed, _, wild = strings.Cut(filepath.ToSlash(pattern), wildcard)
	if wild {
		fixed, _ = path.Split(fixed)
	}
	return strings.TrimSuffix(fixed, "/"), wild
}

// compile follows the go command: a wildcard matches any text, and a/... matches a too.
func compile(pattern string) *regexp.Regexp {
	pattern, below := strings.CutSuffix(filepath.ToSlash(pattern), "/"+wildcard)
	expression := strings.ReplaceAll(regexp.QuoteMeta(strings.ToValidUTF8(pattern, "\uFFFD")), regexp.QuoteMeta(wildcard), ".*")
	if below {
		expression += "(/.*)?"
	}
	return regexp.MustCompile("(?s)^" + expression + "$")
}

func isPath(argument string) bool {
	first, _, _ := strings.Cut(filepath.ToSlash(argument), "/")
	return first == "." || first == ".." || filepath.IsAbs(argument)
}

func absolute(dir, place string) string {
	if filepath.IsAbs(place) {
		return source.CleanPath(place)
	}
	return filepath.Join(dir, place)
}

func exists(place string) bool {
	_, err := os.Stat(place)
	return err == nil
}

func hasGoFiles(dir string) bool {
	entries, _ := os.ReadDir(dir)
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !e.IsDir() && filepath.Ext(e.Name()) == ".go" })
}
