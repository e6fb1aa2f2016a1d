package loader

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc/iter"
)

// directoryOf returns the directory of an import path, unread if it is a dependency's. One that
// cannot be found has a cause, and no files but those that are built in.
func (l *Loader) directoryOf(ctx context.Context, path string) *directory {
	own := l.imported[path]
	if own != nil && (len(own.files) > 0 || !own.inWorkspace()) { // a directory with no package does not hide a dependency's
		return own
	}
	l.locator.locate(ctx, []string{path})
	found := l.locator.places[path]
	d := l.dirs[found.dir]
	switch {
	case found.dir == "" && own != nil && !found.absent:
		return own
	case found.dir == "":
		d = &directory{importPath: path, cause: found.cause, opened: true, files: builtIn(path)}
	case d == nil:
		d = &directory{path: found.dir, importPath: path}
		l.dirs[found.dir] = d
	}
	if ctx.Err() == nil {
		l.imported[path] = d
	}
	return d
}

// prefetch finds some imports with one question to the go command, and opens them side by side.
func (l *Loader) prefetch(ctx context.Context, paths []string) {
	slices.Sort(paths)
	paths = slices.Compact(paths)
	l.locator.locate(ctx, slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return l.imported[path] != nil }))
	var closed []*directory
	for _, path := range paths {
		if d := l.directoryOf(ctx, path); !d.opened && !slices.Contains(closed, d) {
			closed = append(closed, d)
		}
	}
	iter.ForEach(closed, func(d **directory) {
		l.open(*d)
		packagesOf(*d)[0].index()
	})
}

// likelyImport returns the path that a file's qualifier most likely stands for, without reading
// anything, or "".
func (l *Loader) likelyImport(f *file, qualifier string) string {
	for _, spec := range f.imports {
		if spec.name == qualifier {
			return spec.path
		}
	}
	for _, spec := range f.imports {
		if spec.name != "" {
			continue
		}
		if d := l.imported[spec.path]; d != nil && len(d.files) > 0 {
			if packagesOf(d)[0].name == qualifier {
				return spec.path
			}
		} else if _, last := cutLast(spec.path); last == qualifier || spec.likelyName() == qualifier {
			return spec.path
		}
	}
	return ""
}

// importNamed returns the opened package that a file's qualifier stands for, or nil. Unless it is
// told to search, it gives up on a package whose name cannot be guessed from its path.
func (l *Loader) importNamed(ctx context.Context, f *file, qualifier string, search bool) *pkg {
	for {
		path := l.likelyImport(f, qualifier)
		if path == "" && search {
			search = false
			var paths []string
			for _, spec := range f.imports {
				if spec.name == "" && !isStandard(spec.path) {
					paths = append(paths, spec.path)
				}
			}
			l.prefetch(ctx, paths)
			continue
		}
		if path == "" {
			return nil
		}
		// Opening tells the real name, which may not be the guessed one.
		if p := l.openPackage(ctx, path); l.likelyImport(f, qualifier) == path {
			return p
		}
	}
}

func (l *Loader) openPackage(ctx context.Context, path string) *pkg {
	d := l.directoryOf(ctx, path)
	l.open(d)
	p := packagesOf(d)[0]
	p.index()
	return p
}
