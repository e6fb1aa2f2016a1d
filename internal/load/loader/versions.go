package loader

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"
)

// replacements are the replace directives of some files. One that leads to a directory has no version.
type replacements map[module.Version]module.Version

func (r replacements) add(dir string, directives []*modfile.Replace) {
	for _, replace := range directives {
		to := replace.New
		if to.Version == "" {
			to.Path = absolute(dir, to.Path)
		}
		r[replace.Old] = to
	}
}

func (r replacements) of(required module.Version) module.Version {
	return cmp.Or(r[required], r[module.Version{Path: required.Path}])
}

// replaced returns what is built in the place of a required module.
func (m *modules) replaced(required module.Version) module.Version {
	return cmp.Or(m.workReplaces.of(required), m.replaces.of(required), required)
}

func higher(a, b string) string { return slices.MaxFunc([]string{b, a}, semver.Compare) }

// selectVersions gives each dependency the highest version that is required of it.
func (m *modules) selectVersions() {
	var roots []module.Version
	for _, main := range m.main {
		for path, version := range main.Requires {
			roots = append(roots, module.Version{Path: path, Version: version})
		}
	}
	for _, required := range roots {
		m.selected[required.Path] = higher(m.selected[required.Path], required.Version)
	}
	// One tidy go.mod has the outcome of the selection. Of several, the dependencies of one may raise those of another.
	if len(m.main) > 1 && m.vendor == "" {
		m.raiseVersions(roots)
	}
	m.requires = make(map[string]string, len(m.selected))
	for path, version := range m.selected {
		m.requires[path] = builtVersion(module.Version{Path: path, Version: version}, m.replaced(module.Version{Path: path, Version: version}))
	}
	for _, main := range m.main {
		for path := range maps.Keys(main.Requires) {
			main.Requires[path] = m.requires[path]
		}
	}
}

// raiseVersions follows the go.mod files of dependencies, as far as the module cache has them.
func (m *modules) raiseVersions(queue []module.Version) {
	seen := map[module.Version]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		dependency := queue[0]
		if seen[dependency] || slices.ContainsFunc(m.main, func(main Module) bool { return main.Path == dependency.Path }) {
			continue
		}
		seen[dependency] = true
		text, _ := readModFile(m.modFileOf(m.replaced(dependency)))
		file, err := modfile.ParseLax("go.mod", text, nil)
		if err != nil {
			continue
		}
		for _, require := range file.Require {
			if slices.Contains(m.excluded, require.Mod) {
				continue
			}
			selected, listed := m.selected[require.Mod.Path]
			raises := listed && semver.Compare(require.Mod.Version, selected) > 0
			if raises {
				m.selected[require.Mod.Path] = require.Mod.Version
			}
			if raises || !listsIndirect(file) {
				queue = append(queue, require.Mod)
			}
		}
	}
}

// builtVersion returns the release whose behaviour a module has. A directory has no version, and a
// fork may number its releases anew, so for these the required version is the best evidence.
func builtVersion(required, actual module.Version) string {
	base, _ := module.PseudoVersionBase(actual.Version) // empty for a tag
	if actual.Path == required.Path || base != "" || semver.MajorMinor(actual.Version) == semver.MajorMinor(required.Version) {
		return cmp.Or(actual.Version, required.Version)
	}
	return required.Version
}

// dirOf returns where a module would be, or "".
func (m *modules) dirOf(actual module.Version) string {
	if actual.Version == "" {
		return actual.Path
	}
	return m.inCache(actual, "", "@", "")
}

func (m *modules) modFileOf(actual module.Version) string {
	if actual.Version == "" {
		return filepath.Join(actual.Path, "go.mod")
	}
	return m.inCache(actual, "cache/download", "/@v/", ".mod")
}

func (m *modules) inCache(actual module.Version, area, separator, suffix string) string {
	path, pathErr := module.EscapePath(actual.Path)
	version, versionErr := module.EscapeVersion(actual.Version)
	if cache := m.env.moduleCache(); pathErr == nil && versionErr == nil && cache != "" {
		return filepath.Join(cache, area, path+separator+version+suffix)
	}
	return ""
}

// moduleDir returns where a module of the build would be.
func (m *modules) moduleDir(path string) (dir string, ok bool) {
	for _, main := range m.main {
		if main.Path == path {
			return main.Dir, true
		}
	}
	required := module.Version{Path: path, Version: m.selected[path]}
	switch actual := m.replaced(required); {
	case required.Version == "" && (actual == required || m.env.flags["mod"] != "mod"): // which would add the requirement
		return "", false
	case m.vendor != "":
		return filepath.Join(m.vendor, path), true
	default:
		return m.dirOf(actual), true
	}
}
