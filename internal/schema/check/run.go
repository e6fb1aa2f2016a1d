package check

import (
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
)

// A Memory keeps what the checks found in each component of a schema, for a later run with the same dialects.
type Memory struct {
	outcomes map[*schema.Schema]*outcome
	units    map[string]*unit // by import path
	troubles troubles
}

// An outcome is what the checks found in one component.
type outcome struct {
	units       []*unit
	early, late []finding.Finding

	asked     troubles // as in a unit; nil until the late checks have run
	sawOthers bool     // a check called Whole
}

// Run runs some checks, and each ORM's own, on each component of the schema. A mixin's mistake may come
// once for each model that embeds it.
func Run(input *Input, shared List) []finding.Finding {
	all := List{slices.Clone(shared.Early), slices.Clone(shared.Late)}
	for _, orm := range input.ORMs {
		all.Early, all.Late = append(all.Early, orm.Early...), append(all.Late, orm.Late...)
	}
	components, memory := input.Schema.Components, input.Memory
	if components == nil {
		components = []*schema.Schema{input.Schema}
	}
	if memory == nil {
		memory = &Memory{}
	}
	if memory.units == nil {
		memory.units = map[string]*unit{}
	}
	own := *input
	p := &Pass{Input: &own, whole: input.Schema, types: map[typeKey]*coltype.Type{}, defaults: map[string]coltype.Default{}}
	outcomes := make([]*outcome, len(components))
	var findings []finding.Finding
	for i, component := range components {
		if outcomes[i] = memory.outcomes[component]; outcomes[i] == nil || outcomes[i].sawOthers {
			outcomes[i] = &outcome{units: p.divide(component, memory.units)}
			outcomes[i].early = p.run(all.Early, component, outcomes[i])
		}
		findings = append(findings, outcomes[i].early...)
	}
	p.troubles = troublesIn(input.Schema.Findings, findings)
	changed := p.troubles.changedSince(memory.troubles)
	*memory = Memory{make(map[*schema.Schema]*outcome, len(components)), memory.units, p.troubles}
	for i, o := range outcomes {
		if o.asked == nil || slices.ContainsFunc(changed, o.asked.has) {
			for _, u := range o.units {
				u.forgetOutdated(p.troubles)
			}
			o.asked = troubles{}
			o.late = p.run(all.Late, components[i], o)
			for _, u := range o.units {
				maps.Copy(o.asked, u.asked)
			}
		}
		memory.outcomes[components[i]], findings = o, append(findings, o.late...)
	}
	return findings
}

func (p *Pass) run(checks []Func, component *schema.Schema, o *outcome) []finding.Finding {
	p.Schema, p.outcome, p.scope, p.asked, p.findings = component, o, o.units, o.asked, nil
	for _, check := range checks {
		check(p)
	}
	return p.findings
}

// Whole returns the whole schema, of which the pass's is one component. That is then checked after every edit.
func (p *Pass) Whole() *schema.Schema {
	p.outcome.sawOthers = true
	return p.whole
}
