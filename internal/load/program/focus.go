package program

import "slices"

// A Focus narrows a reading to a few packages, after an edit.
type Focus struct {
	Packages []*Package // by import path
	Before   *Program   // that was read last

	paths map[string]bool
}

// WithFocus returns a copy of p that has its focus on the packages with some import paths.
func (p *Program) WithFocus(paths []string, before *Program) *Program {
	changed := *p
	changed.Focus = &Focus{Before: before, paths: make(map[string]bool, len(paths))}
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		if changed.Focus.paths[path] = true; p.byPath[path] != nil {
			changed.Focus.Packages = append(changed.Focus.Packages, p.byPath[path])
		}
	}
	return &changed
}

// InFocus returns the packages whose structs are to be read.
func (p *Program) InFocus() []*Package {
	if p.Focus != nil {
		return p.Focus.Packages
	}
	return p.Packages
}

// Focuses reports whether the structs of the package with an import path are to be read.
func (p *Program) Focuses(path string) bool { return p.Focus == nil || p.Focus.paths[path] }

// PackageAt returns the package with an import path, or nil.
func (p *Program) PackageAt(path string) *Package { return p.byPath[path] }

// ChangedSince returns the import paths of the packages that differ from an earlier program's, or that only one of them has.
func (p *Program) ChangedSince(before *Program) (paths []string) {
	for was, is := before.Packages, p.Packages; len(was)+len(is) > 0; {
		switch {
		case len(was) > 0 && len(is) > 0 && was[0] == is[0]:
			was, is = was[1:], is[1:]
		case len(is) == 0 || len(was) > 0 && was[0].Types.Path() <= is[0].Types.Path():
			paths, was = append(paths, was[0].Types.Path()), was[1:]
		default:
			paths, is = append(paths, is[0].Types.Path()), is[1:]
		}
	}
	return slices.Compact(paths)
}
