package loader

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

// A Result is a workspace at one moment.
type Result struct {
	Program *program.Program
	Files   *source.Files
	Modules []Module
	Nested  []string // the directories of other modules inside this workspace
	Dirs    []string // the workspace's directories that have Go files
	Notices []string // what could not be read, and why
	Absent  []Absent

	Broken   []Problem // files that evidently do not parse; the cause starts with line:column
	Unread   []Problem // files and directories that are too large or cannot be opened
	Excluded []Problem // files with signs of an ORM that are not part of the build
}

// A Problem is what keeps a file from being read.
type Problem struct{ Path, Cause string }

// Notice returns the problem as a sentence about a file with some name.
func (p Problem) Notice(name string) string { return name + " is not read: " + p.Cause }

// result lists the files again only if more has happened than edits inside some.
func (l *Loader) result() *Result {
	if l.relist.Swap(false) {
		l.attachScripts()
		l.listed = l.list()
	} else {
		edited := *l.listed
		edited.Files, l.listed = edited.Files.With(l.edited), &edited
	}
	l.listed.Program, l.edited = l.program, nil
	return l.listed
}

func (l *Loader) list() *Result {
	r := &Result{Modules: l.modules.main, Nested: l.nested, Notices: slices.Clone(l.modules.notices), Absent: l.absent}
	layouts := make(map[string]*source.Layout)
	for _, d := range l.dirs {
		for _, f := range d.files {
			if f.layout != nil && !f.unused && (d.inWorkspace() || l.checked[d.importPath] != nil) {
				layouts[f.path] = f.layout
			}
		}
	}
	for _, d := range l.workspace {
		if len(d.files) > 0 {
			r.Dirs = append(r.Dirs, d.path)
		}
		r.Unread, r.Excluded = append(r.Unread, d.unread...), append(r.Excluded, d.excluded...)
		for _, f := range d.files {
			if f.problem != "" {
				r.Broken = append(r.Broken, Problem{f.path, f.problem})
			}
		}
	}
	for _, unread := range r.Unread {
		r.Notices = append(r.Notices, unread.Notice(unread.Path))
	}
	for _, excluded := range r.Excluded {
		if _, open := l.overlays[excluded.Path]; open {
			r.Notices = append(r.Notices, excluded.Notice(filepath.Base(excluded.Path)))
		}
	}
	if !l.modules.found && l.single == "" && len(r.Dirs) > 0 {
		r.Notices = append(r.Notices, fmt.Sprintf("there is no go.mod in or above %s, so imports may not resolve; run go mod init", l.root))
	}
	r.Files, r.Notices = source.NewFiles(layouts), append(r.Notices, l.missing...)
	return r
}
