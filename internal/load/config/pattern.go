package config

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Pattern selects files by a glob that is relative to the configuration's directory. "**" and
// "..." stand for any number of directories, a directory stands for all below it, and a single
// name matches at any depth, as in .gitignore.
type Pattern struct {
	root  string
	parts []string
}

// ParsePattern returns the pattern for a glob below the directory root.
func ParsePattern(root, glob string) (Pattern, error) {
	glob = strings.TrimRight(strings.ReplaceAll(glob, `\`, "/"), "/") // the file is shared between systems
	if glob == "" {
		return Pattern{}, fmt.Errorf("the pattern is empty")
	}
	var parts []string
	if !strings.Contains(glob, "/") && glob != "." {
		parts = append(parts, "**")
	}
	for part := range strings.SplitSeq(glob, "/") {
		if _, err := path.Match(part, ""); err != nil || part == ".." {
			return Pattern{}, fmt.Errorf("%q is no valid pattern for the paths below the configuration", glob)
		}
		if part == "..." {
			part = "**"
		}
		if part != "" && part != "." && (part != "**" || len(parts) == 0 || parts[len(parts)-1] != "**") {
			parts = append(parts, part)
		}
	}
	return Pattern{root, parts}, nil
}

// Match reports whether the pattern selects an absolute path.
func (p Pattern) Match(file string) bool {
	rest, ok := strings.CutPrefix(file, strings.TrimSuffix(p.root, string(filepath.Separator))+string(filepath.Separator))
	return ok && matchParts(p.parts, strings.Split(filepath.ToSlash(rest), "/"))
}

// literalParts says how specific the pattern is.
func (p Pattern) literalParts() (n int) {
	for _, part := range p.parts {
		if part != "**" && part != "*" {
			n++
		}
	}
	return n
}

func matchParts(parts, names []string) bool {
	// On a mismatch only the latest "**" needs to take one more name.
	starPart, starName := -1, 0
	for part, name := 0, 0; part < len(parts); {
		if parts[part] == "**" {
			starPart, starName = part, name
			part++
			continue
		}
		if name == len(names) {
			return false
		}
		if ok, _ := path.Match(parts[part], names[name]); ok {
			part, name = part+1, name+1
			continue
		}
		if starPart < 0 {
			return false
		}
		starName++
		part, name = starPart+1, starName
	}
	return true
}

// Excludes reports whether a file gets no findings and no previews.
func (c *Config) Excludes(file string) bool {
	for _, pattern := range c.For(file).Exclude {
		if pattern.Match(file) {
			return true
		}
	}
	return false
}

// DialectOf returns the dialect that the configuration gives the models of a file.
func (c *Config) DialectOf(file string) dialect.Dialect {
	c = c.For(file)
	for _, entry := range c.Dialects {
		if entry.Pattern.Match(file) {
			return entry.Dialect
		}
	}
	return c.Dialect
}
