package bun

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
)

// prototypeOf returns the column of a field, without its name and its table.
func prototypeOf(m *member) *schema.Column {
	c := &schema.Column{
		Default: m.text("default"), DefaultSpan: m.tag.Span("default"),
		PrimaryKey:    m.PrimaryKey || m.sqlType.says("primary key"),
		AutoIncrement: m.AutoIncrement || m.NumberedByType(),
		TypeReason:    schema.Reason{Text: "Bun derives it from the Go type"},
		NullReason:    schema.Reason{Text: "Bun leaves a column nullable unless it is tagged notnull"},
	}
	if m.sqlType != nil {
		c.Type = m.sqlType
	}
	if m.Identity {
		c.Identity = &schema.Identity{Span: m.tag.Span("identity")}
	}
	c.Nullable = !m.NotNull && !c.PrimaryKey && !m.sqlType.says("not null") && !m.sqlType.says("serial")
	if option := m.firstOf("type", "composite", "hstore", "array"); option != nil {
		c.TypeReason = reasonOf(option)
	}
	if option := m.firstOf("pk", "notnull", "autoincrement", "type"); option != nil && !c.Nullable {
		c.NullReason = reasonOf(option)
	}
	return c
}

func reasonOf(option *tag.Option) schema.Reason {
	return schema.Reason{Text: "the tag has the option " + option.Spec.Name, Span: option.Span}
}

// NumberedByType reports whether the type option itself makes the database number the column.
func (a *Attribute) NumberedByType() bool {
	return a.sqlType.says("serial") || a.sqlType.says("auto_increment") || a.sqlType.says("autoincrement") || a.sqlType.says("identity")
}
