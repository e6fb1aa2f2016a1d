// Package report prints findings for people and for other programs.
package report

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// An Entry is a finding with the files that give meaning to its spans.
type Entry struct {
	finding.Located
	Files *source.Files
}

// Entries pairs the findings of one snapshot with its files.
func Entries(files *source.Files, findings []finding.Located) []Entry {
	entries := make([]Entry, len(findings))
	for i, f := range findings {
		entries[i] = Entry{f, files}
	}
	return entries
}

// A note is a related place that could be located.
type note struct {
	at      source.Location
	message string
}

func (e Entry) notes() []note {
	var notes []note
	for _, related := range e.Related {
		if at, ok := e.Files.Locate(related.Span); ok {
			notes = append(notes, note{at, related.Message})
		}
	}
	return notes
}

// An offer is a fix that can be applied, with what it would change.
type offer struct {
	finding.Fix
	changes []fix.Change
}

func (e Entry) offers() []offer {
	var offers []offer
	for _, f := range e.Fixes {
		if changes, err := fix.Apply(f, e.Files); err == nil && len(changes) > 0 {
			offers = append(offers, offer{f, changes})
		}
	}
	return offers
}

// formattingBudget is how many bytes may be formatted for the fixes of one file's findings.
const formattingBudget = 8 << 20

// affordable returns entries without the fixes that would take a file past the budget. Thousands of
// findings in a huge file, each with a fix that formats all of it, would otherwise take hours.
func affordable(entries []Entry) []Entry {
	entries, spent := slices.Clone(entries), map[*source.File]int{}
	for i := range entries {
		e := &entries[i]
		e.Fixes = slices.DeleteFunc(slices.Clone(e.Fixes), func(f finding.Fix) bool {
			if !slices.ContainsFunc(f.Edits, func(edit finding.Edit) bool { return fix.ReachesFile(edit, e.Files) }) {
				return false
			}
			spent[e.At.File] += len(e.At.File.Text)
			return spent[e.At.File] > formattingBudget
		})
	}
	return entries
}

// A Base is the directory that printed paths are relative to.
type Base string

// WorkingDirectory returns the base of the command line.
func WorkingDirectory() Base {
	dir, _ := os.Getwd() // without one, paths stay absolute
	return Base(dir)
}

// Relative returns a path as seen from the base, with forward slashes.
func (b Base) Relative(path string) string {
	relative, err := filepath.Rel(string(b), path)
	if err != nil {
		return filepath.ToSlash(path)
	}
	if !filepath.IsLocal(relative) { // perhaps only because the base is behind a link
		if real, err := filepath.EvalSymlinks(string(b)); err == nil {
			if other, err := filepath.Rel(real, path); err == nil {
				relative = other
			}
		}
	}
	return filepath.ToSlash(relative)
}

// A place is a range as programs read it: lines and columns start at 1, and the end is exclusive.
type place struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
}

// A unit converts an offset to a line and a column, both from 0.
type unit func(*source.File, int) (line, column int)

var (
	inBytes unit = (*source.File).Position // as the go command counts
	inUTF16 unit = (*source.File).UTF16Position
)

func (b Base) place(at source.Location, position unit) place {
	line, column := position(at.File, at.Start)
	endLine, endColumn := position(at.File, at.End)
	return place{b.Relative(at.File.Path), line + 1, column + 1, endLine + 1, endColumn + 1}
}

// checkout returns the root of GitHub Actions' checkout if the base is within it, because GitHub
// resolves paths from there wherever the step runs.
func (b Base) checkout() Base {
	if root := os.Getenv("GITHUB_WORKSPACE"); root != "" && filepath.IsLocal(Base(root).Relative(string(b))) {
		return Base(root)
	}
	return b
}
