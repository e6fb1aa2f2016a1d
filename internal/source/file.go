package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/source/memo"
)

// BOM is the UTF-8 byte-order mark. Editors do not count it as a column.
const BOM = "\uFEFF"

// A File is one version of a file's text. It is the only place that converts between offsets and
// positions, and it clamps whatever lies outside the text.
type File struct {
	Path string
	Text string
	Memo memo.Table

	once  sync.Once
	lines []int // offset of each line's first character
}

// NewFile returns a file with the given text.
func NewFile(path, text string) *File { return &File{Path: path, Text: text} }

func (f *File) lineStarts() []int {
	f.once.Do(func() {
		f.lines = make([]int, 1, strings.Count(f.Text, "\n")+1)
		if strings.HasPrefix(f.Text, BOM) {
			f.lines[0] = len(BOM)
		}
		for at := 0; ; {
			i := strings.IndexByte(f.Text[at:], '\n')
			if i < 0 {
				return
			}
			at += i + 1
			f.lines = append(f.lines, at)
		}
	})
	return f.lines
}

// Line returns the text of a line, counted from 0, without its line end, and its offset.
func (f *File) Line(line int) (text string, offset int) {
	starts := f.lineStarts()
	switch {
	case line < 0:
		return "", starts[0]
	case line >= len(starts):
		return "", len(f.Text)
	case line == len(starts)-1:
		return f.Text[starts[line]:], starts[line]
	}
	return strings.TrimSuffix(f.Text[starts[line]:starts[line+1]-1], "\r"), starts[line]
}

// Position returns the line and the column in bytes of an offset, both counted from 0.
func (f *File) Position(offset int) (line, column int) {
	line = max(sort.SearchInts(f.lineStarts(), min(offset, len(f.Text))+1)-1, 0)
	text, start := f.Line(line)
	return line, min(max(offset, start)-start, len(text))
}

// UTF16Position is Position with the column in UTF-16 code units.
func (f *File) UTF16Position(offset int) (line, column int) {
	line, bytes := f.Position(offset)
	text, _ := f.Line(line)
	for at := 0; at < bytes; {
		r, size := utf8.DecodeRuneInString(text[at:])
		if at += size; at <= bytes {
			column += utf16.RuneLen(r)
		}
	}
	return line, column
}

// UTF16Offset is the inverse of UTF16Position.
func (f *File) UTF16Offset(line, column int) int {
	text, start := f.Line(line)
	for at, r := range text {
		if column -= utf16.RuneLen(r); column < 0 {
			return start + at
		}
	}
	return start + len(text)
}
