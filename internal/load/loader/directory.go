package loader

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

// A directory holds the files of one package, and of its external tests.
type directory struct {
	path       string
	importPath string
	module     *Module // nil outside the workspace
	cause      string  // why its real files are not there

	scripts          []*program.Script // its .sql files
	files            []*file           // those that are built, by name
	unread, excluded []Problem         // see Result
	opened           bool
	version          int    // counts the changes to files
	packages         []*pkg // the importable one first; nil until they are needed
}

func (d *directory) inWorkspace() bool { return d.module != nil }

// read reads the directory's files, given its entries. A directory with nothing that looks like a
// model keeps only outlines, unless open is set.
func (l *Loader) read(d *directory, entries []fs.DirEntry, open bool) {
	regular := map[string]bool{}
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && isGoFile(name) && (d.inWorkspace() || !strings.HasSuffix(name, "_test.go")) {
			regular[child(d.path, name)] = entry.Type().IsRegular()
		}
	}
	for path := range l.overlays {
		if filepath.Dir(path) == d.path && isGoFile(filepath.Base(path)) {
			regular[path] = true
		}
	}
	earlier := d.files
	d.files, d.unread, d.excluded, d.packages = nil, nil, nil, nil
	d.version++
	l.relist.Store(true)
	texts := newScratch()
	defer texts.release()
	drafts := make([]draft, 0, len(regular))
	for _, path := range slices.Sorted(maps.Keys(regular)) {
		if next, ok := l.draft(d, texts, path, regular[path], fileAt(earlier, path)); ok {
			drafts, d.files = append(drafts, next), append(d.files, next.file)
			open = open || next.file.wanted
		}
	}
	if d.opened = d.opened || open; d.opened {
		for _, next := range drafts {
			next.open(d)
		}
	}
}

// A draft is a file that has been read and may yet be opened.
type draft struct {
	file, earlier *file
	text          string
	overlaid      bool // or else the text is in a scratch
	extents       []extent
}

func (next draft) open(d *directory) {
	if next.file.layout == nil {
		if !next.overlaid {
			next.text = strings.Clone(next.text)
		}
		next.file.open(next.text, next.extents, d.inWorkspace(), next.earlier)
	}
}

func (l *Loader) draft(d *directory, texts *scratch, path string, regular bool, earlier *file) (draft, bool) {
	text, overlaid := l.overlays[path]
	var err error
	if !overlaid {
		text, err = texts.read(path, regular)
	} else if len(text) > MaxFileSize {
		err = errTooLarge
	}
	isThis := func(p Problem) bool { return p.Path == path }
	d.unread, d.excluded = slices.DeleteFunc(d.unread, isThis), slices.DeleteFunc(d.excluded, isThis)
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) && l.constraints.admit(path, headerOf(readStart(path))) {
			d.complain(path, err)
		}
		return draft{}, false
	}
	if earlier != nil && earlier.layout != nil && earlier.layout.File.Text == text {
		return draft{file: earlier}, true
	}
	exclude := func(why func() string) (draft, bool) {
		if d.inWorkspace() && ShowsORM(text) {
			d.excluded = append(d.excluded, Problem{path, why()})
		}
		return draft{}, false
	}
	if l.single == "" && !l.constraints.admit(path, headerOf(text)) {
		return exclude(func() string { return l.constraints.remedy(path, headerOf(text)) })
	}
	f, extents := outline(path, text, d.inWorkspace())
	switch {
	case l.single != "":
	case f.pkgName == "documentation":
		return exclude(func() string { return "the go command leaves out a package called documentation" })
	case !l.constraints.context.CgoEnabled && slices.Contains(f.imports, importSpec{path: "C"}):
		return exclude(func() string { return `it imports "C", and cgo is off; to include it, set CGO_ENABLED=1` })
	}
	if d.inWorkspace() && !f.test && !f.ours {
		f.script = scriptIn(text, extents, earlier)
	}
	return draft{f, earlier, text, overlaid, extents}, true
}

// headerOf returns the comments before a file's package clause.
func headerOf(text string) string {
	text = strings.TrimPrefix(text, source.BOM)
	return text[:skipBlank(text, 0)]
}

func (d *directory) complain(path string, err error) {
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		err = cause.Err
	}
	d.unread = append(d.unread, Problem{path, err.Error()})
}

func fileIndex(files []*file, path string) (int, bool) {
	return slices.BinarySearchFunc(files, path, func(f *file, path string) int { return strings.Compare(f.path, path) })
}

func fileAt(files []*file, path string) *file {
	if i, ok := fileIndex(files, path); ok {
		return files[i]
	}
	return nil
}

// open reads the text of all the directory's files.
func (l *Loader) open(d *directory) {
	if !d.opened {
		entries, _ := os.ReadDir(d.path)
		l.read(d, entries, true)
	}
}
