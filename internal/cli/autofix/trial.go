package autofix

import (
	"context"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/cli/baseline"
	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// rounds bounds the passes over a workspace, should two fixes ever undo each other.
const rounds = 20

// A planner tries fixes on a workspace in memory.
type planner struct {
	start    *target.Part
	choose   func(*target.Part) []finding.Located
	revise   func(context.Context, map[string]string) (*target.Part, error)
	known    map[baseline.Key]int // the errors and warnings at the start
	original map[string]string    // the text of each file that a trial has changed
}

// A trial is the outcome of some fixes.
type trial struct {
	texts  map[string]string
	result *target.Part
	mended int
}

// places returns where some findings are, in terms that an edit of their text leaves as they are.
func places(part *target.Part, findings []finding.Located) []baseline.Key {
	keys := baseline.Keys(part.Snapshot, findings)
	for i := range keys {
		keys[i].Text = ""
	}
	return keys
}

func mistakes(part *target.Part) map[baseline.Key]int {
	serious := slices.DeleteFunc(slices.Clone(part.Findings), func(f finding.Located) bool {
		return f.Severity < finding.Warning || f.Code == finding.StaleGenerated // which follows from any change to a model
	})
	counts := map[baseline.Key]int{}
	for _, place := range places(part, serious) {
		counts[place]++
	}
	return counts
}

func (p *planner) fixable(part *target.Part) []finding.Located {
	return slices.DeleteFunc(slices.Clone(p.choose(part)), func(f finding.Located) bool {
		return !slices.ContainsFunc(f.Fixes, func(fix finding.Fix) bool { return fix.Safe })
	})
}

// try applies the safe fixes, except at some places, until none is left: one fix can uncover the next mistake.
// It returns nil if they end in an error or a warning that was not there before.
func (p *planner) try(ctx context.Context, except []baseline.Key) (*trial, error) {
	t := &trial{texts: map[string]string{}, result: p.start}
	for range rounds {
		var wanted []finding.Located
		findings := p.fixable(t.result)
		for i, place := range places(t.result, findings) {
			if !slices.Contains(except, place) {
				wanted = append(wanted, findings[i])
			}
		}
		all, mended := fix.Safe(wanted, t.result.Files)
		changes, err := fix.Apply(all, t.result.Files)
		if err != nil {
			return nil, err
		}
		if len(changes) == 0 {
			break
		}
		for _, change := range changes {
			if _, ok := p.original[change.File.Path]; !ok {
				p.original[change.File.Path] = change.File.Text
			}
			t.texts[change.File.Path] = change.Result()
		}
		overlay := maps.Clone(p.original) // which undoes earlier trials
		maps.Copy(overlay, t.texts)
		t.mended += mended
		if t.result, err = p.revise(ctx, overlay); err != nil {
			return nil, err
		}
	}
	for place, count := range mistakes(t.result) {
		if count > p.known[place] {
			return nil, nil //nolint:nilnil // a trial that fails is no error
		}
	}
	return t, nil
}

// harmless returns the trial with as many fixes as make no new finding. It halves the candidates to find those that do.
func (p *planner) harmless(ctx context.Context) (*trial, error) {
	var refused []baseline.Key
	for _, place := range places(p.start, p.fixable(p.start)) {
		if !slices.Contains(refused, place) {
			refused = append(refused, place)
		}
	}
	best := &trial{result: p.start}
	for queue := [][]baseline.Key{slices.Clone(refused)}; len(queue) > 0 && len(refused) > 0; queue = queue[1:] {
		batch := queue[0]
		rest := slices.DeleteFunc(slices.Clone(refused), func(place baseline.Key) bool { return slices.Contains(batch, place) })
		switch t, err := p.try(ctx, rest); {
		case err != nil:
			return nil, err
		case t != nil:
			best, refused = t, rest
		case len(batch) > 1:
			queue = append(queue, batch[:len(batch)/2], batch[len(batch)/2:])
		}
	}
	return best, nil
}
