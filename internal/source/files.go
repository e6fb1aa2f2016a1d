package source

import (
	"iter"
	"slices"
	"sort"

	"github.com/ormls/ormls/internal/source/memo"
)

// A Layout says where the chunks of one version of a file are.
type Layout struct {
	File     *File
	Chunks   []*Chunk // in order
	Offsets  []int    // of each chunk
	Editable bool     // the user's own file: in the workspace, and not generated

	memo memo.Table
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
	layouts map[string]*Layout
}

// NewFiles returns the files with the given layouts, by path. It keeps the map.
func NewFiles(layouts map[string]*Layout) *Files { return &Files{layouts} }

// File returns the file at a path, or nil. Every file with a model or an //ormls: comment is there.
func (f *Files) File(path string) *File {
	if layout := f.layouts[path]; layout != nil {
		return layout.File
	}
	return nil
}

// Editable reports whether a file is the user's own: in the workspace, and not generated.
func (f *Files) Editable(path string) bool {
	layout := f.layouts[path]
	return layout != nil && layout.Editable
}

// Layouts yields every file's layout, in no order. A file that an edit left alone keeps its layout.
func (f *Files) Layouts() iter.Seq[*Layout] {
	return func(yield func(*Layout) bool) {
		for _, layout := range f.layouts {
			if !yield(layout) {
				return
			}
		}
	}
}

// Locate returns where a span is. It fails for a span that is nowhere, or in no file.
func (f *Files) Locate(span Span) (Location, bool) {
	if layout := f.layouts[span.Path()]; layout != nil {
		if i := layout.indexOf(span.Chunk); i >= 0 {
			return Location{layout.File, layout.Offsets[i] + span.Start, layout.Offsets[i] + span.End}, true
		}
	}
	return Location{}, false
}

// SpanAt returns the empty span at an offset of a file. It fails between declarations.
func (f *Files) SpanAt(path string, offset int) (Span, bool) {
	layout := f.layouts[path]
	if layout == nil {
		return Span{}, false
	}
	i := sort.SearchInts(layout.Offsets, offset+1) - 1
	if i < 0 || offset > layout.Offsets[i]+len(layout.Chunks[i].Text) {
		return Span{}, false
	}
	return Span{layout.Chunks[i], offset - layout.Offsets[i], offset - layout.Offsets[i]}, true
}
