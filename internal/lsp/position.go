package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/source"
)

func offsetOf(file *source.File, at protocol.Position) int {
	return file.UTF16Offset(int(at.Line), int(at.Character))
}

func position(line, column int) protocol.Position {
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

func positionOf(file *source.File, offset int) protocol.Position {
	return position(file.UTF16Position(offset))
}

func rangeOf(at source.Location) protocol.Range {
	return protocol.Range{Start: positionOf(at.File, at.Start), End: positionOf(at.File, at.End)}
}

func (v *view) location(at source.Location) protocol.Location {
	return protocol.Location{URI: v.documents.uriOf(at.File.Path), Range: rangeOf(at)}
}
