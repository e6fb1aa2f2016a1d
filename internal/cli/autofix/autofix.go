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
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/atomicfile"
	"github.com/ormls/ormls/internal/source/finding"
)

// rounds bounds the passes over a workspace, should two fixes ever undo each other.
const rounds = 20

// A File is the text of a file before and after all its fixes.
type File struct{ Path, Before, After string }

// A Plan is what the safe fixes would do.
type Plan struct {
	Files  []File       // by path
	Mended int          // findings
	Result *target.Part // as it would be afterwards
}

// Prepare applies the safe fixes of the findings that choose picks, in memory, until none is left:
// one fix can uncover the next mistake, and a second run must find nothing to do.
func Prepare(ctx context.Context, part *target.Part, options engine.Options, choose func(*target.Part) []finding.Located) (*Plan, error) {
	plan, revise := &Plan{Result: part}, part.Reviser(options)
	before, after := map[string]string{}, map[string]string{}
	for range rounds {
		all, mended := fix.Safe(choose(plan.Result), plan.Result.Files)
		changes, err := fix.Apply(all, plan.Result.Files)
		if err != nil {
			return nil, err
		}
		if len(changes) == 0 {
			break
		}
		for _, change := range changes {
			if _, ok := before[change.File.Path]; !ok {
				before[change.File.Path] = change.File.Text
			}
			after[change.File.Path] = change.Result()
		}
		plan.Mended += mended
		if plan.Result, err = revise(ctx, after); err != nil {
			return nil, err
		}
	}
	for _, path := range slices.Sorted(maps.Keys(after)) {
		if before[path] != after[path] {
			plan.Files = append(plan.Files, File{path, before[path], after[path]})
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
