package chain

import (
	"go/token"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// IsCopy reports whether a value is a struct, a slice or a scalar that cannot take rows, and no pointer to one.
func IsCopy(v *calls.Value) bool {
	form := v.Type.Form()
	return (form == code.Struct || form == code.Slice || form == code.Basic) && v.Kind != calls.Nil && !v.Scans
}

// IsNilPointer reports whether a value is a pointer that is certainly nil, and not the address of one.
func IsNilPointer(v *calls.Value) bool {
	return v.Kind == calls.Nil && !v.Changed && v.Type != nil && v.Type.Kind == code.Pointer &&
		v.Type.Elem.Form() != code.Pointer && !strings.HasPrefix(v.Span.Text(), "&")
}

// CheckDestination reports a value that a method cannot write to.
func (b *Builder) CheckDestination(method string, v *calls.Value) {
	switch {
	case IsCopy(v), v.Type.Form() == code.Map && b.query.ORM == schema.Bun && !v.Scans:
		b.ReportCopy(v, method+" cannot write to a copy, so it fails")
	case IsNilPointer(v):
		b.ReportNil(v, method+" cannot write through a nil pointer, so it fails")
	case v.Type.Form() == code.Map && v.Kind == calls.Zero && !v.Changed:
		b.ReportCopy(v, method+" cannot write to a nil map, so it panics")
	}
}

// ReportCopy reports a value where a pointer must be.
func (b *Builder) ReportCopy(v *calls.Value, problem string) {
	f := finding.Errorf(finding.QueryDestination, v.Span, "%s; pass a pointer", problem)
	if text := v.Span.Text(); token.IsIdentifier(text) && v.Kind != calls.Constant || strings.HasSuffix(text, "}") {
		f = f.WithFix("Pass its address", finding.Edit{Span: v.Span.Before(), Text: "&"})
	}
	b.Report(f)
}

// ReportNil reports a nil pointer where one to a value must be.
func (b *Builder) ReportNil(v *calls.Value, problem string) {
	b.Report(finding.Errorf(finding.QueryDestination, v.Span, "%s; point it at a value first, as new does", problem))
}
