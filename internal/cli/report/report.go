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

	unformatted bool // its fixes go without what gofmt would then do
}

// Entries pairs the findings of one snapshot with its files.
func Entries(files *source.Files, findings []finding.Located) []Entry {
	entries := make([]Entry, len(findings))
	for i, f := range findings {
		entries[i] = Entry{Located: f, Files: files}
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
	apply := fix.Apply
	if e.unformatted {
		apply = fix.ApplyUnformatted
	}
	for _, f := range e.Fixes {
		if changes, err := apply(f, e.Files); err == nil && len(changes) > 0 {
			offers = append(offers, offer{f, changes})
		}
	}
	return offers
}

// These are how many bytes may be formatted for all the fixes of one declaration, and of one file.
const (
	declarationBudget = 256 << 10
	fileBudget        = 8 << 20
)

// affordable keeps the work and the output in proportion to the findings. Formatting realigns every
// field of a struct, so both would otherwise grow with the square of its findings. Past a budget, a
// fix goes unformatted, or is left out if it has to change the rest of its file.
func affordable(entries []Entry) []Entry {
	entries = slices.Clone(entries)
	onDeclaration, onFile := map[*source.Chunk]int{}, map[*source.File]int{}
	for i := range entries {
		e := &entries[i]
		touched := map[*source.Chunk]bool{}
		for _, f := range e.Fixes {
			for _, edit := range f.Edits {
				if _, inDeclaration := e.Files.Locate(edit.Span); inDeclaration {
					touched[edit.Span.Chunk] = true
				}
			}
		}
		for chunk := range touched {
			e.unformatted = e.unformatted || onDeclaration[chunk] > declarationBudget
			onDeclaration[chunk] += len(chunk.Text) * len(e.Fixes)
		}
		e.Fixes = slices.DeleteFunc(slices.Clone(e.Fixes), func(f finding.Fix) bool {
			if !slices.ContainsFunc(f.Edits, func(edit finding.Edit) bool { return fix.ReachesFile(edit, e.Files) }) {
				return false
			}
			onFile[e.At.File] += len(e.At.File.Text)
			return e.unformatted || onFile[e.At.File] > fileBudget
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
