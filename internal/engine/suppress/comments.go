package suppress

import (
	"iter"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
	"github.com/ormls/ormls/internal/source/spell"
)

// Comments are the //ormls:ignore comments of a snapshot, and what they have suppressed so far.
type Comments struct {
	byFile map[*source.File][]directive
	used   map[*code]bool
}

type directivesKey struct{}

// Read finds the comments in the user's own files.
func Read(files *source.Files) *Comments {
	c := &Comments{byFile: map[*source.File][]directive{}, used: map[*code]bool{}}
	for _, layout := range directing(files) {
		c.byFile[layout.File] = memo.Get(&layout.File.Memo, directivesKey{}, func() []directive { return scan(layout.File) })
	}
	return c
}

func directing(files *source.Files) []*source.Layout {
	return files.Matching(namespace, func(l *source.Layout) bool { return l.Directs })
}

// Suppress reports whether a comment ignores a finding, and remembers that the comment was of use.
func (c *Comments) Suppress(findingCode finding.Code, at source.Location) (suppressed bool) {
	directives := c.byFile[at.File]
	if len(directives) == 0 {
		return false
	}
	line, _ := at.File.Position(at.Start)
	after := sort.Search(len(directives), func(i int) bool { return directives[i].line > line })
	for i := after - 1; i >= 0 && directives[i].reach >= line; i-- {
		d := &directives[i]
		for j := range d.codes {
			if line <= d.lastLine && d.codes[j].name == string(findingCode) {
				c.used[&d.codes[j]], suppressed = true, true
			}
		}
	}
	return suppressed
}

// Unused yields a finding for each code in a comment that has suppressed nothing. Certain says
// whether a code that exists is sure to have no finding on the line that a comment is about.
func (c *Comments) Unused(allCodes func() []string, certain func(code finding.Code, line source.Location) bool) iter.Seq[finding.Located] {
	known := sync.OnceValue(allCodes)
	return func(yield func(finding.Located) bool) {
		for file, directives := range c.byFile {
			chunk := fix.WholeFile(file)
			for _, d := range directives {
				for _, f := range c.unusedIn(file, chunk, d, known, certain) {
					if !yield(finding.Located{Finding: f, At: source.Location{File: file, Start: f.Span.Start, End: f.Span.End}}) {
						return
					}
				}
			}
		}
	}
}

func (c *Comments) unusedIn(file *source.File, chunk *source.Chunk, d directive, known func() []string,
	certain func(finding.Code, source.Location) bool) (unused []finding.Finding) {
	if len(d.codes) == 0 {
		f := finding.Warningf(finding.UnusedIgnore, source.Span{Chunk: chunk, Start: d.start, End: d.end},
			"this comment names no finding, so it suppresses nothing; write %s CODE reason", prefix)
		return []finding.Finding{f.WithFix("Remove the comment", d.removal(chunk))}
	}
	text, start := file.Line(d.line)
	for i := range d.codes {
		if c.used[&d.codes[i]] {
			continue
		}
		name, at := d.codes[i].name, source.Span{Chunk: chunk, Start: d.codes[i].start, End: d.codes[i].end}
		f := finding.Warningf(finding.UnusedIgnore, at, "there is no %s finding here, and the comment would hide the next one; remove it", name)
		switch nearest, _ := spell.Nearest(name, known()); {
		case name == string(finding.UnusedIgnore):
			f.Message = name + " cannot be ignored; remove the comment that it is about, or turn the rule off in .ormls.yaml"
		case nearest == "":
			f.Message = "there is no finding code " + strconv.Quote(name) + ", so it suppresses nothing; ormls explain lists the codes"
		case !slices.Contains(known(), name):
			f = finding.Warningf(finding.UnusedIgnore, at, "there is no finding code %q, so it suppresses nothing; did you mean %q?", name, nearest).
				WithFix("Change to "+nearest, finding.Edit{Span: at, Text: nearest})
		case !certain(finding.Code(name), source.Location{File: file, Start: start, End: start + len(codeOf(text))}):
			continue
		}
		unused = append(unused, d.withRemoval(f, chunk, i))
	}
	return unused
}

// codeOf returns a line without the comment at its end, which may lie outside the declaration.
func codeOf(line string) string {
	code, _, _ := strings.Cut(line, "//")
	return strings.TrimRight(code, " \t")
}

// withRemoval adds the fix that takes one code out of a comment, or the comment with its last code.
func (d directive) withRemoval(f finding.Finding, file *source.Chunk, index int) finding.Finding {
	span := f.Span
	switch {
	case len(d.codes) == 1:
		return f.WithFix("Remove the comment", d.removal(file))
	case index > 0:
		span.Start = d.codes[index-1].end
	default:
		span.End = d.codes[1].start
	}
	return f.WithFix("Remove "+d.codes[index].name+" from the comment", finding.Edit{Span: span})
}

// removal returns the edit that deletes a directive, with its line if it has that to itself.
func (d directive) removal(file *source.Chunk) finding.Edit {
	above := strings.TrimRight(file.Text[:d.start], " \t")
	span := source.Span{Chunk: file, Start: len(above), End: d.end}
	if line, _, found := strings.Cut(file.Text[d.end:], "\n"); found && strings.HasSuffix(above, "\n") {
		span.End += len(line) + len("\n")
	}
	return finding.Edit{Span: span}
}
