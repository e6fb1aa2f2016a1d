package engine

import (
	"slices"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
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

	dialects map[*schema.Model]dialect.Dialect // of the models that have a real one
	raw      []finding.Finding                 // before configuration and suppressions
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
	return analyze(prog, uses, read(prog, uses, settings.Config), settings)
}

func analyze(prog *program.Program, uses *calls.Set, models *schema.Schema, settings Settings) *Analysis {
	a := &Analysis{Program: prog, Calls: uses, Schema: models, Settings: settings}
	a.dialects = a.chooseAll()
	input := &check.Input{Program: prog, Schema: a.Schema, Dialect: a.knownDialect, ORMs: ormChecks}
	a.Queries = chain.Read(prog, a.Schema, uses, queryReaders)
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
