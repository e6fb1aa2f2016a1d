package diagnostics

import (
	"go/types"
	"iter"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/orms/gorm"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// noteTroubles remembers where the readers and the tag rules found an error or a warning.
func (p *pass) noteTroubles() {
	p.troubles = map[*source.Chunk][]*finding.Finding{}
	for _, findings := range [][]finding.Finding{p.Schema.Findings, p.findings} {
		for i := range findings {
			if f := &findings[i]; f.Severity >= finding.Warning {
				p.troubles[f.Span.Chunk] = append(p.troubles[f.Span.Chunk], f)
			}
		}
	}
}

// troubled reports whether a reader or a tag rule has found a mistake within a span, of one of some
// codes if any are given. Whatever else looks wrong there may merely follow from it.
func (p *pass) troubled(span source.Span, codes ...finding.Code) bool {
	troubled := slices.ContainsFunc(p.troubles[span.Chunk], func(f *finding.Finding) bool {
		return span.Contains(f.Span) && (len(codes) == 0 || slices.Contains(codes, f.Code))
	})
	if p.recording != nil {
		p.recording.questions = append(p.recording.questions, question{span, codes, troubled})
	}
	return troubled
}

// troubledField is troubled for a field, which may be nil.
func (p *pass) troubledField(field *schema.Field) bool {
	return field != nil && p.troubled(field.Syntax.Span)
}

// troubledColumns is troubled for the fields of some columns. A column that is nil is troubled.
func (p *pass) troubledColumns(columns ...*schema.Column) bool {
	return slices.ContainsFunc(columns, func(c *schema.Column) bool { return c == nil || p.troubledField(c.Field) })
}

// ownFields yields the fields of the models in the user's own packages.
func (p *pass) ownFields() iter.Seq[*schema.Field] { return fieldsOf(p.scope) }

func fieldsOf(units []*unit) iter.Seq[*schema.Field] {
	return func(yield func(*schema.Field) bool) {
		for _, u := range units {
			for _, model := range u.models {
				for _, field := range model.Fields {
					if !yield(field) {
						return
					}
				}
			}
		}
	}
}

// ownTables yields the tables of the models in the user's own packages.
func (p *pass) ownTables() iter.Seq[*schema.Table] {
	return func(yield func(*schema.Table) bool) {
		for _, u := range p.scope {
			for _, table := range u.tables {
				if !yield(table) {
					return
				}
			}
		}
	}
}

func (p *pass) isOwn(model *schema.Model) bool {
	if model == nil {
		return false
	}
	pkg := p.Program.Package(model.Decl.Object)
	return pkg != nil && pkg.Workspace
}

// createdElsewhere reports whether a table comes from SQL migrations, so that its model's DDL never runs.
func createdElsewhere(table *schema.Table) bool {
	return table.ORM == schema.GORM && gorm.CreatedElsewhere(table) || table.ORM == schema.Bun && bun.CreatedElsewhere(table)
}

// storedColumn returns the column that decides a field's type and nullability. It is nil for a field
// that has none, or that claims another's.
func storedColumn(field *schema.Field) *schema.Column {
	if field.Kind != schema.ColumnField || len(field.Columns) == 0 || slices.Contains(field.Columns[0].Rivals, field) {
		return nil
	}
	return field.Columns[0]
}

type typeKey struct {
	text    string
	dialect dialect.Dialect
}

// typeOf classifies a column's type in a dialect. It is nil when the type is unknown or uncertain.
// With no dialect, it is the type that the preview shows, of which only the family may be used.
func (p *pass) typeOf(column *schema.Column, d dialect.Dialect) *coltype.Type {
	if column.Type == nil {
		return nil
	}
	if d == dialect.Unknown {
		d = dialect.Generic
		if column.Table != nil && column.Table.ORM != schema.Mapped {
			d = dialect.PostgreSQL
		}
	}
	text, certain := column.Type.SQL(d)
	if !certain {
		return nil
	}
	return p.classify(text, d)
}

func (p *pass) classify(text string, d dialect.Dialect) *coltype.Type {
	key := typeKey{text, d}
	t := p.types[key]
	if t == nil {
		t = coltype.Parse(text, d)
		p.types[key] = t
	}
	return t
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

// joinColumnNames returns "a" or "(a, b)".
func joinColumnNames(columns []*schema.Column) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	if len(names) == 1 {
		return names[0]
	}
	return "(" + strings.Join(names, ", ") + ")"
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
