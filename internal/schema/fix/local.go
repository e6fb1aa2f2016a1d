package fix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// withinDeclarations works out the edits of a file from the declarations that they touch alone, so
// that a fix costs the same in a file of any size.
func withinDeclarations(edits []finding.Edit, files *source.Files) ([]TextEdit, bool) {
	byChunk := map[*source.Chunk][]TextEdit{}
	for _, edit := range edits {
		chunk := edit.Span.Chunk
		if ReachesFile(edit, files) {
			return nil, false
		}
		byChunk[chunk] = appendNew(byChunk[chunk], TextEdit{edit.Span.Start, edit.Span.End, edit.Text})
	}
	var all []TextEdit
	for chunk, edits := range byChunk {
		at, _ := files.Locate(source.Span{Chunk: chunk})
		if !sortEdits(edits) {
			return nil, false
		}
		for _, edit := range newDraft(source.NewFile(chunk.Path, chunk.Text)).editsTo(formatted(withLF(splice(chunk.Text, edits)))) {
			all = append(all, TextEdit{at.Start + edit.Start, at.Start + edit.End, edit.Text})
		}
	}
	return all, sortEdits(all)
}

// ApplyUnformatted is Apply without formatting, for a fix none of whose edits ReachesFile. Its cost
// does not depend on the size of the declarations.
func ApplyUnformatted(fix finding.Fix, files *source.Files) ([]Change, error) {
	var changes []Change
	for _, edit := range fix.Edits {
		at, ok := files.Locate(edit.Span)
		if !ok || !files.Editable(at.File.Path) {
			return nil, fmt.Errorf("%s is generated or outside the workspace", edit.Span.Path())
		}
		i := slices.IndexFunc(changes, func(c Change) bool { return c.File == at.File })
		if i < 0 {
			i, changes = len(changes), append(changes, Change{File: at.File})
		}
		if (draft{File: at.File}).endsWithCRLF(at.Start) {
			edit.Text = strings.ReplaceAll(withLF(edit.Text), "\n", "\r\n")
		}
		changes[i].Edits = appendNew(changes[i].Edits, TextEdit{at.Start, at.End, edit.Text})
	}
	if slices.ContainsFunc(changes, func(c Change) bool { return !sortEdits(c.Edits) }) {
		return nil, errOverlap
	}
	return changes, nil
}

// ReachesFile reports whether an edit may change more than its declaration: the file's imports, or
// the alignment of one-line declarations. Applying it then takes formatting the whole file.
func ReachesFile(edit finding.Edit, files *source.Files) bool {
	span := edit.Span
	if _, inDeclaration := files.Locate(span); !inDeclaration {
		return true
	}
	return len(edit.Imports) > 0 || !strings.Contains(span.Chunk.Text, "\n") || strings.Contains(span.Text(), ".") && !inTag(span)
}

// inTag reports whether a span is evidently inside a raw string, where a dot names no package.
func inTag(span source.Span) bool {
	before := span.Chunk.Text[lineStart(span.Chunk.Text, span.Start):span.Start]
	return strings.Count(before, "`") == 1 && !strings.Contains(span.Text(), "`")
}

// appendNew adds an edit unless it is there already, as when two fields come from one mixin.
func appendNew(edits []TextEdit, edit TextEdit) []TextEdit {
	if slices.Contains(edits, edit) {
		return edits
	}
	return append(edits, edit)
}
