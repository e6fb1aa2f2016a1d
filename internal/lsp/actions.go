package lsp

import (
	"math"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/completion"
	"github.com/ormls/ormls/internal/engine/suppress"
	"github.com/ormls/ormls/internal/ide"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// maxFixedFindings bounds the work for a selection of a whole file: each fix formats its files.
const maxFixedFindings = 100

func (r *request) codeActions(params *protocol.CodeActionParams) (any, error) {
	actions := []protocol.CodeAction{}
	v, err := r.view(params.TextDocument.URI)
	if v == nil {
		return actions, err
	}
	if wanted(protocol.CodeActionKindQuickFix, params.Context.Only) {
		findings := v.findingsIn(params.Range)
		for _, f := range findings {
			if err := r.ctx.Err(); err != nil {
				return nil, err
			}
			actions = append(actions, r.fixes(v, f)...)
		}
		for _, f := range findings {
			if change, ok := suppress.Edit(*f); ok {
				actions = append(actions, r.quickFix(v, "Ignore this "+string(f.Code)+" finding", f, change))
			}
		}
	}
	if wanted(previewKind, params.Context.Only) && ide.Previewable(ide.ModelAt(v.snapshot, v.file.Path, v.offset(params.Range.Start))) {
		const title = "Preview SQL"
		actions = append(actions, protocol.CodeAction{Title: title, Kind: new(previewKind), Command: r.previewCommand(title, v, params.Range.Start)})
	}
	if !r.client.actionLiterals {
		return r.client.asCommands(actions), nil
	}
	return actions, nil
}

func wanted(kind protocol.CodeActionKind, only []protocol.CodeActionKind) bool {
	return len(only) == 0 || slices.ContainsFunc(only, func(parent protocol.CodeActionKind) bool {
		return parent == "" || parent == kind || strings.HasPrefix(string(kind), string(parent)+".")
	})
}

// findingsIn returns the findings that touch a range or, failing that, its lines: a cursor is
// seldom on the very option.
func (v *view) findingsIn(selection protocol.Range) []*finding.Located {
	between := func(start, end int) (found []*finding.Located) {
		for i := range v.snapshot.Findings {
			if f := &v.snapshot.Findings[i]; f.At.File.Path == v.file.Path && f.At.Start <= end && start <= f.At.End {
				found = append(found, f)
			}
		}
		return found[:min(len(found), maxFixedFindings)]
	}
	if found := between(v.offset(selection.Start), v.offset(selection.End)); len(found) > 0 {
		return found
	}
	selection.Start.Character, selection.End.Character = 0, math.MaxInt32
	return between(v.offset(selection.Start), v.offset(selection.End))
}

func (r *request) fixes(v *view, f *finding.Located) []protocol.CodeAction {
	var actions []protocol.CodeAction
	for _, candidate := range slices.Concat(f.Fixes, completion.Candidates(v.snapshot, f)) {
		if !fix.Applicable(candidate, v.snapshot.Files) {
			continue
		}
		if edit := candidate.Edits[0]; edit.Generated {
			actions = append(actions, r.generateAction(v, candidate.Title, f, edit))
			continue
		}
		changes, err := fix.Apply(candidate, v.snapshot.Files)
		if err != nil {
			r.logf(protocol.MessageTypeWarning, "cannot offer %q: %v", candidate.Title, err)
			continue
		}
		action := r.quickFix(v, capitalized(candidate.Title), f, changes...)
		if r.client.preferredActions && len(actions) == 0 && (candidate.Safe || len(f.Fixes) == 1) {
			action.IsPreferred = new(true)
		}
		actions = append(actions, action)
	}
	return actions
}

func (r *request) quickFix(v *view, title string, f *finding.Located, changes ...fix.Change) protocol.CodeAction {
	edit := &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{}}
	for _, change := range changes {
		address := v.documents.uriOf(change.File.Path)
		for _, e := range change.Edits {
			at := rangeOf(source.Location{File: change.File, Start: e.Start, End: e.End})
			edit.Changes[address] = append(edit.Changes[address], protocol.TextEdit{Range: at, NewText: e.Text})
		}
	}
	return protocol.CodeAction{
		Title: title, Kind: new(protocol.CodeActionKindQuickFix), Edit: edit,
		Diagnostics: []protocol.Diagnostic{r.client.diagnostic(newDiagnostic(v.snapshot, f), v.documents)},
	}
}

// capitalized starts a title, which starts with a verb, as menus do.
func capitalized(title string) string {
	first := min(len(title), 1)
	return strings.ToUpper(title[:first]) + title[first:]
}
