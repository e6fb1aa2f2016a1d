package suppress

import (
	"strings"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// Edit returns the change that ignores a finding: a comment on the line above it, or one more code
// in the comment that is there. It fails for a finding that cannot be ignored.
func Edit(f finding.Located) (fix.Change, bool) {
	if f.Code == finding.UnusedIgnore {
		return fix.Change{}, false
	}
	file := f.At.File
	line := commentableLine(file, f.At.Start)
	for _, d := range scan(file) {
		if d.line == line && len(d.codes) > 0 {
			end := d.codes[len(d.codes)-1].end
			return fix.Change{File: file, Edits: []fix.TextEdit{{Start: end, End: end, Text: "," + string(f.Code)}}}, true
		}
	}
	text, start := file.Line(line)
	indent := text[:len(text)-len(strings.TrimLeft(text, " \t"))]
	comment, lineEnd := indent+prefix+" "+string(f.Code), "\n"
	if strings.Contains(file.Text[max(start-2, 0):min(start+len(text)+2, len(file.Text))], "\r\n") {
		lineEnd = "\r\n"
	}
	// gofmt sets the directives of a top-level declaration off from its documentation.
	if above, _ := file.Line(line - 1); indent == "" && strings.HasPrefix(above, "// ") {
		comment = "//" + lineEnd + comment
	}
	// A comment can end a block of aligned fields.
	return fix.Change{File: file, Edits: []fix.TextEdit{{Start: start, End: start, Text: comment + lineEnd}}}.Formatted(), true
}
