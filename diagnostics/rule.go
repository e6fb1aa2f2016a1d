// Package diagnostics holds the rules of ormls, one file each. It serves the other packages of
// this module; programs use the analysis package or the command.
package diagnostics

import (
	"go/types"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

//go:generate go test -run TestManualIsCurrent -update

// A pass is one run of the rules over a schema.
type pass struct {
	*rulebook.Input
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

var (
	rules  = map[string]*rulebook.Rule{}
	checks = map[string][]func(*pass){}
)

// define adds a rule. One whose findings all come from the readers has no check.
//
//nolint:unparam // the result lets a file call it in a var declaration
func define(rule rulebook.Rule, check ...func(*pass)) *rulebook.Rule {
	rules[rule.Code] = &rule
	extend(rule.Code, check...)
	return &rule
}

// extend adds checks to a rule that another file defines.
//
//nolint:unparam // as for define
func extend(code string, check ...func(*pass)) bool {
	checks[code] = append(checks[code], check...)
	return true
}

// Rules returns every rule, by code.
func Rules() []*rulebook.Rule {
	all := make([]*rulebook.Rule, 0, len(rules))
	for _, code := range slices.Sorted(maps.Keys(rules)) {
		all = append(all, rules[code])
	}
	return all
}

// Lookup returns the rule with a code, or nil.
func Lookup(code string) *rulebook.Rule { return rules[code] }

// tagCodes are the rules that run first, so that the others can keep quiet about what follows
// from a tag that does not say what it was meant to.
var tagCodes = []string{malformedTag, unknownOption}

// Check runs every rule. A mixin's mistake may come once for each model that embeds it.
func Check(input *rulebook.Input) []finding.Finding {
	remembering := *input
	remembering.Dialect = remembered(input.Dialect, len(input.Schema.Models))
	p := &pass{Input: &remembering, types: map[typeKey]*coltype.Type{}, defaults: map[string]coltype.Default{}}
	p.divide()
	p.run(tagCodes)
	p.noteTroubles()
	p.run(slices.DeleteFunc(slices.Sorted(maps.Keys(checks)), func(code string) bool { return slices.Contains(tagCodes, code) }))
	return p.findings
}

func (p *pass) run(codes []string) {
	for _, code := range codes {
		for _, check := range checks[code] {
			check(p)
		}
	}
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
