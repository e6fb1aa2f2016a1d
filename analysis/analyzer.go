// Package analysis offers the rules of ormls as a go/analysis analyzer, for go vet, golangci-lint
// and other drivers.
//
// An analyzer finds mistakes in one package and its imports, and reports those that "ormls check"
// confirms for the whole module.
package analysis

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Analyzer checks orm, GORM and Bun models with the settings of .ormls.yaml. Each diagnostic's
// Category is the finding's code, and its suggested fixes are those of "ormls check --fix".
var Analyzer = newAnalyzer(&checker{})

// Options win over .ormls.yaml.
type Options struct {
	Dialect string            `json:"dialect"` // as for "ormls check --dialect"
	Hints   bool              `json:"hints"`   // report hints too, which most drivers count as failures
	Rules   map[string]string `json:"rules"`   // off, hint, warning or error, by code
}

// New returns an analyzer like Analyzer, with options. A driver can have only one of them.
func New(options Options) (*analysis.Analyzer, error) {
	c := &checker{hints: options.Hints, rules: map[finding.Code]finding.Severity{}}
	var err error
	if options.Dialect != "" {
		err = c.setDialect(options.Dialect)
	}
	for code, severity := range options.Rules {
		if err == nil {
			c.rules[finding.Code(code)], err = config.ParseRule(code, severity, diagnostics.Codes())
		}
	}
	if err != nil {
		return nil, fmt.Errorf("ormls: %w", err)
	}
	return newAnalyzer(c), nil
}

// A checker is one analyzer's options and memory.
type checker struct {
	dialect dialect.Dialect
	hints   bool
	rules   map[finding.Code]finding.Severity
	module  moduleCheck
}

func (c *checker) setDialect(name string) (err error) {
	c.dialect, err = dialect.Parse(name)
	return err
}

func newAnalyzer(c *checker) *analysis.Analyzer {
	a := &analysis.Analyzer{
		Name: "ormls",
		Doc: "check orm, GORM and Bun database models\n\n" +
			"It reports tags that do nothing, columns that collide, keys and relations that do not hold, and DDL that the database would reject.",
		URL:              "https://github.com/ormls/ormls/blob/main/docs/ci.md",
		Run:              func(pass *analysis.Pass) (any, error) { return nil, c.run(pass) },
		RunDespiteErrors: true,
		FactTypes:        []analysis.Fact{(*typeFact)(nil), (*methodFact)(nil)},
	}
	a.Flags.Func("dialect", "the database: generic, postgresql, mysql, sqlite or mssql", c.setDialect)
	a.Flags.BoolVar(&c.hints, "hints", c.hints, "report hints too")
	return a
}

func (c *checker) run(pass *analysis.Pass) error {
	own, err := readPackage(pass)
	if err != nil || len(own.files) == 0 {
		return err
	}
	built := own.build()
	exportFacts(own, built)
	if !own.workspace || !own.mayHaveModels() {
		return nil
	}
	settings, module, err := engine.SettingsOfPackage(filepath.Dir(own.files[0].layout.File.Path))
	if err != nil {
		return err
	}
	if settings.Override = c.dialect; len(c.rules) > 0 {
		changed := *settings.Config
		changed.Rules = map[finding.Code]finding.Severity{}
		maps.Copy(changed.Rules, settings.Config.Rules)
		maps.Copy(changed.Rules, c.rules)
		settings.Config = &changed
	}
	v := newView(own, built, module.Requires)
	findings := c.wanted(engine.Analyze(v.program, v.calls, settings).Report(v.files))
	for _, f := range c.wanted(c.module.confirm(findings, settings)) {
		pass.Report(v.diagnostic(f))
	}
	return nil
}

func (c *checker) wanted(findings []finding.Located) []finding.Located {
	return slices.DeleteFunc(findings, func(f finding.Located) bool { return f.Severity == finding.Hint && !c.hints })
}
