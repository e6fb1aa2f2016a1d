package diagnostics

import (
	"iter"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/coltype"
	"github.com/ormls/ormls/internal/dialect"
	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// noteTroubles remembers where the readers and the tag rules found an error or a warning.
func (p *pass) noteTroubles() {
	p.troubles = map[*source.Chunk][]source.Span{}
	for _, f := range slices.Concat(p.Schema.Findings, p.findings) {
		if f.Severity >= finding.Warning {
			p.troubles[f.Span.Chunk] = append(p.troubles[f.Span.Chunk], f.Span)
		}
	}
}

// troubled reports whether a reader or a tag rule has found a mistake within a span. Whatever else
// looks wrong there may merely follow from it.
func (p *pass) troubled(span source.Span) bool {
	return slices.ContainsFunc(p.troubles[span.Chunk], span.Contains)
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
func (p *pass) ownFields() iter.Seq[*schema.Field] {
	return func(yield func(*schema.Field) bool) {
		for _, model := range p.Schema.Models {
			if pkg := p.Program.Package(model.Decl.Object); pkg == nil || !pkg.Workspace {
				continue
			}
			for _, field := range model.Fields {
				if !yield(field) {
					return
				}
			}
		}
	}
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
		if p.types == nil {
			p.types = map[typeKey]*coltype.Type{}
		}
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

// spanOfText returns where some text is first written within a span, in any letter case, or nowhere.
func spanOfText(within source.Span, text string) source.Span {
	written := within.Text()
	for i := 0; text != "" && i+len(text) <= len(written); i++ {
		if strings.EqualFold(written[i:i+len(text)], text) {
			return source.Span{Chunk: within.Chunk, Start: within.Start + i, End: within.Start + i + len(text)}
		}
	}
	return source.Span{}
}

// spanOfColumn returns the name of the field that declares a column, or else its table's.
func spanOfColumn(column *schema.Column) source.Span {
	var span source.Span
	if column.Field != nil {
		span = column.Field.Span().Or(column.Field.Outermost().Span())
	}
	if column.Table != nil {
		return span.Or(column.Table.Span)
	}
	return span
}

// optionOfColumn returns the first of some options that a column's field has, or else its name.
func optionOfColumn(column *schema.Column, names ...string) source.Span {
	for _, name := range names {
		if column.Field != nil && column.Field.Tag.Option(name) != nil {
			return column.Field.Tag.Span(name)
		}
	}
	return spanOfColumn(column)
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
