// Package loader reads the declarations that models need, and nothing else.
//
// It skims every Go file of the workspace for signs of an ORM, parses the declarations that have
// one, follows the names in them to other declarations, and type-checks just those. Declarations
// keep their identity while their text stays the same, so an edit redoes one package and its
// dependants, or nothing. It is the only package that reads source from disk or runs the go command.
package loader

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

// A Loader follows one workspace through its changes. Its methods must not run concurrently.
type Loader struct {
	root     string
	single   string // the only file, in a workspace of one
	shallow  bool   // the directories below the root are left out
	included []string
	overlays map[string]string
	changed  map[string]bool
	saved    bool // something changed on disk, so a package that was missing may be there now

	tags        []string
	constraints constraints
	modules     *modules // nil when everything has to be read again
	locator     *locator

	scanned   bool
	dirs      map[string]*directory // by path, dependencies too
	imported  map[string]*directory // by import path
	workspace []*directory
	nested    []string

	readBodies func(code.Source) []*code.Type
	ormImports []string // the packages of ORMs that the workspace imports
	hasMain    bool
	handed     []*code.Type // what that returned last
	wanted     map[wantedType]bool
	mentioning map[string]*mentioning // by the key of the words

	load    int       // counts walks
	undone  work      // what it takes to bring program up to date
	levels  [][]*unit // what the last walk found
	byPath  []*unit   // the same, sorted
	checked map[string]*checked
	program *program.Program
	missing []string // notices about the packages that program lacks
	absent  []Absent

	listed *Result          // the last
	edited []*source.Layout // since then
	relist atomic.Bool      // more has happened than that
}

// New returns a loader for the workspace at an absolute root.
func New(root string) *Loader {
	return &Loader{root: root, overlays: map[string]string{}, changed: map[string]bool{}}
}

// NewFile returns a loader for one file.
func NewFile(path string) *Loader {
	l := New(filepath.Dir(path))
	l.single = path
	return l
}

// NewDirectory returns a loader for one directory, without those below it.
func NewDirectory(dir string) *Loader {
	l := New(dir)
	l.shallow = true
	return l
}

// Dir returns the workspace's root.
func (l *Loader) Dir() string { return l.root }

// Include adds a directory that "./..." skips, such as one in testdata.
func (l *Loader) Include(dir string) { l.included, l.scanned = append(l.included, dir), false }

// SetOverlay lays text over the file at a path.
func (l *Loader) SetOverlay(path, text string) { l.overlays[path], l.changed[path] = text, true }

// RemoveOverlay goes back to the file on disk.
func (l *Loader) RemoveOverlay(path string) {
	delete(l.overlays, path)
	l.changed[path] = true
}

// Changed says that a path was created, changed or deleted on disk.
func (l *Loader) Changed(path string) { l.changed[path], l.saved = true, true }

// Load brings the workspace up to date. A later call makes up for a cancelled one.
func (l *Loader) Load(ctx context.Context, tags []string) (*Result, error) {
	l.applyChanges()
	if l.modules == nil || !slices.Equal(tags, l.tags) {
		l.reset(tags)
	}
	if l.saved {
		l.retry(ctx)
		l.saved = ctx.Err() != nil
	}
	if !l.scanned {
		if err := l.scan(ctx); err != nil {
			l.modules = nil // the scan has moved declarations to files that it did not keep
			return nil, err
		}
		l.scanned, l.undone = true, walking
	}
	if l.findWanted(ctx); l.undone == walking {
		units := l.walk(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l.undone, l.levels, l.missing, l.absent = checking, levels(units), l.missingPackages(units), l.absentNames(units)
		l.byPath = slices.SortedFunc(maps.Values(units), inPathOrder)
		l.relist.Store(true)
	}
	if l.undone == checking {
		packages := l.check(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if l.program == nil {
			l.program = program.New(packages, false)
		} else if !slices.Equal(packages, l.program.Packages) {
			l.program = program.New(packages, false).WithScripts(l.program.Scripts)
		}
		l.undone = nothing
	}
	return l.result(), nil
}

// Forget frees what is kept only to make the next load quick.
func (l *Loader) Forget() {
	l.scanned, l.dirs, l.imported, l.workspace, l.levels, l.checked = false, nil, nil, nil, nil, map[string]*checked{}
	l.byPath, l.handed, l.wanted, l.mentioning = nil, nil, nil, nil
}

func (l *Loader) reset(tags []string) {
	root := l.root
	if l.single != "" { // it may import what the module around it can
		root, _ = Root(root)
	}
	l.modules = readModules(root)
	l.tags, l.constraints, l.locator = tags, newConstraints(l.modules, tags), newLocator(root, l.modules)
	if l.single != "" {
		alone := Module{Path: "command-line-arguments", Dir: l.root}
		if around := l.moduleOf(l.root); around != nil {
			alone.Direct, alone.Requires = around.Direct, around.Requires
		}
		l.modules = &modules{env: l.modules.env, main: []Module{alone}, requires: l.modules.requires}
	}
	l.scanned, l.dirs, l.checked = false, nil, map[string]*checked{}
}

func (l *Loader) applyChanges() {
	for path := range l.changed {
		name, dir := filepath.Base(path), filepath.Dir(path)
		switch d := l.dirs[dir]; {
		case l.modules == nil:
		case l.single != "" && path != l.single && (d == nil || d.inWorkspace()):
		case l.modules.isSetting(path):
			l.modules = nil
		case l.dirs[path] != nil && !l.dirs[path].inWorkspace() || path == filepath.Join(l.root, "vendor"):
			l.modules = nil
		case d != nil && (path == l.single || isGoFile(name) && (d.inWorkspace() || !strings.HasSuffix(name, "_test.go"))):
			l.undone = max(l.refresh(d, path), l.undone)
		case d != nil && d.inWorkspace() && isSQLFile(name):
			entries, _ := os.ReadDir(dir) // a directory that is gone has none
			d.scripts = sqlFiles(dir, entries)
			l.relist.Store(true)
		case isGoFile(name):
			l.scanned = l.scanned && !l.inScope(dir)
		case l.dirs[path] != nil || slices.Contains(l.nested, path) || isDir(path) && l.inScope(path):
			l.scanned = false
		}
	}
	clear(l.changed)
}
