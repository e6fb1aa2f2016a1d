package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// Count returns a number with its noun: "1 file" or "2 files".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Summarize counts the entries for a person at a terminal. Other readers get one line a finding,
// and nothing else.
func (s Style) Summarize(w io.Writer, entries []Entry) error {
	if !s.Source || len(entries) == 0 {
		return nil
	}
	counts, fixable := map[finding.Severity]int{}, 0
	for _, e := range entries {
		counts[e.Severity]++
		if _, ok := e.safeFix(); ok {
			fixable++
		}
	}
	var parts []string
	for _, severity := range []finding.Severity{finding.Error, finding.Warning, finding.Hint} {
		if n := counts[severity]; n > 0 {
			parts = append(parts, s.paint(severityColours[severity], Count(n, severity.String())))
		}
	}
	summary := strings.Join(parts, ", ")
	if fixable > 0 {
		summary += fmt.Sprintf("; --fix mends %d", fixable)
	}
	_, err := fmt.Fprintln(w, summary)
	return err
}

// safeFix returns the fix that check --fix would apply.
func (e Entry) safeFix() (finding.Fix, bool) {
	if i := slices.IndexFunc(e.Fixes, func(f finding.Fix) bool { return f.Safe && fix.Applicable(f, e.Files) }); i >= 0 {
		return e.Fixes[i], true
	}
	return finding.Fix{}, false
}
