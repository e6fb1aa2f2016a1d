package gorm

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func versionOneNotRead(first *program.TypeDecl) finding.Finding {
	return finding.Hintf(finding.UnsupportedVersion, first.Name,
		"the models of this package are for GORM version 1 (%s), so they are not checked or previewed", versionOnePath)
}

// checkRelease finds what a tag asks for and only a later release does.
func (d *fieldDecl) checkRelease() {
	if d.release == 0 {
		return
	}
	for _, option := range readSettings(d.Tag.Options, ";") {
		if d.release.lacksOption(option) {
			option.option.Reported = true
			if first, _ := d.lackingOption(); newerOptions[first.key] != newerOptions[option.key] || first.option == option.option {
				d.reportTag(tooNew(option, newerOptions[option.key], "is ignored"))
			}
		}
		if isIndexKey(option.key) {
			_, parts := splitIndex(option.option.Value)
			if part := parts.find("COMPOSITE"); part != nil && !d.release.has(compositeIndexes) {
				d.reportTag(tooNew(*part, compositeIndexes, "is ignored, and each field gets an index of its own"))
			}
		}
		if option.key == "CHECK" || option.key == "CONSTRAINT" {
			d.checkNameDigits(option)
		}
	}
}

func tooNew(option setting, needed feature, outcome string) finding.Finding {
	return finding.Warningf(finding.UnknownOption, option.option.Span,
		"%s needs %s, and this module is built with an earlier version, so it %s; upgrade", option.option.Key.S, needed, outcome)
}

// lackingOption returns the first option of the tag that the release lacks.
func (d *fieldDecl) lackingOption() (setting, bool) {
	all := readSettings(d.Tag.Options, ";")
	if i := slices.IndexFunc(all, d.release.lacksOption); i >= 0 {
		return all[i], true
	}
	return setting{}, false
}

// blameRelease returns a failure of GORM on the field, or what causes it if that is an option which
// the release lacks. That has the code and the place of checkRelease's warning, and so replaces it.
func (d *fieldDecl) blameRelease(failure finding.Finding) finding.Finding {
	option, lacking := d.lackingOption()
	if !lacking || failure.Severity != finding.Error {
		return failure
	}
	f := tooNew(option, newerOptions[option.key], "is ignored and GORM fails on "+d.name())
	f.Severity = finding.Error
	return f
}

func (d *fieldDecl) checkNameDigits(option setting) {
	name, _ := leadingName(option.value, 0)
	if taken, _ := leadingName(option.value, d.release); taken == name {
		return
	}
	f := finding.Hintf(finding.MalformedTag, option.option.Span,
		"a name with a digit needs %s, so the foreign key gets a generated name and not %q; upgrade, or leave the digits out", digitsInNames, name)
	if option.key == "CHECK" {
		f = finding.Errorf(finding.MalformedTag, option.option.Span,
			"a name with a digit needs %s, so %q is written as a part of the condition; upgrade, or leave the digits out", digitsInNames, name)
	}
	d.reportTag(f)
}

// checkBackslashes finds a quote that an earlier release escapes in a way which only MySQL reads.
func checkBackslashes(p *check.Pass) {
	for table, d := range createdTables(p) {
		if d == dialect.MySQL || detailOfTable(table).release.has(doubledQuotes) {
			continue
		}
		quote := literalQuote(d)
		for _, column := range table.Columns {
			option := ""
			if text, _ := detailOfColumn(column).fallback.literal.(string); strings.Contains(text, quote) {
				option = "default"
			} else if d == dialect.PostgreSQL && strings.Contains(column.Comment, quote) {
				option = "comment"
			}
			if option != "" && !p.TroubledColumns(column) {
				p.Report(finding.Errorf(finding.DialectUnsupported, column.OptionSpan(option),
					"before %s a %s in a %s gets a backslash, which %s rejects; upgrade, or leave it out", doubledQuotes, quote, option, d.Title()))
			}
		}
	}
}
