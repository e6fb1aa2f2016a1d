package fix

import (
	"cmp"
	"errors"
	"fmt"
	"go/format"
	"maps"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

var errOverlap = errors.New("the edits of the fix overlap")

// WholeFile returns a chunk of all of a file's text, for an edit that is in no declaration.
func WholeFile(file *source.File) *source.Chunk {
	return &source.Chunk{Path: file.Path, Text: file.Text}
}

// Regenerate returns the edit that gives a generated file a new text.
func Regenerate(file *source.File, text string) finding.Edit {
	return finding.Edit{Span: source.Span{Chunk: WholeFile(file), End: len(file.Text)}, Text: text, Generated: true}
}

// A Change is what a fix does to one file.
type Change struct {
	File  *source.File
	Edits []TextEdit // in order, and disjoint
}

// A TextEdit replaces the bytes from Start to End of a file.
type TextEdit struct {
	Start, End int
	Text       string
}

// Result returns the file's text after the change.
func (c Change) Result() string { return splice(c.File.Text, c.Edits) }

// Formatted returns the change with what gofmt would then do, if the file was as gofmt leaves it.
func (c Change) Formatted() Change {
	before, after := newDraft(c.File), newDraft(source.NewFile(c.File.Path, c.Result()))
	if pretty := formatted(after.plain.Text); pretty != after.plain.Text && formatted(before.plain.Text) == before.plain.Text {
		c.Edits = before.editsTo(pretty)
	}
	return c
}

// Apply returns the smallest changes that carry out a fix, by path. They add and remove imports,
// format the declarations that they touch and no others, and keep the file's byte-order mark and
// line ends. It fails when the fix touches a file that is not the user's to edit.
func Apply(fix finding.Fix, files *source.Files) ([]Change, error) {
	byPath := map[string][]finding.Edit{}
	for _, edit := range fix.Edits {
		byPath[edit.Span.Path()] = append(byPath[edit.Span.Path()], edit)
	}
	var changes []Change
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		if edit := byPath[path][0]; edit.Generated {
			changes = append(changes, Change{files.File(path), []TextEdit{{0, edit.Span.End, edit.Text}}})
			continue
		}
		if !files.Editable(path) {
			return nil, fmt.Errorf("%s is generated or outside the workspace", path)
		}
		if edits, ok := withinDeclarations(byPath[path], files); ok {
			if len(edits) > 0 {
				changes = append(changes, Change{files.File(path), edits})
			}
			continue
		}
		file := newDraft(files.File(path))
		text, err := file.edited(byPath[path], files)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if edits := file.editsTo(text); len(edits) > 0 {
			changes = append(changes, Change{file.File, edits})
		}
	}
	return changes, nil
}

// Applicable reports, at little cost, whether every edit of a fix is in a file that may be edited.
func Applicable(fix finding.Fix, files *source.Files) bool {
	return !slices.ContainsFunc(fix.Edits, func(e finding.Edit) bool { return !e.Generated && !files.Editable(e.Span.Path()) })
}

// Safe combines the safe fixes of some findings into one, and counts the findings that it mends.
// A fix that overlaps an earlier one is left for another round.
func Safe(findings []finding.Located, files *source.Files) (all finding.Fix, mended int) {
	taken := map[*source.Chunk][]finding.Edit{}
	clashes := func(edit finding.Edit) bool {
		return slices.ContainsFunc(taken[edit.Span.Chunk], func(other finding.Edit) bool {
			return edit.Span.Start <= other.Span.End && other.Span.Start <= edit.Span.End
		})
	}
	for _, f := range findings {
		i := slices.IndexFunc(f.Fixes, func(fix finding.Fix) bool { return fix.Safe && Applicable(fix, files) })
		if i < 0 || slices.ContainsFunc(f.Fixes[i].Edits, clashes) {
			continue
		}
		for _, edit := range f.Fixes[i].Edits {
			taken[edit.Span.Chunk] = append(taken[edit.Span.Chunk], edit)
		}
		all.Edits = append(all.Edits, f.Fixes[i].Edits...)
		mended++
	}
	return all, mended
}

// A draft is a file as gofmt would have it read: with no byte-order mark and no carriage returns.
type draft struct {
	*source.File
	plain *source.File
}

func newDraft(file *source.File) draft {
	return draft{file, source.NewFile(file.Path, withLF(strings.TrimPrefix(file.Text, source.BOM)))}
}

func withLF(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }

// convert returns the offset in to of the same line and column as an offset in from.
func convert(offset int, from, to *source.File) int {
	line, column := from.Position(offset)
	_, start := to.Line(line)
	return start + column
}

// edited returns the plain text after some edits.
func (d draft) edited(edits []finding.Edit, files *source.Files) (string, error) {
	imports := readImports(d.plain.Text)
	byChunk := map[*source.Chunk][]TextEdit{}
	for _, edit := range edits {
		next := TextEdit{edit.Span.Start, edit.Span.End, imports.qualify(edit.Text, edit.Imports)}
		byChunk[edit.Span.Chunk] = appendNew(byChunk[edit.Span.Chunk], next)
	}
	var declarations []TextEdit
	for chunk, edits := range byChunk {
		at, ok := files.Locate(source.Span{Chunk: chunk, End: len(chunk.Text)})
		wholeFile := !ok && chunk.Text == d.Text
		if wholeFile {
			at.End = len(d.Text)
		} else if !ok {
			return "", errors.New("the file has changed since the fix was made")
		}
		if !sortEdits(edits) {
			return "", errOverlap
		}
		text := withLF(strings.TrimPrefix(splice(chunk.Text, edits), source.BOM))
		if !wholeFile {
			text = formatted(text)
		}
		declarations = append(declarations, TextEdit{convert(at.Start, d.File, d.plain), convert(at.End, d.File, d.plain), text})
	}
	if !sortEdits(declarations) {
		return "", errOverlap
	}
	text := imports.update(splice(d.plain.Text, declarations))
	// gofmt aligns the comments of neighbouring declarations, which only the whole file shows.
	if formatted(d.plain.Text) == d.plain.Text {
		text = formatted(text)
	}
	return text, nil
}

// formatted returns code as gofmt prints it, or as it stands when it does not parse.
func formatted(code string) string {
	if pretty, err := format.Source([]byte(code)); err == nil {
		return string(pretty)
	}
	return code
}

// sortEdits puts edits in order and reports whether they are disjoint.
func sortEdits(edits []TextEdit) bool {
	slices.SortStableFunc(edits, func(a, b TextEdit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	for i := 1; i < len(edits); i++ {
		if edits[i].Start < edits[i-1].End {
			return false
		}
	}
	return true
}

func splice(text string, edits []TextEdit) string {
	var result strings.Builder
	done := 0
	for _, edit := range edits {
		result.WriteString(text[done:edit.Start])
		result.WriteString(edit.Text)
		done = edit.End
	}
	result.WriteString(text[done:])
	return result.String()
}
