// Package finding describes a mistake in a model, and the edits that mend it.
package finding

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/source"
)

// A Severity says how bad a finding is.
type Severity uint8

// The severities, mildest first.
const (
	Off     Severity = iota // only in configuration
	Hint                    // harmless, or not certain
	Warning                 // it will surprise
	Error                   // it will fail
)

// SeverityNames has the name of each severity, mildest first.
var SeverityNames = []string{"off", "hint", "warning", "error"}

func (s Severity) String() string { return SeverityNames[s] }

// ParseSeverity returns the severity with a name, in any letter case.
func ParseSeverity(name string) (Severity, bool) {
	i := slices.Index(SeverityNames, strings.ToLower(name))
	return Severity(max(i, 0)), i >= 0
}

// A Finding is one mistake.
type Finding struct {
	Code     Code
	Severity Severity
	Span     source.Span
	Message  string // lower case, no full stop, no line numbers: what is wrong, what follows, what to type
	Related  []Related
	Fixes    []Fix

	// NeedsWorkspace says that a package which this one does not import could make the finding
	// untrue or change it, so a view of one package and its imports must leave it out.
	NeedsWorkspace bool
}

// Related is another place that takes part in a finding.
type Related struct {
	Span    source.Span
	Message string
}

// A Fix is a set of edits, possibly in several files, that removes a finding.
type Fix struct {
	Title string
	Edits []Edit
	Safe  bool // it has one obvious form, so check --fix may apply it unasked
}

// An Edit replaces a span. Whoever applies it adds the imports and formats the declaration.
type Edit struct {
	Span    source.Span
	Text    string
	Imports []*types.Package // packages that Text names by their own name

	Generated bool // Text is all of a file that ormls generates, and that is otherwise not to be edited
}

// Errorf returns a finding for something that will fail.
func Errorf(code Code, at source.Span, format string, args ...any) Finding {
	return Finding{Code: code, Severity: Error, Span: at, Message: fmt.Sprintf(format, args...)}
}

// Warningf returns a finding for something that will surprise.
func Warningf(code Code, at source.Span, format string, args ...any) Finding {
	return Finding{Code: code, Severity: Warning, Span: at, Message: fmt.Sprintf(format, args...)}
}

// Hintf returns a finding for something harmless or uncertain.
func Hintf(code Code, at source.Span, format string, args ...any) Finding {
	return Finding{Code: code, Severity: Hint, Span: at, Message: fmt.Sprintf(format, args...)}
}

// See adds a related place, unless that is nowhere.
func (f Finding) See(at source.Span, format string, args ...any) Finding {
	if at.Valid() {
		f.Related = append(f.Related[:len(f.Related):len(f.Related)], Related{at, fmt.Sprintf(format, args...)})
	}
	return f
}

// WithFix adds a fix that the user has to choose. One with an edit that is nowhere is left out.
func (f Finding) WithFix(title string, edits ...Edit) Finding {
	return f.with(Fix{Title: title, Edits: edits})
}

// WithSafeFix adds a fix that check --fix applies.
func (f Finding) WithSafeFix(title string, edits ...Edit) Finding {
	return f.with(Fix{Title: title, Edits: edits, Safe: true})
}

func (f Finding) with(fix Fix) Finding {
	for _, edit := range fix.Edits {
		if !edit.Span.Valid() {
			return f
		}
	}
	if len(fix.Edits) > 0 {
		f.Fixes = append(f.Fixes[:len(f.Fixes):len(f.Fixes)], fix)
	}
	return f
}

// FromWorkspace sets NeedsWorkspace.
func (f Finding) FromWorkspace() Finding {
	f.NeedsWorkspace = true
	return f
}

// Located is a finding with its place in one version of a file.
type Located struct {
	Finding
	At source.Location
}
