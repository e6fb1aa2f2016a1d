// Package golangci makes ormls a module plugin of golangci-lint v2. Importing it registers the
// linter "ormls", whose settings are analysis.Options.
package golangci

import (
	"os"

	"github.com/golangci/plugin-module-register/register"
	goanalysis "golang.org/x/tools/go/analysis"

	"github.com/ormls/ormls/analysis"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func init() { register.Plugin("ormls", newPlugin) }

type plugin struct{ options analysis.Options }

func newPlugin(settings any) (register.LinterPlugin, error) {
	options, err := register.DecodeSettings[analysis.Options](settings)
	return plugin{options}, err
}

func (plugin) GetLoadMode() string { return register.LoadModeTypesInfo }

func (p plugin) BuildAnalyzers() ([]*goanalysis.Analyzer, error) {
	analyzer, err := analysis.New(p.options)
	if err != nil {
		return nil, err
	}
	analyzer.Run = withoutRelated(analyzer.Run)
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	override, _ := dialect.Parse(p.options.Dialect) // New has accepted it, or it is empty
	// golangci-lint's cache knows nothing of .ormls.yaml or of the packages that import one, but its keys have the analyzers' names.
	stamp := &goanalysis.Analyzer{
		Name: "ormls_settings_" + engine.Fingerprint(dir, []dialect.Dialect{override}),
		Doc:  "makes cached results stale when the settings of ormls or the findings of the module change",
		Run:  func(*goanalysis.Pass) (any, error) { return nil, nil },
	}
	return []*goanalysis.Analyzer{analyzer, stamp}, nil
}

// withoutRelated drops related places, each of which golangci-lint would count as an issue of its own.
func withoutRelated(run func(*goanalysis.Pass) (any, error)) func(*goanalysis.Pass) (any, error) {
	return func(pass *goanalysis.Pass) (any, error) {
		plain := *pass
		plain.Report = func(d goanalysis.Diagnostic) {
			d.Related = nil
			pass.Report(d)
		}
		return run(&plain)
	}
}
