package lsp

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/source"
)

// settingFiles are the files besides Go source that an analysis depends on.
var settingFiles = []string{"go.mod", "go.sum", "go.work", "go.work.sum", "modules.txt", config.FileName}

// writeWindow gathers the events of one save, so that a half-written file is not analysed.
const writeWindow = 15 * time.Millisecond

func (s *server) didChangeWatchedFiles(params *protocol.DidChangeWatchedFilesParams) {
	var paths []string
	for _, change := range params.Changes {
		paths = append(paths, filePath(change.URI))
	}
	s.changedOnDisk(paths)
}

// changedOnDisk takes in paths that were created, written or deleted.
func (s *server) changedOnDisk(paths []string) {
	known := s.knownDirs()
	for i, path := range paths {
		paths[i] = source.Respell(path, known)
	}
	slices.Sort(paths)
	relevant, rearrange := s.updateTree(slices.Compact(paths))
	for _, path := range relevant {
		s.broadcast(event{kind: changedOnDisk, path: path})
	}
	if rearrange {
		s.arrange()
	}
}

// startWatching asks the client to watch its folders. Whatever it does not watch, the server does.
func (s *server) startWatching() {
	s.tree = tree{dirs: map[string]bool{}, modules: map[string]bool{}, watched: map[string]bool{}, clientWatches: s.client.watchesFiles}
	if !s.client.watchesFiles {
		return
	}
	watchers := []protocol.FileSystemWatcher{
		{GlobPattern: protocol.Pattern("**/*.go")},
		{GlobPattern: protocol.Pattern("**/*.sql")},
		// A directory that is moved or deleted comes as one event, which no narrower pattern matches.
		{GlobPattern: protocol.Pattern("**/*"), Kind: protocol.WatchKindCreate | protocol.WatchKindDelete},
	}
	for _, name := range settingFiles {
		watchers = append(watchers, protocol.FileSystemWatcher{GlobPattern: protocol.Pattern("**/" + name)})
	}
	s.spawn("registering watchers", func() {
		err := s.register(protocol.MethodWorkspaceDidChangeWatchedFiles, &protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: watchers})
		if err != nil && s.ctx.Err() == nil {
			s.locked(func() {
				s.tree.clientWatches = false
				s.rescan()
			})
		}
	})
}

// rescan makes up for changes that may have been missed.
func (s *server) rescan() {
	paths := slices.Clone(s.folders)
	for _, p := range s.projects {
		paths = append(paths, p.root)
		for _, name := range settingFiles {
			paths = append(paths, filepath.Join(p.root, name))
		}
	}
	s.changedOnDisk(paths)
}

// watch follows the files of one directory, unless the client does.
func (s *server) watch(dir string) {
	t := &s.tree
	if t.watched[dir] || t.clientWatches && withinAny(dir, s.folders) {
		return
	}
	var err error
	if t.watcher == nil {
		if t.watcher, err = fsnotify.NewWatcher(); err == nil {
			watcher := t.watcher
			s.spawn("watching files", func() { s.follow(watcher) })
		}
	}
	if err == nil {
		err = t.watcher.Add(dir)
	}
	switch {
	case err == nil:
		t.watched[dir] = true
	case t.notice == "" && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission):
		t.notice = fmt.Sprintf("changes that other programs make to %s go unnoticed, "+
			"because the system refuses to watch it (%v); raise its limit on watches", dir, err)
	}
}

// watchInputs follows what a snapshot read outside the tree: replaced modules and a configuration above.
func (s *server) watchInputs(snapshot *engine.Snapshot) {
	if snapshot.Config.Path != "" {
		s.watch(filepath.Dir(snapshot.Config.Path))
	}
	if mistake, ok := errors.AsType[*config.Error](snapshot.ConfigError); ok {
		s.watch(filepath.Dir(mistake.Path))
	}
	for _, layout := range snapshot.Matching("outside the tree", func(l *source.Layout) bool {
		return !source.Within(l.File.Path, snapshot.Root) && !inModuleCache(l.File.Path)
	}) {
		s.watch(filepath.Dir(layout.File.Path))
	}
}

func (s *server) follow(watcher *fsnotify.Watcher) {
	defer watcher.Close()
	changed := map[string]bool{}
	var flush <-chan time.Time
	for {
		select {
		case <-s.ctx.Done():
			return
		case err := <-watcher.Errors: // the system's queue overflowed
			s.logf(protocol.MessageTypeInfo, "reading the workspace again, since changes may have been missed: %v", err)
			s.locked(s.rescan)
		case e := <-watcher.Events:
			if e.Op == fsnotify.Chmod {
				continue
			}
			if changed[e.Name] = true; flush == nil {
				flush = time.After(writeWindow)
			}
		case <-flush:
			s.locked(func() { s.changedOnDisk(slices.Collect(maps.Keys(changed))) })
			changed, flush = map[string]bool{}, nil
		}
	}
}
