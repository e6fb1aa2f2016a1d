package lsp

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/memo"
)

// protocolLines returns a file with the same offsets, whose lines end where the protocol's do: at a
// lone carriage return too, which is only a space to Go.
func protocolLines(file *source.File) *source.File {
	type key struct{}
	return memo.Get(&file.Memo, key{}, func() *source.File {
		if strings.Count(file.Text, "\r") == strings.Count(file.Text, "\r\n") {
			return file
		}
		return source.NewFile(file.Path, strings.NewReplacer("\r\n", "\r\n", "\r", "\n").Replace(file.Text))
	})
}

func offsetOf(file *source.File, at protocol.Position) int {
	return protocolLines(file).UTF16Offset(int(at.Line), int(at.Character))
}

func position(line, column int) protocol.Position {
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

func positionOf(file *source.File, offset int) protocol.Position {
	return position(protocolLines(file).UTF16Position(offset))
}

func rangeOf(at source.Location) protocol.Range {
	return protocol.Range{Start: positionOf(at.File, at.Start), End: positionOf(at.File, at.End)}
}

func (v *view) location(at source.Location) protocol.Location {
	return protocol.Location{URI: v.documents.uriOf(at.File.Path), Range: rangeOf(at)}
}
