// Package autofix applies the safe fixes of a workspace, first in memory and then on disk.
package autofix

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source/atomicfile"
	"github.com/ormls/ormls/internal/source/finding"
)

// A File is the text of a file before and after all its fixes.
type File struct{ Path, Before, After string }

// A Plan is what the safe fixes would do.
type Plan struct {
	Files  []File       // by path
	Mended int          // findings
	Result *target.Part // as it would be afterwards
}

// Prepare applies the safe fixes of the findings that choose picks, in memory, so that a second run finds nothing
// to do. It leaves out each fix that would end in a new error or warning.
func Prepare(ctx context.Context, part *target.Part, options engine.Options, choose func(*target.Part) []finding.Located) (*Plan, error) {
	p := &planner{start: part, choose: choose, revise: part.Reviser(options), known: mistakes(part), original: map[string]string{}}
	t, err := p.harmless(ctx)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Result: t.result, Mended: t.mended}
	for _, path := range slices.Sorted(maps.Keys(t.texts)) {
		if p.original[path] != t.texts[path] {
			plan.Files = append(plan.Files, File{path, p.original[path], t.texts[path]})
		}
	}
	return plan, nil
}

// Write replaces the files, each at once. It changes none if one is read-only, or is no longer
// what the plan was made from.
func Write(files []File) error {
	for _, file := range files {
		if err := file.writable(); err != nil {
			return fmt.Errorf("cannot fix %s, so no file was changed: %w", file.Path, err)
		}
	}
	for _, file := range files {
		if err := atomicfile.Write(file.Path, []byte(file.After)); err != nil {
			return err
		}
	}
	return nil
}

func (f File) writable() error {
	info, err := os.Stat(f.Path)
	if err != nil {
		return err
	}
	if info.Mode().Perm()&0o200 == 0 {
		return errors.New("it is read-only")
	}
	text, err := os.ReadFile(f.Path)
	if err == nil && string(text) != f.Before {
		return errors.New("it was edited while ormls ran")
	}
	return err
}
