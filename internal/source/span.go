// Package source locates text in Go files.
package source

// A Chunk is the text of one top-level declaration. It does not know its offset in its file, so
// whatever was derived from it survives edits elsewhere in that file.
type Chunk struct {
	Path string // absolute
	Text string
	Test bool // the file is a _test.go file
}

// A Span is a range of bytes in a chunk. The zero Span is nowhere.
type Span struct {
	Chunk      *Chunk
	Start, End int
}

// Valid reports whether s is somewhere.
func (s Span) Valid() bool { return s.Chunk != nil }

// Text returns the source text that s covers.
func (s Span) Text() string {
	if s.Chunk == nil {
		return ""
	}
	return s.Chunk.Text[s.Start:s.End]
}

// Path returns the file that holds s.
func (s Span) Path() string {
	if s.Chunk == nil {
		return ""
	}
	return s.Chunk.Path
}

// Contains reports whether inner lies within s, ends included.
func (s Span) Contains(inner Span) bool {
	return s.Chunk != nil && s.Chunk == inner.Chunk && s.Start <= inner.Start && inner.End <= s.End
}

// Before returns the empty span at the start of s.
func (s Span) Before() Span { return Span{s.Chunk, s.Start, s.Start} }

// After returns the empty span at the end of s.
func (s Span) After() Span { return Span{s.Chunk, s.End, s.End} }

// Through returns the span from the start of s to the end of last.
func (s Span) Through(last Span) Span { return Span{s.Chunk, s.Start, last.End} }

// Or returns s, or fallback when s is nowhere.
func (s Span) Or(fallback Span) Span {
	if s.Chunk == nil {
		return fallback
	}
	return s
}

// A Location is a range of bytes in one version of a file.
type Location struct {
	File       *File
	Start, End int
}
