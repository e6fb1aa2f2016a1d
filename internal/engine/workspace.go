// Package engine turns a workspace into a snapshot of its models, findings and previews. The
// command line, the language server and the analyzer all go through it, which is why they agree.
package engine

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/orms/mapped/generate"
	"github.com/ormls/ormls/internal/schema/component"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Workspace is a module or a go.work, as it changes. Its methods must not run concurrently;
// the snapshots that it returns never change and may be shared.
type Workspace struct {
	loader *loader.Loader
	reader *calls.Reader
	calls  *calls.Set // as of the last load

	generated    *generate.Set // of the last snapshot
	generatedFor *component.Places

	config      *config.Config // nil when it has to be read again
	configError error
	analyst
	started bool // there has been a snapshot
	once    bool // see Options
}

// Options are the settings that come from a flag or from the editor.
type Options struct {
	Dialect   dialect.Dialect // wins over every other choice
	BuildTags []string        // in addition to those of .ormls.yaml

	// Downloading is told of each download before it starts. When it is nil, nothing is downloaded.
	// Only the first snapshot of a workspace downloads, and only what the columns of tables need.
	Downloading func(message string)

	// Once says that no snapshot will follow, so that what would make one quick can be freed early.
	Once bool
}

// Root returns the root of the workspace that holds a directory: that of its go.work, else of its
// go.mod. Where there is neither, it returns the directory itself and false.
func Root(dir string) (root string, ok bool) { return loader.Root(dir) }

// Open returns the workspace at an absolute root. Nothing is read until the first Snapshot.
func Open(root string) *Workspace { return newWorkspace(loader.New(root)) }

// OpenFile returns a workspace of the one Go file at an absolute path, which need not exist on
// disk: for an untitled buffer, or a file that is in no module.
func OpenFile(path string) *Workspace { return newWorkspace(loader.NewFile(path)) }

// OpenDirectory returns a workspace of the one package in an absolute directory that is in no module.
func OpenDirectory(dir string) *Workspace { return newWorkspace(loader.NewDirectory(dir)) }

func newWorkspace(l *loader.Loader) *Workspace {
	w := &Workspace{loader: l, reader: calls.NewReader()}
	l.ReadBodies(func(from code.Source) []*code.Type {
		w.calls = w.reader.Read(from)
		if w.once {
			w.reader = calls.NewReader()
			l.ForgetBodies()
		}
		return w.calls.Types()
	})
	return w
}

// Include adds a directory that "./..." skips, such as one in testdata, with those below it.
func (w *Workspace) Include(dir string) { w.loader.Include(dir) }

// SetOverlay lays an unsaved buffer over the Go file at an absolute path.
func (w *Workspace) SetOverlay(path, text string) { w.loader.SetOverlay(path, text) }

// RemoveOverlay goes back to the file on disk.
func (w *Workspace) RemoveOverlay(path string) { w.loader.RemoveOverlay(path) }

// Changed says that something was created, changed or deleted on disk: a Go file, a directory,
// go.mod, go.work, vendor/modules.txt or .ormls.yaml. Other paths cost nothing.
func (w *Workspace) Changed(path string) {
	if config.IsFile(path) || filepath.Base(path) == "go.work" {
		w.config = nil
	}
	w.loader.Changed(path)
}

// Snapshot brings the workspace up to date, redoing only what the changes touch. It fails only
// when ctx ends or the root cannot be read; a later call makes up for a cancelled one.
func (w *Workspace) Snapshot(ctx context.Context, options Options) (*Snapshot, error) {
	if w.config == nil {
		w.config, w.configError = findConfig(w.loader.Dir())
	}
	if w.started {
		options.Downloading = nil
	}
	loaded, err := w.update(ctx, options)
	for err == nil && w.loader.Fetch(ctx, w.last.neededPackages(loaded.Absent), options.Downloading) {
		loaded, err = w.update(ctx, options)
	}
	if err != nil {
		return nil, err
	}
	adds := mapped.CheckAdds(w.loader.Bodies(ctx), w.last.Schema)
	if slices.ContainsFunc(adds, func(f finding.Finding) bool { return loaded.Files.File(f.Span.Path()) == nil }) {
		if loaded, err = w.update(ctx, options); err != nil { // which lists the files that the check has opened
			return nil, err
		}
	}
	w.started = true
	w.updateGenerated()
	s := &Snapshot{
		Analysis: w.last, Files: loaded.Files, Root: w.loader.Dir(), Dirs: loaded.Dirs, Nested: loaded.Nested,
		Generated: w.generated, memo: new(memo.Table), Notices: append(unreadNotices(loaded.Modules), loaded.Notices...), ConfigError: w.configError,
		Broken: loaded.Broken, Unread: loaded.Unread, Excluded: loaded.Excluded,
	}
	more := append(adds, s.checkNames()...)
	s.Findings = s.Report(s.Files, more...)
	// Only models with no errors have a generated text to compare with.
	if stale := s.checkStale(); len(stale) > 0 {
		s.Findings = s.Report(s.Files, append(more, stale...)...)
	}
	return s, nil
}

func (w *Workspace) update(ctx context.Context, options Options) (*loader.Result, error) {
	w.once = options.Once
	loaded, err := w.loader.Load(ctx, slices.Concat(w.config.BuildTags, options.BuildTags))
	if err != nil {
		return nil, err
	}
	if options.Once && loaded.Program.PackageAt(program.ORMPath) == nil { // the checks of generated code come back to the loader
		w.loader.Forget()
	}
	w.analyze(loaded.Program, w.calls, Settings{Config: w.config, Override: options.Dialect, Drivers: drivers(loaded.Modules)})
	return loaded, nil
}

// A Snapshot is a workspace at one moment.
type Snapshot struct {
	*Analysis
	*source.Files
	Root   string
	Dirs   []string // that have Go files
	Nested []string // the directories of other modules below Root, which are not read

	Generated *generate.Set // the packages that get an orm_gen.go
	memo      *memo.Table

	Findings []finding.Located // as the user should see them, by file and offset
	Notices  []string          // what kept ormls from reading something, and why

	Broken, Unread, Excluded []loader.Problem // files, as in loader.Result

	// ConfigError says why .ormls.yaml was not used. It is a *config.Error when it has a place.
	ConfigError error
}
