package diagnostics

import (
	"strings"

	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

func checkBunSoftDelete(p *pass) {
	var previous bunColumn
	for c := range p.bunColumns() {
		option := c.Tag.Option("soft_delete")
		if option == nil {
			continue
		}
		// Bun looks for NULL in these, and for the zero time in any other field.
		looksForNull := c.Value.IsPointer || c.NullZero
		defaulted := strings.ToLower(c.column().Default)
		switch {
		case previous.Field != nil && previous.Model == c.Model:
			p.report(finding.Warningf(finding.SoftDelete, option.Span, "Bun uses only the last soft_delete field, so %s is never set", previous.Name).
				See(previous.Span(), "%s is declared here", previous.Name).WithFix("Remove soft_delete", c.Tag.Remove(option)))
		case holdsNoTime(c.Value):
			p.report(finding.Errorf(finding.SoftDelete, option.Span, "Bun writes a time to the column and compares it with one, which %s cannot hold; use *time.Time", c.goType()).
				WithFix("Make "+c.Name+" a *time.Time", fix.SetType(c.Field, fix.Named("time", "Time").Prefixed("*"))))
		case strings.Contains(defaulted, "now") || strings.Contains(defaulted, "current_"):
			p.report(finding.Warningf(finding.SoftDelete, c.Tag.Span("default"), "this default marks each new row as deleted; remove it").
				WithFix("Remove the default", c.Tag.Remove(c.Tag.Option("default"))))
		case looksForNull && c.has("notnull"):
			p.report(finding.Errorf(finding.SoftDelete, c.Tag.Span("notnull"), "a row that is not deleted has NULL here, which notnull rejects").
				WithFix("Remove notnull", c.Tag.Remove(c.Tag.Option("notnull"))))
		case !looksForNull && c.Value.IsNullWrapper() && defaulted == "":
			p.report(finding.Errorf(finding.SoftDelete, option.Span, "%s stores NULL, but without nullzero Bun looks for the zero time, so queries find no row", c.goType()).
				WithSafeFix("Add nullzero", c.Tag.Add("nullzero")))
		}
		previous = c
	}
}

func holdsNoTime(value bun.Value) bool {
	if value.Kind == bun.Bool || value.Kind == bun.Integer || value.Kind == bun.Float {
		return !value.Scans()
	}
	return value.Is("database/sql", "NullInt64") || value.Is("database/sql", "NullBool")
}
