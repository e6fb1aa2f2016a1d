package diagnostics

import (
	"go/types"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Input is what the checks look at.
type Input struct {
	Program *program.Program
	Schema  *schema.Schema

	// Dialect returns the database that was chosen for a model, or dialect.Unknown. It depends only
	// on the model's file and registry.
	Dialect func(*schema.Model) dialect.Dialect
}

// A pass is one run of the checks over a schema.
type pass struct {
	*Input
	findings []finding.Finding

	units     []*unit // the user's own packages
	byPackage map[*types.Package]*unit
	scope     []*unit // those that the running check is to look at
	recording *result // of that check, if it runs per package

	types    map[typeKey]*coltype.Type            // see typeOf
	defaults map[string]coltype.Default           // see parsedDefault
	fields   map[*source.Chunk][]*schema.Field    // see fieldAt
	troubles map[*source.Chunk][]*finding.Finding // see troubled
}

func (p *pass) report(f finding.Finding) { p.findings = append(p.findings, f) }

// dialectOf returns the database that was chosen for a table, or dialect.Unknown.
func (p *pass) dialectOf(table *schema.Table) dialect.Dialect { return p.Dialect(table.Model) }

// Check runs every check. A mixin's mistake may come once for each model that embeds it.
func Check(input *Input) []finding.Finding {
	remembering := *input
	remembering.Dialect = remembered(input.Dialect, len(input.Schema.Models))
	p := &pass{Input: &remembering, types: map[typeKey]*coltype.Type{}, defaults: map[string]coltype.Default{}}
	p.divide()
	for _, check := range tagChecks {
		check(p)
	}
	p.noteTroubles()
	for _, check := range checks {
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
