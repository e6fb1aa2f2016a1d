package target

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A Part is a whole workspace, of which the targets select some files.
type Part struct {
	*engine.Snapshot
	targets []target
	covered map[string]bool
}

// Load analyses the workspaces that hold some targets: package patterns, directories or files. The
// default is ./... A .ormls.yaml that cannot be used is an error.
func Load(ctx context.Context, arguments []string, options engine.Options) ([]*Part, error) {
	cwd, err := os.Getwd()
	if err != nil {
		return nil, fmt.Errorf("the working directory: %w", err)
	}
	cwd = source.CleanPath(cwd)
	if len(arguments) == 0 {
		arguments = []string{"./" + wildcard}
	}
	var queue roots
	for _, argument := range arguments {
		targets, err := parse(ctx, cwd, argument)
		if err != nil {
			return nil, err
		}
		for _, t := range targets {
			queue.add(cwd, t)
		}
	}
	var parts []*Part
	options.Once = true
	for i := 0; i < len(queue); i++ {
		root := queue[i]
		snapshot, err := root.open().Snapshot(ctx, options)
		if err != nil {
			return nil, err
		}
		if snapshot.ConfigError != nil {
			return nil, snapshot.ConfigError
		}
		part := &Part{snapshot, root.targets, map[string]bool{}}
		parts = append(parts, part)
		// Where a pattern has no package of its own workspace to mean, it means the modules below.
		for _, t := range root.targets {
			if root.module && !t.deep && slices.ContainsFunc(snapshot.Dirs, t.coversDir) {
				continue
			}
			for _, dir := range snapshot.Nested {
				if t.coversDir(dir) {
					below := everything(t.argument, dir)
					below.deep = true
					queue.add(cwd, below)
				}
			}
		}
	}
	return parts, nil
}

type root struct {
	dir     string
	module  bool
	targets []target
}

type roots []*root

func (r *roots) add(cwd string, t target) {
	dir, module := loader.RootFrom(cwd, t.dir)
	i := slices.IndexFunc(*r, func(other *root) bool { return other.dir == dir })
	if i < 0 {
		i, *r = len(*r), append(*r, &root{dir: dir, module: module})
	}
	(*r)[i].targets = append((*r)[i].targets, t)
}

func (r *root) open() *engine.Workspace {
	if !r.module && !slices.ContainsFunc(r.targets, func(t target) bool { return t.pattern != nil }) {
		return engine.OpenDirectory(r.dir) // it may be a home directory, with a world below it
	}
	workspace := engine.Open(r.dir)
	for _, t := range r.targets {
		workspace.Include(t.dir)
	}
	return workspace
}

// Covers reports whether the targets select the file at an absolute path.
func (p *Part) Covers(file string) bool {
	covered, ok := p.covered[file]
	if !ok {
		covered = slices.ContainsFunc(p.targets, func(t target) bool { return t.covers(file) })
		p.covered[file] = covered
	}
	return covered
}

// Selected returns the findings in the selected files.
func (p *Part) Selected() []finding.Located {
	return slices.DeleteFunc(slices.Clone(p.Findings), func(f finding.Located) bool { return !p.Covers(f.At.File.Path) })
}

// Among returns the problems of the selected files and directories, unless the configuration excludes them.
func (p *Part) Among(problems []loader.Problem) []loader.Problem {
	return slices.DeleteFunc(slices.Clone(problems), func(problem loader.Problem) bool {
		return !p.Covers(problem.Path) || p.Config.Excludes(problem.Path)
	})
}

// HasModels reports whether a reader understands any struct of the selected files.
func (p *Part) HasModels() bool {
	declares := func(model *schema.Model) bool { return p.Covers(model.Decl.Span.Path()) }
	return slices.ContainsFunc(p.Schema.Models, declares) || len(p.Structs(engine.Filter{File: p.Covers})) > 0
}

// Skipped returns the directories of the other modules that the targets reach over.
func (p *Part) Skipped() []string {
	return slices.DeleteFunc(slices.Clone(p.Nested), func(dir string) bool {
		return !slices.ContainsFunc(p.targets, func(t target) bool { return t.pattern != nil && t.coversDir(dir) })
	})
}
