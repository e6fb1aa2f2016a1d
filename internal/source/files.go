package source

import (
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/ormls/ormls/internal/source/memo"
)

// A Layout says where the chunks of one version of a file are.
type Layout struct {
	File     *File
	Chunks   []*Chunk // in order
	Offsets  []int    // of each chunk
	Editable bool     // the user's own file: in the workspace, and not generated
	Directs  bool     // it is editable, and may have a directive

	memo memo.Table
}

// DirectivePrefix starts every comment that is addressed to ormls.
const DirectivePrefix = "//ormls:"

// NewLayout returns the layout of a file, as yet without chunks.
func NewLayout(file *File, editable bool) *Layout {
	return &Layout{File: file, Editable: editable, Directs: editable && strings.Contains(file.Text, DirectivePrefix)}
}

// indexOf returns the index of a chunk, or -1.
func (l *Layout) indexOf(chunk *Chunk) int {
	const fewChunks = 64
	if len(l.Chunks) <= fewChunks {
		return slices.Index(l.Chunks, chunk)
	}
	type key struct{}
	return memo.Get(&l.memo, key{}, func() map[*Chunk]int {
		numbers := make(map[*Chunk]int, len(l.Chunks))
		for i, chunk := range l.Chunks {
			numbers[chunk] = i + 1
		}
		return numbers
	})[chunk] - 1
}

// Files are the Go files that were opened for one snapshot.
type Files struct {
	*listing
	edited map[string]*Layout // take the place of those in the listing
}

type listing struct {
	layouts map[string]*Layout
	memo    memo.Table
}

// NewFiles returns the files with the given layouts, by path. It keeps the map.
func NewFiles(layouts map[string]*Layout) *Files { return &Files{listing: &listing{layouts: layouts}} }

// With returns the files after some edits. It costs nothing for those that were left alone.
func (f *Files) With(edited []*Layout) *Files {
	const mostEdited = 64
	next := &Files{f.listing, make(map[string]*Layout, len(f.edited)+len(edited))}
	maps.Copy(next.edited, f.edited)
	for _, layout := range edited {
		next.edited[layout.File.Path] = layout
	}
	if len(next.edited) <= mostEdited {
		return next
	}
	all := maps.Clone(f.layouts)
	maps.Copy(all, next.edited)
	return NewFiles(all)
}

func (f *Files) layout(path string) *Layout {
	if layout := f.edited[path]; layout != nil {
		return layout
	}
	return f.layouts[path]
}

// Matching returns the layouts that pass a test, in no order. The outcome is remembered under the test's name.
func (f *Files) Matching(name string, test func(*Layout) bool) []*Layout {
	among := func(layouts map[string]*Layout) (found []*Layout) {
		for _, l := range layouts {
			if test(l) {
				found = append(found, l)
			}
		}
		return found
	}
	listed := memo.Get(&f.memo, name, func() []*Layout { return among(f.layouts) })
	return append(slices.DeleteFunc(slices.Clone(listed), func(l *Layout) bool { return f.edited[l.File.Path] != nil }), among(f.edited)...)
}

// File returns the file at a path, or nil. Every file with a model or an //ormls: comment is there.
func (f *Files) File(path string) *File {
	if layout := f.layout(path); layout != nil {
		return layout.File
	}
	return nil
}

// Editable reports whether a file is the user's own: in the workspace, and not generated.
func (f *Files) Editable(path string) bool {
	layout := f.layout(path)
	return layout != nil && layout.Editable
}

// Locate returns where a span is. It fails for a span that is nowhere, or in no file.
func (f *Files) Locate(span Span) (Location, bool) {
	if layout := f.layout(span.Path()); layout != nil {
		if i := layout.indexOf(span.Chunk); i >= 0 {
			return Location{layout.File, layout.Offsets[i] + span.Start, layout.Offsets[i] + span.End}, true
		}
	}
	return Location{}, false
}

// SpanAt returns the empty span at an offset of a file. It fails between declarations.
func (f *Files) SpanAt(path string, offset int) (Span, bool) {
	layout := f.layout(path)
	if layout == nil {
		return Span{}, false
	}
	i := sort.SearchInts(layout.Offsets, offset+1) - 1
	if i < 0 || offset > layout.Offsets[i]+len(layout.Chunks[i].Text) {
		return Span{}, false
	}
	return Span{layout.Chunks[i], offset - layout.Offsets[i], offset - layout.Offsets[i]}, true
}
