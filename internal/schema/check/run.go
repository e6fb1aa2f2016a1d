package check

import (
	"go/types"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/sourcegraph/conc"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A Memory keeps what the checks found in each component of a schema, for a later run with the same dialects.
type Memory struct {
	outcomes map[*schema.Schema]*outcome
	troubles troubles
}

// An outcome is what the checks found in one component.
type outcome struct {
	component   *schema.Schema
	units       []*unit
	early, late *result // nil until those checks have run
}

// A result is what some checks found, with what that rests on besides the models that they were given.
type result struct {
	findings  []finding.Finding
	asked     []*source.Chunk // of Troubled
	sawOthers bool            // one called Whole
}

func (r *result) add(other *result) {
	r.findings, r.asked = append(r.findings, other.findings...), append(r.asked, other.asked...)
	r.sawOthers = r.sawOthers || other.sawOthers
}

func (r *result) askedAbout(chunks []*source.Chunk) bool {
	return slices.ContainsFunc(chunks, func(chunk *source.Chunk) bool { return slices.Contains(r.asked, chunk) })
}

// Run runs some checks, and each ORM's own, on each component of the schema. A mixin's mistake may come
// once for each model that embeds it.
func Run(input *Input, shared List) []finding.Finding {
	all := List{slices.Clone(shared.Early), slices.Clone(shared.Late)}
	for _, orm := range input.ORMs {
		all.Early, all.Late = append(all.Early, orm.Early...), append(all.Late, orm.Late...)
	}
	memory := input.Memory
	if memory == nil {
		memory = &Memory{}
	}
	outcomes := memory.recall(input, len(all.Early)+len(all.Late))
	passes := make([]*Pass, runtime.GOMAXPROCS(0))
	for i := range passes {
		passes[i] = newPass(input)
	}

	var findings []finding.Finding
	fresh := slices.DeleteFunc(slices.Clone(outcomes), func(o *outcome) bool { return o.early != nil })
	for i, r := range runSideBySide(passes, all.Early, 0, fresh) {
		fresh[i].early = r
	}
	for _, o := range outcomes {
		findings = append(findings, o.early.findings...)
	}

	troubles := troublesIn(input.Schema.Findings, findings)
	changed := troubles.changedSince(memory.troubles)
	memory.troubles = troubles
	for _, p := range passes {
		p.troubles = troubles
	}
	outdated := slices.DeleteFunc(slices.Clone(outcomes), func(o *outcome) bool { return o.late != nil && !o.late.askedAbout(changed) })
	for _, o := range outdated {
		for _, u := range o.units {
			u.forget(changed)
		}
	}
	for i, r := range runSideBySide(passes, all.Late, len(all.Early), outdated) {
		outdated[i].late = r
	}
	for _, o := range outcomes {
		findings = append(findings, o.late.findings...)
	}
	return findings
}

// recall returns the outcome of each component: the last one if that may still hold, and else an empty one.
func (m *Memory) recall(input *Input, checks int) []*outcome {
	components := input.Schema.Components
	if components == nil {
		components = []*schema.Schema{input.Schema}
	}
	outcomes, dropped := make([]*outcome, len(components)), m.outcomes
	for i, component := range components {
		if o := dropped[component]; o != nil && !o.early.sawOthers && !o.late.sawOthers {
			outcomes[i] = o
			delete(dropped, component)
		}
	}
	units := map[*types.Package]*unit{}
	for _, o := range dropped {
		for _, u := range o.units {
			units[u.pkg.Types] = u
		}
	}
	m.outcomes = make(map[*schema.Schema]*outcome, len(components))
	for i, component := range components {
		if outcomes[i] == nil {
			outcomes[i] = &outcome{component: component, units: input.divide(component, units, checks)}
		}
		m.outcomes[component] = outcomes[i]
	}
	return outcomes
}

// runSideBySide returns what some checks, numbered from first, find in each of some components. The passes
// share out the checks and not the components, since one component may be most of the schema.
func runSideBySide(passes []*Pass, checks []Func, first int, outcomes []*outcome) []*result {
	if len(outcomes) == 0 {
		return nil
	}
	byCheck := make([][]result, len(checks))
	var taken atomic.Int32
	var group conc.WaitGroup
	for _, p := range passes {
		group.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(checks); i = int(taken.Add(1)) - 1 {
				byCheck[i] = p.run(checks[i], first+i, outcomes)
			}
		})
	}
	group.Wait()
	sums := make([]*result, len(outcomes))
	for i := range sums {
		sums[i] = &result{}
		for _, results := range byCheck {
			sums[i].add(&results[i])
		}
	}
	return sums
}

func (p *Pass) run(check Func, number int, outcomes []*outcome) []result {
	results := make([]result, len(outcomes))
	p.running, p.Searches = number, 0
	for i, o := range outcomes {
		p.Schema, p.units, p.scope, p.result = o.component, o.units, o.units, &results[i]
		check(p)
	}
	return results
}

// Whole returns the whole schema, of which the pass's is one component. That is then checked after every edit.
func (p *Pass) Whole() *schema.Schema {
	p.result.sawOthers = true
	return p.whole
}
