package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/ide"
)

func (r *request) hover(params *protocol.HoverParams) (any, error) {
	v, err := r.view(params.TextDocument.URI)
	if v == nil {
		return nil, err
	}
	format, kind := ide.PlainText, protocol.MarkupKindPlainText
	if r.client.markdownHover {
		format, kind = ide.Markdown, protocol.MarkupKindMarkdown
	}
	hover, ok := ide.Hover(v.snapshot, v.file.Path, v.offset(params.Position), format)
	if !ok {
		return nil, nil
	}
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: kind, Value: hover.Text}, Range: new(rangeOf(hover.At))}, nil
}
