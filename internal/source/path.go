package source

import (
	"os"
	"path/filepath"
	"strings"
)

// Within reports whether a path is dir or lies below it. Both are clean file paths, or import paths.
func Within(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && dir != "" && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(dir[len(dir)-1]))
}

// CleanPath returns an absolute path in the form in which paths are compared: clean, and with a
// drive letter in upper case, since programs on Windows disagree about that.
func CleanPath(path string) string {
	if path = filepath.Clean(path); len(path) >= 2 && path[1] == ':' {
		return strings.ToUpper(path[:1]) + path[1:]
	}
	return path
}

// Respell returns a path as it is reached through one of some directories, if symbolic links make it
// lie in one. Otherwise it returns the path as it is. The path need not exist.
func Respell(path string, dirs []string) string {
	for _, dir := range dirs {
		if Within(path, dir) {
			return path
		}
	}
	reals := make([]string, len(dirs))
	for i, dir := range dirs {
		reals[i] = realPath(dir)
	}
	// From the top down, because a link inside a directory belongs to it wherever it leads.
	for end := 1; end <= len(path) && len(dirs) > 0; end++ {
		if end < len(path) && !os.IsPathSeparator(path[end]) {
			continue
		}
		resolved := filepath.Join(realPath(path[:end]), path[end:])
		for i, real := range reals {
			if Within(resolved, real) {
				return filepath.Join(dirs[i], resolved[len(real):])
			}
		}
	}
	return path
}

func realPath(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		return CleanPath(real)
	}
	return path
}
