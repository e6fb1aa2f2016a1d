package engine

import (
	"cmp"
	"slices"

	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/source"
)

// Report returns the findings that the user should see in some files, by file and offset.
func (a *Analysis) Report(files *source.Files) []finding.Located {
	var located []finding.Located
	for _, f := range a.raw {
		at, ok := files.Locate(f.Span)
		if !ok || !a.reportable(files, at.File.Path) || f.NeedsWorkspace && a.Program.Partial {
			continue
		}
		if severity, ok := a.Config.Rules[f.Code]; ok {
			f.Severity = severity
		}
		if f.Severity != finding.Off {
			located = append(located, finding.Located{Finding: f, At: at})
		}
	}
	slices.SortStableFunc(located, func(x, y finding.Located) int {
		return cmp.Or(cmp.Compare(x.At.File.Path, y.At.File.Path), cmp.Compare(x.At.Start, y.At.Start), cmp.Compare(x.Code, y.Code))
	})
	return located
}

func (a *Analysis) reportable(files *source.Files, path string) bool {
	return files.Editable(path) && !a.Config.Excludes(path)
}
