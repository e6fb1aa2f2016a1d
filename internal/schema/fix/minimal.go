package fix

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/diff"
)

// editsTo returns the edits of the real file that make its plain text equal to text.
func (d draft) editsTo(text string) []TextEdit {
	var edits []TextEdit
	add := func(start int, before, after string) {
		prefix, suffix := common(before, after)
		if before == after {
			return
		}
		edit := TextEdit{
			Start: convert(start+prefix, d.plain, d.File),
			End:   convert(start+len(before)-suffix, d.plain, d.File),
			Text:  after[prefix : len(after)-suffix],
		}
		if d.endsWithCRLF(edit.Start) {
			edit.Text = strings.ReplaceAll(edit.Text, "\n", "\r\n")
		}
		edits = append(edits, edit)
	}
	for _, h := range hunks(d.plain.Text, text) {
		_, start := d.plain.Line(h.line)
		if len(h.removed) != len(h.added) {
			add(start, strings.Join(h.removed, ""), strings.Join(h.added, ""))
			continue
		}
		for i, line := range h.removed {
			add(start, line, h.added[i])
			start += len(line)
		}
	}
	return edits
}

// endsWithCRLF tells the line end at an offset: that of its line, or of the one before the last.
func (d draft) endsWithCRLF(offset int) bool {
	end := strings.LastIndexByte(d.Text, '\n')
	if i := strings.IndexByte(d.Text[offset:], '\n'); i >= 0 {
		end = offset + i
	}
	return end > 0 && d.Text[end-1] == '\r'
}

// common returns the lengths of what two texts share at each end, in whole characters.
func common(a, b string) (prefix, suffix int) {
	for prefix < min(len(a), len(b)) && a[prefix] == b[prefix] {
		prefix++
	}
	for prefix > 0 && prefix < len(a) && !utf8.RuneStart(a[prefix]) {
		prefix--
	}
	for suffix < min(len(a), len(b))-prefix && a[len(a)-1-suffix] == b[len(b)-1-suffix] {
		suffix++
	}
	for suffix > 0 && !utf8.RuneStart(a[len(a)-suffix]) {
		suffix--
	}
	return prefix, suffix
}

// A hunk is a run of changed lines, each with its line end.
type hunk struct {
	line           int // of the old text, from 0
	removed, added []string
}

// hunks reads the changed lines off a unified diff.
func hunks(before, after string) []hunk {
	var all []hunk
	var last *string
	line, inBody, inHunk := 0, false, false
	for row := range strings.Lines(string(diff.Diff("", []byte(before), "", []byte(after)))) {
		switch {
		case row[0] == '@':
			_, _ = fmt.Sscanf(row, "@@ -%d", &line) // the library wrote it
			line, inBody, inHunk = max(line-1, 0), true, false
		case !inBody:
		case row[0] == ' ':
			line, inHunk, last = line+1, false, nil
		case row[0] == '\\': // "No newline at end of file"
			if last != nil {
				*last = strings.TrimSuffix(*last, "\n")
			}
		default:
			if !inHunk {
				all, inHunk = append(all, hunk{line: line}), true
			}
			side := &all[len(all)-1].added
			if row[0] == '-' {
				side, line = &all[len(all)-1].removed, line+1
			}
			*side = append(*side, row[1:])
			last = &(*side)[len(*side)-1]
		}
	}
	return all
}
