package report

import (
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// An object is a JSON object of a SARIF log.
type object = map[string]any

var sarifLevels = [...]string{finding.Hint: "note", finding.Warning: "warning", finding.Error: "error"}

// A Tool is what a SARIF log says about the program that wrote it.
type Tool struct {
	Version string
	Rules   []*diagnostics.Rule
}

// SARIF prints entries as a SARIF 2.1.0 log with one run.
func (t Tool) SARIF(w io.Writer, base Base, entries []Entry) error {
	rules, indexes := make([]object, len(t.Rules)), map[string]int{}
	for i, rule := range t.Rules {
		rules[i], indexes[rule.Code] = sarifRule(rule), i
	}
	base = base.checkout()
	results := mapEntries(entries, func(e *Entry) object {
		result := base.sarifResult(e)
		if index, ok := indexes[string(e.Code)]; ok {
			result["ruleIndex"] = index
		}
		return result
	})
	driver := object{"name": "ormls", "version": t.Version, "informationUri": diagnostics.Home, "rules": rules}
	return writeJSON(w, object{
		"$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		"version": "2.1.0",
		"runs":    []object{{"tool": object{"driver": driver}, "columnKind": "utf16CodeUnits", "results": results}},
	})
}

func sarifRule(rule *diagnostics.Rule) object {
	summary, _, _ := strings.Cut(rule.Explanation, "\n\n")
	return object{
		"id":                   rule.Code,
		"shortDescription":     object{"text": rule.Title},
		"fullDescription":      object{"text": strings.ReplaceAll(summary, "\n", " ")},
		"help":                 object{"text": rule.Text(), "markdown": rule.Markdown()},
		"helpUri":              diagnostics.URL(finding.Code(rule.Code)),
		"defaultConfiguration": object{"level": sarifLevels[rule.Severity]},
	}
}

func (b Base) sarifResult(e *Entry) object {
	result := object{
		"ruleId":    e.Code,
		"level":     sarifLevels[e.Severity],
		"message":   sarifMessage(e.Message),
		"locations": []object{{"physicalLocation": b.sarifLocation(e.At)}},
	}
	var related, fixes []object
	for i, n := range e.notes() {
		related = append(related, object{"id": i + 1, "message": sarifMessage(n.message), "physicalLocation": b.sarifLocation(n.at)})
	}
	for _, o := range e.offers() {
		fixes = append(fixes, b.sarifFix(o))
	}
	if related != nil {
		result["relatedLocations"] = related
	}
	if fixes != nil {
		result["fixes"] = fixes
	}
	return result
}

func (b Base) sarifFix(o offer) object {
	var changes []object
	for _, change := range o.changes {
		var replacements []object
		for _, edit := range change.Edits {
			region := b.sarifRegion(source.Location{File: change.File, Start: edit.Start, End: edit.End})
			replacements = append(replacements, object{"deletedRegion": region, "insertedContent": object{"text": edit.Text}})
		}
		changes = append(changes, object{"artifactLocation": b.sarifArtifact(change.File), "replacements": replacements})
	}
	return object{"description": sarifMessage(o.Title), "artifactChanges": changes, "properties": object{"safe": o.Safe}}
}

// sarifMessage escapes what SARIF would read as a placeholder, {0}, or as a link, [text](target).
func sarifMessage(text string) object {
	pairs := []string{"{", "{{", "}", "}}"}
	if strings.Contains(text, "](") {
		pairs = append(pairs, `\`, `\\`, "[", `\[`, "]", `\]`)
	}
	return object{"text": strings.NewReplacer(pairs...).Replace(text)}
}

func (b Base) sarifLocation(at source.Location) object {
	return object{"artifactLocation": b.sarifArtifact(at.File), "region": b.sarifRegion(at)}
}

func (b Base) sarifRegion(at source.Location) object {
	p := b.place(at, inUTF16)
	return object{"startLine": p.Line, "startColumn": p.Column, "endLine": p.EndLine, "endColumn": p.EndColumn}
}

// sarifArtifact names a file from the base, or absolutely when it is outside: SARIF allows no "..".
func (b Base) sarifArtifact(file *source.File) object {
	if relative := b.Relative(file.Path); filepath.IsLocal(relative) {
		return object{"uri": (&url.URL{Path: relative}).String(), "uriBaseId": "%SRCROOT%"}
	}
	absolute := "/" + strings.TrimPrefix(filepath.ToSlash(file.Path), "/")
	return object{"uri": (&url.URL{Scheme: "file", Path: absolute}).String()}
}
