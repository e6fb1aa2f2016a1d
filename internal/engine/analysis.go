package engine

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/component"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// An Analysis is everything that follows from a program and its settings. It is a pure function
// of them, and holds no file offsets.
type Analysis struct {
	Program *program.Program
	Calls   *calls.Set
	Schema  *schema.Schema
	Queries *queries.Set
	Settings

	division *component.Division
	dialects *memo.Table       // see knownDialect
	raw      []finding.Finding // before configuration and suppressions
}

// Settings are what an analysis depends on besides the program.
type Settings struct {
	Config   *config.Config
	Override dialect.Dialect // from a flag or the editor

	// Drivers has, by module directory, the dialect of the one driver that its go.mod requires.
	Drivers Drivers

	// Renamed has the fields whose names changed while the workspace was open.
	Renamed diagnostics.Renamed
}

// Analyze reads the models of a program and runs the rules on them.
func Analyze(prog *program.Program, uses *calls.Set, settings Settings) *Analysis {
	return new(analyst).analyze(prog, uses, settings)
}

// An analyst makes one analysis after another, and redoes only what differs from the last.
type analyst struct {
	last     *Analysis
	checks   check.Memory
	queries  chain.Memory
	dialects *memo.Table
}

func (n *analyst) analyze(prog *program.Program, uses *calls.Set, settings Settings) *Analysis {
	last := n.last
	if last == nil {
		n.last = n.check(prog, uses, readAll(prog, uses, settings.Config, nil), settings)
		return n.last
	}
	if last.Config != settings.Config || last.Override != settings.Override || !maps.Equal(last.Drivers, settings.Drivers) {
		*n = analyst{last: last}
	} else if last.Program == prog && last.Calls == uses {
		return last
	}
	division := last.reread(prog, uses, settings.Config)
	settings.Renamed = last.Renamed.Since(last.Schema, division.Schema)
	n.last = n.check(prog, uses, division, settings)
	return n.last
}

func readAll(prog *program.Program, uses *calls.Set, settings *config.Config, earlier *component.Division) *component.Division {
	return component.Divide(read(prog, uses, settings), diagnostics.NamesIn, earlier)
}

// reread returns the schema of a later program, of which it reads as little as it can.
func (a *Analysis) reread(prog *program.Program, uses *calls.Set, settings *config.Config) *component.Division {
	if a.Config == settings && slices.Equal(a.Program.Scripts, prog.Scripts) && a.Calls.SameModels(uses) {
		if a.Program == prog {
			return a.division
		}
		if next := a.division.Replace(a.Program, prog, func(part *program.Program) *schema.Schema { return read(part, uses, settings) }); next != nil {
			return next
		}
	}
	return readAll(prog, uses, settings, a.division)
}

func (n *analyst) check(prog *program.Program, uses *calls.Set, division *component.Division, settings Settings) *Analysis {
	n.dialects = cmp.Or(n.dialects, new(memo.Table))
	a := &Analysis{Program: prog, Calls: uses, Schema: division.Schema, Settings: settings, division: division, dialects: n.dialects}
	input := &check.Input{Program: prog, Schema: a.Schema, Dialect: a.knownDialect, ORMs: ormChecks, Memory: &n.checks}
	a.Queries = chain.Read(prog, division, uses, queryReaders, &n.queries)
	checked := diagnostics.CheckQueries(input, a.Queries, settings.Renamed, slices.Concat(a.Schema.Findings, diagnostics.Check(input)))

	type identity struct {
		code finding.Code
		span source.Span
	}
	seen := map[identity]int{}
	add := func(findings []finding.Finding) {
		for _, f := range findings {
			key := identity{f.Code, f.Span}
			if i, ok := seen[key]; !ok {
				seen[key], a.raw = len(a.raw), append(a.raw, f)
			} else if f.Severity > a.raw[i].Severity {
				a.raw[i] = f
			}
		}
	}
	for _, pkg := range prog.Packages {
		add(pkg.Findings)
	}
	add(checked)
	return a
}
