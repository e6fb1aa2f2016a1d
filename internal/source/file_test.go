package source_test

import (
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/source"
)

func TestPositions(t *testing.T) {
	file := source.NewFile("a.go", source.BOM+"aé𝄞b\r\n\nz")
	for _, test := range []struct{ offset, line, bytes, units int }{
		{-1, 0, 0, 0}, {0, 0, 0, 0}, {3, 0, 0, 0}, {4, 0, 1, 1}, {6, 0, 3, 2}, {8, 0, 5, 2}, {10, 0, 7, 4},
		{11, 0, 8, 5}, {12, 0, 8, 5}, {13, 1, 0, 0}, {15, 2, 1, 1}, {99, 2, 1, 1},
	} {
		line, bytes := file.Position(test.offset)
		if _, units := file.UTF16Position(test.offset); line != test.line || bytes != test.bytes || units != test.units {
			t.Errorf("offset %d is at line %d, byte %d, unit %d; want %+v", test.offset, line, bytes, units, test)
		}
	}
	for _, test := range []struct{ line, column, offset int }{{0, 0, 3}, {0, 3, 6}, {0, 4, 10}, {0, 99, 11}, {-1, 0, 3}, {2, -1, 14}, {9, 0, 15}} {
		if got := file.UTF16Offset(test.line, test.column); got != test.offset {
			t.Errorf("%d:%d is at offset %d, want %d", test.line, test.column, got, test.offset)
		}
	}
}

func FuzzPositions(f *testing.F) {
	f.Add(source.BOM+"aé𝄞b\r\n\nz", 10, 0, 3)
	f.Add("\xff\xf0\x9d\r", 2, 7, -1)
	f.Add("", 1, -1, 1<<40)
	f.Fuzz(func(t *testing.T, text string, offset, line, column int) {
		file := source.NewFile("a.go", text)
		at := file.UTF16Offset(line, column)
		if at < 0 || at > len(text) {
			t.Fatalf("%d:%d is at offset %d of %d", line, column, at, len(text))
		}
		line, column = file.UTF16Position(at)
		if back := file.UTF16Offset(line, column); back != at {
			t.Errorf("offset %d comes back as %d", at, back)
		}
		lines := strings.Split(strings.TrimPrefix(text[:at], source.BOM), "\n")
		if want := len(utf16.Encode([]rune(lines[len(lines)-1]))); line != len(lines)-1 || utf8.ValidString(text) && column != want {
			t.Errorf("offset %d is at %d:%d, want %d:%d", at, line, column, len(lines)-1, want)
		}
		if line, column := file.UTF16Position(offset); line < 0 || line > strings.Count(text, "\n") || column < 0 || column > len(text) {
			t.Errorf("offset %d is at %d:%d", offset, line, column)
		}
	})
}
