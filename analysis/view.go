package analysis

import (
	"cmp"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A view is a package and its imports as the engine needs them, and the way back to the driver's positions.
type view struct {
	program *program.Program
	calls   *calls.Set
	files   *source.Files

	fset      *token.FileSet
	positions map[string]*token.File // of the package's files, by path
	origins   map[*source.Chunk]*typeFact
}

func newView(own *ownPackage, built *program.Package, requires map[string]string) *view {
	declarations := newBodies(own)
	uses := calls.NewReader().Read(declarations)
	packages, origins := importedPackages(importedTypes(own, built, declarations.imported(uses.Types())))
	packages = append(packages, built)
	slices.SortFunc(packages, func(a, b *program.Package) int { return cmp.Compare(a.Types.Path(), b.Types.Path()) })
	for _, pkg := range packages {
		pkg.Requires = requires
	}
	v := &view{program: partialProgram(own.Pass, packages), calls: uses, fset: own.Fset, positions: map[string]*token.File{}, origins: origins}
	layouts := map[string]*source.Layout{}
	for _, f := range own.files {
		layouts[f.layout.File.Path], v.positions[f.layout.File.Path] = f.layout, f.positions
	}
	v.files = source.NewFiles(layouts)
	return v
}

func (v *view) diagnostic(f finding.Located) analysis.Diagnostic {
	d := analysis.Diagnostic{Category: string(f.Code), Message: f.Message + " [" + string(f.Code) + "]", URL: diagnostics.URL(f.Code)}
	d.Pos, d.End = v.locate(f.At)
	for _, related := range f.Related {
		if pos, end := v.place(related.Span); pos.IsValid() {
			d.Related = append(d.Related, analysis.RelatedInformation{Pos: pos, End: end, Message: related.Message})
		}
	}
	// Drivers apply what is suggested without asking, so a fix that needs a choice is for the editor.
	if i := slices.IndexFunc(f.Fixes, func(f finding.Fix) bool { return f.Safe }); i >= 0 {
		if changes, err := fix.Apply(f.Fixes[i], v.files); err == nil && len(changes) > 0 {
			d.SuggestedFixes = []analysis.SuggestedFix{{Message: f.Fixes[i].Title, TextEdits: v.edits(changes)}}
		}
	}
	return d
}

func (v *view) edits(changes []fix.Change) []analysis.TextEdit {
	var edits []analysis.TextEdit
	for _, change := range changes {
		file := v.positions[change.File.Path]
		for _, edit := range change.Edits {
			edits = append(edits, analysis.TextEdit{Pos: file.Pos(edit.Start), End: file.Pos(edit.End), NewText: []byte(edit.Text)})
		}
	}
	return edits
}

func (v *view) locate(at source.Location) (pos, end token.Pos) {
	return v.positions[at.File.Path].Pos(at.Start), v.positions[at.File.Path].Pos(at.End)
}

// place is locate for a span that may be in another package.
func (v *view) place(span source.Span) (pos, end token.Pos) {
	if at, ok := v.files.Locate(span); ok {
		return v.locate(at)
	}
	origin := v.origins[span.Chunk]
	if origin == nil || origin.Path == "" || span.Start < len(typeKeyword) {
		return token.NoPos, token.NoPos
	}
	// The driver may have no positions for another package's source, so its declaration gets a file.
	file := v.fset.AddFile(origin.Path, -1, len(origin.Text))
	file.SetLinesForContent([]byte(origin.Text))
	file.AddLineColumnInfo(0, origin.Path, origin.Line, origin.Column)
	return file.Pos(span.Start - len(typeKeyword)), file.Pos(span.End - len(typeKeyword))
}
