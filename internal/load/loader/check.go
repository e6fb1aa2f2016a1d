package loader

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/program"
)

// A checked is a type-checked unit, with all that it was made from.
type checked struct {
	pkg   *program.Package
	sizes map[string]nameSize
	inputs

	revisions int // how often it was checked in part since it was checked whole
}

type inputs struct {
	name       string
	decls      []*decl
	imports    map[string][]importSpec // by file
	links      []link
	unresolved []gap
}

// A link is an import that a file's declarations use.
type link struct {
	file      string
	qualifier string
	dot       bool
	path      string
	target    *program.Package // nil when it closes a cycle
}

// A gap is an unresolved type, with the cause.
type gap struct {
	decl *decl
	mention
	cause string
}

func (a inputs) equal(b inputs) bool {
	return a.name == b.name && slices.Equal(a.decls, b.decls) && slices.Equal(a.links, b.links) &&
		slices.Equal(a.unresolved, b.unresolved) && maps.EqualFunc(a.imports, b.imports, slices.Equal)
}

// check type-checks the units that changed, each after its imports, and returns all the packages.
func (l *Loader) check(ctx context.Context) []*program.Package {
	current := make(map[string]*checked, len(l.checked))
	for _, level := range l.levels {
		if ctx.Err() != nil {
			return nil
		}
		var stale []*unit
		for _, u := range level {
			if u.checked == nil || slices.ContainsFunc(u.checked.links, func(to link) bool { return current[to.path].program() != to.target }) {
				stale = append(stale, u)
			}
		}
		iter.ForEach(stale, func(u **unit) { (*u).checked = l.checkUnit(*u, current) })
		for _, u := range level {
			current[u.path] = u.checked
		}
		for _, u := range stale {
			l.checked[u.path] = u.checked
		}
	}
	l.checked = current
	packages := make([]*program.Package, len(l.byPath))
	for i, u := range l.byPath {
		packages[i] = u.checked.pkg
	}
	return packages
}

func inPathOrder(a, b *unit) int { return strings.Compare(a.path, b.path) }

func (l *Loader) checkUnit(u *unit, done map[string]*checked) *checked {
	in := u.inputs(done)
	earlier := l.checked[u.path]
	if earlier != nil && earlier.equal(in) {
		return earlier
	}
	revised := earlier.revise(in)
	if revised != nil && len(revised.changed) == 0 { // what changed in its imports is nothing to it
		return &checked{earlier.pkg, earlier.sizes, in, earlier.revisions}
	}
	next := typeCheck(u, in, revised, done)
	if next.pkg.Requires = l.modules.requires; next.pkg.Workspace {
		next.pkg.Requires = u.dir.module.Requires
	}
	return next
}

func (c *checked) program() *program.Package {
	if c == nil {
		return nil
	}
	return c.pkg
}

// importedSizes returns the sizes of the names that a unit takes from others. With no qualifier, it
// looks in the dot imports.
func (u *unit) importedSizes(done map[string]*checked) func(*file, string, string) (nameSize, bool) {
	return func(f *file, qualifier, name string) (found nameSize, ok bool) {
		look := func(b binding) {
			if p := u.bindings[b]; !ok && p != nil && done[p.path] != nil {
				found, ok = done[p.path].sizes[name]
			}
		}
		if qualifier != "" {
			look(binding{file: f.path, qualifier: qualifier})
			return found, ok
		}
		for _, spec := range f.imports {
			if spec.name == "." {
				look(binding{f.path, spec.path, true})
			}
		}
		return found, ok
	}
}

// levels groups units so that each comes after its imports. An import that closes a cycle is cut.
func levels(units map[*pkg]*unit) [][]*unit {
	const visiting = -1
	var grouped [][]*unit
	heights := make(map[*unit]int, len(units))
	var visit func(*unit) int
	visit = func(u *unit) int {
		if height, ok := heights[u]; ok {
			return height
		}
		heights[u] = visiting
		var imports []*unit
		for _, p := range u.bindings {
			imports = append(imports, units[p])
		}
		slices.SortFunc(imports, inPathOrder)
		height := 0
		for _, imported := range imports {
			height = max(height, visit(imported)+1)
		}
		if heights[u] = height; height == len(grouped) {
			grouped = append(grouped, nil)
		}
		grouped[height] = append(grouped[height], u)
		return height
	}
	all := make([]*unit, 0, len(units))
	for _, u := range units {
		all = append(all, u)
	}
	slices.SortFunc(all, inPathOrder)
	for _, u := range all {
		visit(u)
	}
	return grouped
}

func (u *unit) inputs(done map[string]*checked) inputs {
	slices.SortFunc(u.decls, inSourceOrder)
	in := inputs{name: u.name, decls: slices.Clone(u.decls), imports: map[string][]importSpec{}}
	for i, d := range in.decls {
		if i == 0 || d.file != in.decls[i-1].file {
			in.imports[d.file.path] = d.file.imports
		}
	}
	for b, p := range u.bindings {
		in.links = append(in.links, link{b.file, b.qualifier, b.dot, p.path, done[p.path].program()})
	}
	slices.SortFunc(in.links, func(a, b link) int {
		return cmp.Or(strings.Compare(a.file, b.file), strings.Compare(a.qualifier, b.qualifier))
	})
	for _, missing := range u.unresolved {
		in.unresolved = append(in.unresolved, gap{missing.decl, missing.mention, missing.cause()})
	}
	slices.SortStableFunc(in.unresolved, func(a, b gap) int {
		return cmp.Or(inSourceOrder(a.decl, b.decl), cmp.Compare(a.at.Pos(), b.at.Pos()))
	})
	return in
}

func inSourceOrder(a, b *decl) int {
	if a.file == b.file {
		return a.order - b.order
	}
	return strings.Compare(a.file.path, b.file.path)
}

func (u unresolved) cause() string {
	switch {
	case u.in == nil:
		return "this file imports no package " + u.qualifier
	case u.in.dir.cause != "":
		return "package " + u.in.path + " cannot be loaded: " + u.in.dir.cause
	}
	return "package " + u.in.name + " does not declare it"
}
