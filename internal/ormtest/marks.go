package ormtest

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A mark is a finding that a case expects.
type mark struct {
	severity, code string
	start, end     int
	clauses        []clause
}

// A clause is a keyword of clauseHolds with its text.
type clause struct{ keyword, text string }

var clauseHolds = map[string]func(f finding.Finding, text string) bool{
	"":      func(f finding.Finding, text string) bool { return strings.Contains(f.Message, text) },
	"nofix": func(f finding.Finding, _ string) bool { return len(f.Fixes) == 0 },
	"see": func(f finding.Finding, text string) bool {
		return slices.ContainsFunc(f.Related, func(r finding.Related) bool { return r.Span.Text() == text })
	},
	"fix": func(f finding.Finding, text string) bool {
		return slices.ContainsFunc(f.Fixes, func(fix finding.Fix) bool { return strings.Contains(fix.Title, text) })
	},
	"safe": func(f finding.Finding, text string) bool {
		return slices.ContainsFunc(f.Fixes, func(fix finding.Fix) bool { return fix.Safe && strings.Contains(fix.Title, text) })
	},
}

func matchMarks(t *testing.T, l *Loaded) {
	unmatched := slices.Clone(l.Findings)
	for _, name := range slices.Sorted(maps.Keys(l.sources)) {
		file := source.NewFile(strings.TrimPrefix(name, l.prefix+"/"), l.sources[name])
		for line := range strings.Count(file.Text, "\n") + 1 {
			marks, err := readMarks(file, line)
			if err != nil {
				t.Errorf("%s:%d: bad mark: %v", file.Path, line+1, err)
			}
			for _, m := range marks {
				i := slices.IndexFunc(unmatched, func(f finding.Located) bool {
					return l.nameOf(f.At.File) == name && f.At.Start == m.start && f.At.End == m.end &&
						string(f.Code) == m.code && f.Severity.String() == m.severity
				})
				if i < 0 {
					t.Errorf("missing  %s:%d: %s %s %q", file.Path, line+1, m.severity, m.code, file.Text[m.start:m.end])
					continue
				}
				m.checkClauses(t, l, unmatched[i])
				unmatched = slices.Delete(unmatched, i, i+1)
			}
		}
	}
	for _, f := range unmatched {
		t.Errorf("unwanted %s", l.Describe(f))
	}
}

func (m mark) checkClauses(t *testing.T, l *Loaded, f finding.Located) {
	var has []string
	for _, related := range f.Related {
		has = append(has, fmt.Sprintf("see %q", related.Span.Text()))
	}
	for _, fix := range f.Fixes {
		has = append(has, fmt.Sprintf("fix %q (safe: %t)", fix.Title, fix.Safe))
	}
	for _, c := range m.clauses {
		if !clauseHolds[c.keyword](f.Finding, c.text) {
			t.Errorf("%s\ndoes not match %s %q; it has %v", l.Describe(f), c.keyword, c.text, has)
		}
	}
}

func readMarks(file *source.File, line int) ([]mark, error) {
	text, offset := file.Line(line)
	_, rest, found := strings.Cut(text, "// want ")
	if !found {
		return nil, nil
	}
	var marks []mark
	words := []string{"want"} // those since the last text
	for rest = strings.TrimSpace(rest); rest != ""; rest = strings.TrimSpace(rest) {
		literal, err := strconv.QuotedPrefix(rest)
		if err != nil {
			var word string
			switch word, rest, _ = strings.Cut(rest, " "); {
			case word == "nofix" && len(marks) > 0:
				marks[len(marks)-1].clauses = append(marks[len(marks)-1].clauses, clause{keyword: word})
			case word != "//":
				words = append(words, word)
			}
			continue
		}
		value, _ := strconv.Unquote(literal)
		switch keyword := strings.Join(words, " "); {
		case len(words) == 3 && words[0] == "want":
			start, end, err := locate(file.Text[offset:], len(text), value)
			if err != nil {
				return nil, err
			}
			marks = append(marks, mark{severity: words[1], code: words[2], start: offset + start, end: offset + end})
		case clauseHolds[keyword] != nil:
			marks[len(marks)-1].clauses = append(marks[len(marks)-1].clauses, clause{keyword, value})
		default:
			return nil, fmt.Errorf("%q cannot come before %s", keyword, literal)
		}
		words, rest = nil, rest[len(literal):]
	}
	if len(words) > 0 {
		return nil, errors.New(`write it as: want SEVERITY CODE "covered text"`)
	}
	return marks, nil
}

// locate finds the range that a mark's text stands for, which must start on the first line.
func locate(text string, lineLength int, pattern string) (start, end int, err error) {
	before, covered, found := strings.Cut(pattern, "«")
	if !found {
		before, covered = "", pattern
	}
	covered, after, _ := strings.Cut(covered, "»")
	at := strings.Index(text, before+covered+after)
	if at < 0 || at >= lineLength {
		return 0, 0, fmt.Errorf("%q is not on the line", pattern)
	}
	return at + len(before), at + len(before) + len(covered), nil
}
