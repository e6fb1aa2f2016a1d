package bun

import (
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkRelease finds the options that only a later release has.
func (s *structDecl) checkRelease(d *fieldDecl, version release) {
	for i := range d.tag.Options {
		option := &d.tag.Options[i]
		if !version.lacks(option.Key.S) {
			continue
		}
		option.Reported = true
		f := finding.Warningf(finding.UnknownOption, option.Span,
			"%s needs Bun %s, and this module is built with %s, so it is ignored; upgrade", option.Key.S, newerOptions[option.Key.S], version.version)
		if option.Key.S == "extend" {
			f.Message += ", or write inherit"
			f, d.damaged = fix.WithRewrite(f, d.tag, option.Span, "inherit", true), true
		}
		s.report(f)
	}
}
