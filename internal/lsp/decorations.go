package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/ide"
)

func (r *request) inlayHints(params *protocol.InlayHintParams) (any, error) {
	hints := []protocol.InlayHint{}
	v, err := r.latestView(params.TextDocument.URI)
	if v == nil || !v.settings.inlayHints {
		return hints, err
	}
	start, end := v.offset(params.Range.Start), v.offset(params.Range.End)
	for _, hint := range ide.Hints(v.snapshot, v.file.Path) {
		if start <= hint.At.Start && hint.At.Start <= end {
			hints = append(hints, protocol.InlayHint{
				Position: positionOf(hint.At.File, hint.At.Start), Label: protocol.String(hint.Text),
				Kind: protocol.InlayHintKindType, PaddingLeft: new(true),
			})
		}
	}
	return hints, nil
}

func (r *request) codeLenses(params *protocol.CodeLensParams) (any, error) {
	lenses := []protocol.CodeLens{}
	v, err := r.latestView(params.TextDocument.URI)
	if v == nil || !v.settings.codeLens {
		return lenses, err
	}
	for _, lens := range ide.Lenses(v.snapshot, v.file.Path) {
		at := rangeOf(lens.At)
		lenses = append(lenses, protocol.CodeLens{Range: at, Command: r.previewCommand(lens.Text, v, at.Start)})
	}
	return lenses, nil
}
