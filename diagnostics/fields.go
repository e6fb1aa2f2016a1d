package diagnostics

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// storedColumn returns the column that decides a field's type and nullability. It is nil for a field
// that has none, or that claims another's.
func storedColumn(field *schema.Field) *schema.Column {
	if field.Kind != schema.ColumnField || len(field.Columns) == 0 || slices.Contains(field.Columns[0].Rivals, field) {
		return nil
	}
	return field.Columns[0]
}

// strictness returns the severity of a mistake that orm refuses, and that GORM and Bun pass over.
func strictness(orm schema.ORM) finding.Severity {
	if orm == schema.Mapped {
		return finding.Error
	}
	return finding.Warning
}

// withSeverity returns a finding with another severity.
func withSeverity(severity finding.Severity, f finding.Finding) finding.Finding {
	f.Severity = severity
	return f
}

// describeField returns Model.Field, through the named structs that embed the field.
func describeField(field *schema.Field) string {
	name := field.Name
	for via := field.Via; via != nil; via = via.Via {
		name = via.Name + "." + name
	}
	return field.Model.Name() + "." + name
}

// hasMethod reports whether a type, or what it points to, has a method.
func hasMethod(t types.Type, name string) bool {
	return program.Method(program.Indirect(t), name) != nil
}
