package diagnostics

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A keyAction is the ON DELETE or the ON UPDATE of a foreign key.
type keyAction struct {
	event, action string // in upper case, with single spaces
	span          source.Span
}

func actionsOf(key *schema.ForeignKey) [2]keyAction {
	normal := func(action string) string {
		if action == "" {
			return ""
		}
		return strings.ToUpper(strings.Join(strings.Fields(action), " "))
	}
	return [2]keyAction{
		{"ON DELETE", normal(key.OnDelete), key.OnDeleteSpan.Or(key.Span)},
		{"ON UPDATE", normal(key.OnUpdate), key.OnUpdateSpan.Or(key.Span)},
	}
}

func checkSetNull(p *check.Pass) {
	for table := range p.OwnTables() {
		for _, key := range table.CertainForeignKeys() {
			for _, a := range actionsOf(key) {
				column := refusesAction(key, a.action)
				if column == nil || table.External || p.TroubledColumns(key.Columns...) || p.Troubled(a.span) {
					continue
				}
				f := finding.Errorf(finding.SetNullNotNull, a.span,
					"%s %s cannot put NULL in column %q, which is NOT NULL; make the column nullable, or use CASCADE or RESTRICT",
					a.event, a.action, column.Name)
				f = f.See(column.NullReason.Span.Or(column.Span()), "the column is NOT NULL here")
				p.Report(f.WithFix("Make "+column.Name+" nullable", nullableEdits(key, a.action)...))
				break // both actions have the one cause
			}
		}
	}
}

// refusesAction returns the first column of a key that an action would fail to set, or nil.
func refusesAction(key *schema.ForeignKey, action string) *schema.Column {
	for _, column := range key.Columns {
		if column != nil && !column.Nullable && (action == "SET NULL" || action == "SET DEFAULT" && column.Default == "" && !column.AutoIncrement) {
			return column
		}
	}
	return nil
}

// nullableEdits returns the edits that let a key's columns hold NULL, or none when their own fields
// do not decide that.
func nullableEdits(key *schema.ForeignKey, action string) []finding.Edit {
	var edits []finding.Edit
	for _, column := range key.Columns {
		field := column.Field
		if column.Nullable || action == "SET DEFAULT" && column.Default != "" {
			continue
		}
		if field == nil || column.PrimaryKey || field.Kind != schema.ColumnField {
			return nil
		}
		option := field.Tag.Option([...]string{schema.Mapped: "nullable", schema.GORM: "not null", schema.Bun: "notnull"}[field.Model.ORM])
		if option != nil {
			edits = append(edits, fix.RemoveOption(field.Tag, option))
		} else if field.Optional || field.Model.ORM != schema.Mapped {
			return nil
		}
		if !field.Optional && field.Type != nil {
			edits = append(edits, fix.MakeOptional(field))
		}
	}
	return edits
}
