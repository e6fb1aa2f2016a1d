package report

import (
	"encoding/json"
	"io"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/source"
)

type jsonFinding struct {
	Code     string `json:"code"`
	Severity string `json:"severity"`
	Message  string `json:"message"`
	place
	Related []jsonRelated `json:"related"`
	Fixes   []jsonFix     `json:"fixes"`
}

type jsonRelated struct {
	Message string `json:"message"`
	place
}

type jsonFix struct {
	Title string     `json:"title"`
	Safe  bool       `json:"safe"`
	Edits []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	place
	NewText string `json:"newText"`
}

// JSON prints entries as one array.
func JSON(w io.Writer, base Base, entries []Entry) error {
	return writeJSON(w, mapEntries(entries, base.jsonFinding))
}

func (b Base) jsonFinding(e *Entry) jsonFinding {
	f := jsonFinding{string(e.Code), e.Severity.String(), e.Message, b.place(e.At, inBytes), []jsonRelated{}, []jsonFix{}}
	for _, n := range e.notes() {
		f.Related = append(f.Related, jsonRelated{n.message, b.place(n.at, inBytes)})
	}
	for _, o := range e.offers() {
		fix := jsonFix{Title: o.Title, Safe: o.Safe}
		for _, change := range o.changes {
			for _, edit := range change.Edits {
				at := source.Location{File: change.File, Start: edit.Start, End: edit.End}
				fix.Edits = append(fix.Edits, jsonEdit{b.place(at, inBytes), edit.Text})
			}
		}
		f.Fixes = append(f.Fixes, fix)
	}
	return f
}

// mapEntries converts entries in parallel, because working out a fix formats its file. The result
// is never nil, which JSON would print as null.
func mapEntries[T any](entries []Entry, convert func(*Entry) T) []T {
	return append([]T{}, iter.Map(affordable(entries), convert)...)
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
