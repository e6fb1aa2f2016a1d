package analysis

import (
	"context"
	"path/filepath"
	"slices"
	"sync"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source/finding"
)

// A moduleCheck knows what "ormls check" says. Nearly any finding can be made untrue by a package that
// a pass does not see: an extension adds the missing column, a gorm.Config renames the table. So
// before a package with findings is failed, its module is asked, at about the cost of reading it.
type moduleCheck struct {
	mutex    sync.Mutex
	snapshot *engine.Snapshot // the last that was needed; drivers go from package to package
}

// confirm returns the findings that hold for the whole workspace, in its words. Those in a file that
// the workspace does not have, as the driver has it, are all kept.
func (m *moduleCheck) confirm(findings []finding.Located, settings engine.Settings) []finding.Located {
	if len(findings) == 0 {
		return nil
	}
	root, inModule := engine.Root(filepath.Dir(findings[0].At.File.Path))
	if !inModule {
		return findings
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	unknown := func(f finding.Located) bool {
		file := m.snapshot.File(f.At.File.Path)
		return file == nil || file.Text != f.At.File.Text
	}
	if m.snapshot == nil || m.snapshot.Root != root || m.snapshot.Override != settings.Override || slices.ContainsFunc(findings, unknown) {
		var err error
		if m.snapshot, err = engine.Open(root).Snapshot(context.Background(), engine.Options{Dialect: settings.Override}); err != nil {
			return findings
		}
	}
	type identity struct {
		path  string
		code  finding.Code
		start int
	}
	whole, checked := *m.snapshot.Analysis, map[identity]finding.Located{}
	whole.Config = settings.Config
	for _, f := range whole.Report(m.snapshot.Files) {
		checked[identity{f.At.File.Path, f.Code, f.At.Start}] = f
	}
	var confirmed []finding.Located
	for _, f := range findings {
		if same, ok := checked[identity{f.At.File.Path, f.Code, f.At.Start}]; unknown(f) {
			confirmed = append(confirmed, f)
		} else if ok {
			f.Severity, f.Message = same.Severity, same.Message
			confirmed = append(confirmed, f)
		}
	}
	return confirmed
}
