package check

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Run runs some checks, and each ORM's own. A mixin's mistake may come once for each model that embeds it.
func Run(input *Input, shared List) []finding.Finding {
	remembering := *input
	remembering.Dialect = remembered(input.Dialect, len(input.Schema.Models))
	p := &Pass{Input: &remembering, types: map[typeKey]*coltype.Type{}, defaults: map[string]coltype.Default{}}
	p.divide()
	all := List{slices.Clone(shared.Early), slices.Clone(shared.Late)}
	for _, orm := range input.ORMs {
		all.Early, all.Late = append(all.Early, orm.Early...), append(all.Late, orm.Late...)
	}
	for _, check := range all.Early {
		check(p)
	}
	p.noteTroubles()
	for _, check := range all.Late {
		check(p)
	}
	return p.findings
}

// remembered asks for the dialect once for each file and registry: it takes matching paths, and
// rules ask for each column.
func remembered(choose func(*schema.Model) dialect.Dialect, models int) func(*schema.Model) dialect.Dialect {
	chosen := make(map[*schema.Model]dialect.Dialect, models)
	var last *schema.Model // models come file by file
	return func(model *schema.Model) dialect.Dialect {
		d, ok := chosen[model]
		if ok || model == nil {
			return d
		}
		if last != nil && model.Registry == last.Registry && model.Decl.Span.Path() == last.Decl.Span.Path() {
			d = chosen[last]
		} else {
			d = choose(model)
		}
		chosen[model], last = d, model
		return d
	}
}
