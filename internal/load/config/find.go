package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// FileName is the name of the configuration file.
const FileName = ".ormls.yaml"

const (
	mistakenName = ".ormls.yml"
	maxFileSize  = 1 << 20
)

// An Error is a mistake in a configuration file. Lines and columns start at 1.
type Error struct {
	Path         string
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.Path, e.Line, e.Column, e.Message)
}

// IsFile reports whether a change to a path can change what Find returns.
func IsFile(path string) bool {
	return filepath.Base(path) == FileName || filepath.Base(path) == mistakenName
}

// Find reads the nearest configuration at or above a workspace's root, and those that the modules
// of a go.work have of their own. The rules that they name must be among codes. The configuration
// is never nil; it is empty when there is an error.
func Find(root string, moduleDirs, codes []string) (*Config, error) {
	shared, err := read(nearest(root), codes)
	if err != nil {
		return &Config{}, err
	}
	whole := *shared
	for _, dir := range moduleDirs {
		own := shared
		if path := nearest(dir); path != shared.Path && path != "" {
			if own, err = read(path, codes); err != nil {
				return &Config{}, err
			}
			whole.BuildTags = slices.Concat(whole.BuildTags, own.BuildTags)
		}
		whole.modules = append(whole.modules, module{dir + string(filepath.Separator), own})
	}
	if !slices.ContainsFunc(whole.modules, func(m module) bool { return m.config != shared }) {
		return shared, nil
	}
	slices.SortFunc(whole.modules, func(a, b module) int { return len(b.prefix) - len(a.prefix) })
	return &whole, nil
}

type module struct {
	prefix string
	config *Config
}

// For returns the configuration that governs a file.
func (c *Config) For(file string) *Config {
	for _, m := range c.modules {
		if strings.HasPrefix(file, m.prefix) {
			return m.config
		}
	}
	return c
}

func nearest(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		for _, name := range []string{FileName, mistakenName} {
			if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
				return filepath.Join(dir, name)
			}
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

func read(path string, codes []string) (*Config, error) {
	if path == "" {
		return &Config{}, nil
	}
	text, err := readText(path)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		err = cause.Err
	}
	if err != nil {
		return nil, &Error{path, 1, 1, "this file cannot be used: " + err.Error()}
	}
	return Parse(path, text, codes)
}

func readText(path string) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case filepath.Base(path) == mistakenName:
		return nil, errors.New("rename it to " + FileName)
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > maxFileSize:
		return nil, fmt.Errorf("it is larger than %d MiB", maxFileSize>>20)
	}
	return os.ReadFile(path)
}
