package lsp

import (
	"errors"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/source/finding"
)

// A diagnostic is a finding as the client sees it, in a form that is cheap to compare.
type diagnostic struct {
	note
	code     finding.Code // empty for a mistake in the configuration
	severity finding.Severity
	related  []note
}

type note struct {
	path    string
	at      protocol.Range
	message string
}

func (d diagnostic) equal(other diagnostic) bool {
	return d.note == other.note && d.code == other.code && d.severity == other.severity && slices.Equal(d.related, other.related)
}

// diagnose returns a snapshot's diagnostics by path.
func diagnose(snapshot *engine.Snapshot) map[string][]diagnostic {
	all := map[string][]diagnostic{}
	for i := range snapshot.Findings {
		d := newDiagnostic(snapshot, &snapshot.Findings[i])
		all[d.path] = append(all[d.path], d)
	}
	if mistake, ok := errors.AsType[*config.Error](snapshot.ConfigError); ok {
		at := position(max(mistake.Line-1, 0), max(mistake.Column-1, 0))
		all[mistake.Path] = []diagnostic{{note: note{mistake.Path, protocol.Range{Start: at, End: at}, mistake.Message}, severity: finding.Error}}
	}
	return all
}

func newDiagnostic(snapshot *engine.Snapshot, f *finding.Located) diagnostic {
	d := diagnostic{note: note{f.At.File.Path, rangeOf(f.At), f.Message}, code: f.Code, severity: f.Severity}
	for _, related := range f.Related {
		if at, ok := snapshot.Locate(related.Span); ok {
			d.related = append(d.related, note{at.File.Path, rangeOf(at), related.Message})
		}
	}
	return d
}

var severities = map[finding.Severity]protocol.DiagnosticSeverity{
	finding.Error:   protocol.DiagnosticSeverityError,
	finding.Warning: protocol.DiagnosticSeverityWarning,
	finding.Hint:    protocol.DiagnosticSeverityHint,
}

func (c client) diagnostic(from diagnostic, open documents) protocol.Diagnostic {
	to := protocol.Diagnostic{
		Range: from.at, Severity: severities[from.severity], Source: protocol.NewOptional("ormls"), Message: protocol.String(from.message),
	}
	if from.code != "" {
		to.Code = protocol.String(from.code)
		if c.codeDescriptions {
			to.CodeDescription.Href = uri.URI(diagnostics.URL(from.code))
		}
	}
	if !c.relatedInformation {
		return to
	}
	for _, related := range from.related {
		to.RelatedInformation = append(to.RelatedInformation, protocol.DiagnosticRelatedInformation{
			Location: protocol.Location{URI: open.uriOf(related.path), Range: related.at}, Message: related.message,
		})
	}
	return to
}
