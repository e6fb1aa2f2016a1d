package diagnostics

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

func checkDefaultsFit(p *check.Pass) {
	for table := range p.OwnTables() {
		for _, column := range table.Columns {
			if column.Default == "" {
				continue
			}
			if f, ok := defaultMisfit(p, column, p.DialectOf(table)); ok && !p.TroubledField(column.Field) && !p.Troubled(column.DefaultSpan) {
				p.Report(f)
			}
		}
	}
}

func defaultMisfit(p *check.Pass, column *schema.Column, d dialect.Dialect) (finding.Finding, bool) {
	value, mapped := p.ParsedDefault(column.Default), column.Table.ORM == schema.Mapped
	misfit := func(problem, advice string) finding.Finding {
		return finding.Warningf(finding.DefaultValue, column.DefaultSpan.Or(column.Span()),
			"the default %s of column %q %s; %s", value.Text, column.Name, problem, advice)
	}
	t := p.TypeOf(column, d)
	if mapped && d == dialect.Unknown { // generic SQL makes a UUID a string
		if richer := p.TypeOf(column, dialect.PostgreSQL); richer != nil {
			t = richer
		}
	}
	labels := labelsOf(column, t, d)
	switch {
	case value.Form == coltype.Null && !column.Nullable && !column.PrimaryKey && (mapped || d == dialect.MySQL):
		// Elsewhere it is GORM's way to have the database reject a zero value.
		return withoutDefault(misfit("contradicts NOT NULL", "remove it, or make the column nullable"), column), true
	case value.Form == coltype.Unquoted && column.Table.Column(value.Value) == nil && (d != dialect.SQLite || strings.ContainsAny(value.Value, " {-")):
		quoted := dialect.Generic.Literal(value.Value)
		if t != nil && t.Family == coltype.Temporal && !strings.ContainsAny(value.Value, "0123456789") {
			return withDefault(misfit("is not SQL", "write CURRENT_TIMESTAMP for the time of the INSERT"), column, "CURRENT_TIMESTAMP", false), true
		}
		f := misfit("has no quotes, so it is read as SQL and rejected", "write a string as "+quoted)
		if t != nil && t.Misfit(p.ParsedDefault(quoted), d) != "" || len(labels) > 0 && !slices.Contains(labels, value.Value) {
			return withoutDefault(misfit("is not a value of "+shownTypeName(t), "change it, or remove it"), column), true
		}
		return withDefault(f, column, quoted, false), true
	case value.Form == coltype.String && len(labels) > 0 && strings.Contains(value.Value, `\`): // an escape on MySQL
	case value.Form == coltype.String && len(labels) > 0:
		if slices.ContainsFunc(labels, func(label string) bool {
			return label == value.Value || d == dialect.MySQL && strings.EqualFold(label, value.Value)
		}) {
			break
		}
		f := misfit("is not a label of its enum", "use "+quotedAlternatives(labels))
		if nearest, _ := spell.Nearest(value.Value, labels); nearest != "" {
			return withDefault(f, column, dialect.Generic.Literal(nearest), strings.EqualFold(nearest, value.Value)), true
		}
		return withoutDefault(f, column), true
	case t != nil:
		problem := t.Misfit(value, d)
		if problem != "" && t.Family == coltype.Temporal && p.ParsedDefault(strings.TrimSuffix(value.Value, "()")+"()").Form == coltype.Clock {
			return withDefault(misfit(problem, "write CURRENT_TIMESTAMP without quotes"), column, "CURRENT_TIMESTAMP", false), true
		}
		if problem != "" {
			return withoutDefault(misfit(problem, "change the default or the column's type"), column), true
		}
	}
	return finding.Finding{}, false
}

func shownTypeName(t *coltype.Type) string {
	if t == nil {
		return "its type"
	}
	return t.Text
}

// labelsOf returns the values of a column's enum, or none. Its classified type may be nil.
func labelsOf(column *schema.Column, t *coltype.Type, d dialect.Dialect) []string {
	if declared := sqltype.Of(column.Type, d); declared != nil && declared.Enum != nil {
		return declared.Enum.Labels
	}
	if t != nil && t.Family == coltype.Enum {
		return t.Labels
	}
	return nil
}

func quotedAlternatives(labels []string) string {
	const shown = 8
	var quoted []string
	for _, label := range labels[:min(len(labels), shown)] {
		quoted = append(quoted, dialect.Generic.Literal(label))
	}
	if len(labels) > shown {
		quoted = append(quoted, "another of them")
	}
	return joinAlternatives(quoted)
}

// defaultOptionOf returns the option of a column's own field that gives its default, or nil.
func defaultOptionOf(column *schema.Column) *tag.Option {
	switch {
	case column.Field == nil:
		return nil
	case column.Table.ORM == schema.Mapped:
		return column.Field.Tag.Option("server_default")
	}
	return column.Field.Tag.Option("default")
}

// withDefault adds the fix that gives a column another default.
func withDefault(f finding.Finding, column *schema.Column, text string, safe bool) finding.Finding {
	option := defaultOptionOf(column)
	if option == nil || text == "" || column.Table.ORM == schema.GORM && strings.Contains(text, ";") {
		return f
	}
	return fix.WithRewrite(f, column.Field.Tag, option.Value.Span(), text, safe)
}

func withoutDefault(f finding.Finding, column *schema.Column) finding.Finding {
	if option := defaultOptionOf(column); option != nil {
		return fix.WithRemoval(f, column.Field.Tag, option)
	}
	return f
}

// checkZeroDefaults finds a default that takes the place of an ordinary value.
func checkZeroDefaults(p *check.Pass) {
	for column := range p.OwnColumns() {
		if !column.DefaultReplacesZero {
			continue
		}
		field, given := column.Field, strings.Trim(column.Default, "()'")
		var f finding.Finding
		if truth, _ := strconv.ParseBool(given); truth && column.Holds == schema.BoolValue {
			f = finding.Warningf(finding.DefaultValue, column.DefaultSpan,
				"%s puts the default in place of a zero value, so a row inserted with false is stored as true; make %s a pointer",
				field.Model.ORM.Title(), field.Name)
		} else if number, _ := strconv.ParseFloat(given, 64); number != 0 && (column.Holds == schema.IntegerValue || column.Holds == schema.FloatValue) {
			// Most numbers with a default are never meant to be 0.
			f = finding.Hintf(finding.DefaultValue, column.DefaultSpan,
				"a row inserted with 0 is stored with %s; if 0 is a valid value, make %s a pointer", given, field.Name)
		} else {
			continue
		}
		p.ReportIn(column.Table, f.WithFix("Make "+field.Name+" a pointer", fix.MakeOptional(field)))
	}
}
