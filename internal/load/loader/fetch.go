package loader

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

// An Absent is a name from a package that has not been downloaded. A load downloads nothing, since
// only the readers can tell whether a column needs the name.
type Absent struct {
	Path   string
	Span   source.Span
	Needed bool // whatever the readers say: it is of the ORM itself, a model, or in the body of TableName or its kin
}

// Fetch says that some absent packages are needed, so that the next load has them or says why not.
// Unless report is nil, they are downloaded, and it is told so first. Fetch returns false if it has
// been given all of them before.
func (l *Loader) Fetch(ctx context.Context, paths []string, report func(message string)) bool {
	paths = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(paths))), func(path string) bool { return l.locator.wanted[path] })
	if len(paths) == 0 {
		return false
	}
	if report != nil {
		if l.modules.env.get("GOPROXY") != "off" {
			report(fmt.Sprintf("downloading %s, which the models need", strings.Join(paths, ", ")))
		}
		l.locator.fetch(ctx, paths)
	}
	for _, path := range paths {
		l.locator.wanted[path] = ctx.Err() == nil
		delete(l.imported, path)
	}
	l.undone = walking
	l.retry(ctx) // a module brings its other packages along
	return true
}

// retry looks again for the packages that could not be found.
func (l *Loader) retry(ctx context.Context) {
	failed := map[string]place{}
	var paths []string
	for path, found := range l.locator.places {
		if found.dir == "" {
			failed[path], paths = found, append(paths, path)
			delete(l.locator.places, path)
		}
	}
	l.locator.locate(ctx, paths)
	for path, before := range failed {
		if l.locator.places[path].dir == "" {
			l.locator.places[path] = before // which may say why a download failed
		} else if d := l.imported[path]; d == nil || !d.inWorkspace() {
			delete(l.imported, path)
			l.undone = walking
		}
	}
}

// missingPackages names the packages that could not be loaded, those with one cause together.
func (l *Loader) missingPackages(units map[*pkg]*unit) []string {
	byCause := map[string][]string{}
	for p := range units {
		if p.dir.cause != "" && p.path != "C" && (!l.isAbsent(p.path) || l.locator.wanted[p.path]) {
			byCause[p.dir.cause] = append(byCause[p.dir.cause], p.path)
		}
	}
	var notices []string
	for cause, paths := range byCause {
		slices.Sort(paths)
		notices = append(notices, fmt.Sprintf("cannot load %s, so some types may be unknown: %s", strings.Join(paths, ", "), cause))
	}
	slices.Sort(notices)
	return notices
}

func (l *Loader) isAbsent(path string) bool { return l.locator.places[path].absent }

// absentNames returns the places at which a walk met packages that are not downloaded.
func (l *Loader) absentNames(units map[*pkg]*unit) []Absent {
	var absent []Absent
	for t := range l.wanted {
		if l.isAbsent(t.path) {
			absent = append(absent, Absent{Path: t.path, Needed: true})
		}
	}
	for _, u := range units {
		if l.isAbsent(u.path) && len(u.files) > 0 { // a built-in stand-in
			absent = append(absent, Absent{Path: u.path, Needed: true})
		}
		for _, gap := range u.unresolved {
			context := program.Context{Chunk: gap.decl.chunk, Base: chunkBase}
			for _, path := range l.absentSources(gap) {
				absent = append(absent, Absent{Path: path, Span: context.Span(gap.at)})
			}
		}
		for b, p := range u.bindings {
			if l.isAbsent(p.path) && slices.ContainsFunc(u.decls, func(d *decl) bool { return d.file.path == b.file && d.evaluates(b.qualifier) }) {
				absent = append(absent, Absent{Path: p.path, Needed: true})
			}
		}
	}
	return absent
}

// evaluates reports whether a declaration takes a value, not a field's type, from an import.
func (d *decl) evaluates(qualifier string) bool {
	return slices.ContainsFunc(slices.Concat(d.syntax.mentions[:]...), func(m mention) bool {
		return m.qualifier == qualifier && m.mode == asCode
	})
}

// absentSources returns the absent packages that may declare an unresolved type.
func (l *Loader) absentSources(gap unresolved) []string {
	if gap.qualifier != "" && gap.in != nil {
		return slices.DeleteFunc([]string{gap.in.path}, func(path string) bool { return !l.isAbsent(path) })
	}
	var paths []string
	f := gap.decl.file
	for _, spec := range f.imports {
		// An import whose likely name the file never uses must have another.
		renamed := gap.qualifier != "" && spec.name == "" && !strings.Contains(f.layout.File.Text, spec.likelyName()+".")
		if l.isAbsent(spec.path) && (renamed || gap.qualifier == "" && spec.name == ".") {
			paths = append(paths, spec.path)
		}
	}
	return paths
}
