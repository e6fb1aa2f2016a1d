package diagnostics

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

func checkNullability(p *check.Pass) {
	for field := range p.OwnFields() {
		if field.Model.ORM != schema.Mapped {
			continue
		}
		switch column := storedColumn(field); {
		case column == nil:
		case column.PrimaryKey && column.Field == field && (column.Nullable || saysNullable(field)):
			if !p.TroubledField(field) {
				f := finding.Warningf(finding.NullabilityMismatch, field.Tag.Span("nullable").Or(field.Span()),
					"column %q is in the primary key, which most databases make NOT NULL and SQLite lets NULLs repeat in; remove nullable", column.Name)
				p.Report(fix.WithoutOption(f, field.Tag, "nullable"))
			}
		case field.Optional == column.Nullable || field.Type == nil:
		case !column.Nullable:
			checkNeedlessPointer(p, field, column)
		case field.Model.Inheritance != schema.SingleTable && !mayHoldNull(field.Type) && !p.TroubledField(field) && !p.TroubledField(column.Field):
			p.Report(cannotHoldNull(field, column))
		}
	}
}

func saysNullable(field *schema.Field) bool {
	option := field.Tag.Option("nullable")
	return option != nil && strings.EqualFold(valueOrTrue(option), "true")
}

// mayHoldNull reports whether a type that is not optional may still take NULL through its own
// Scanner. The UUIDs and decimals of the default type map are known not to.
func mayHoldNull(t types.Type) bool {
	if program.Unknown(t) {
		return true
	}
	named, ok := types.Unalias(t).(*types.Named)
	return ok && hasMethod(t, "Scan") && named.Obj().Name() != "UUID" && named.Obj().Name() != "Decimal"
}

func cannotHoldNull(field *schema.Field, column *schema.Column) finding.Finding {
	name := program.TypeString(field.Type, field.Model.Decl.Object.Pkg())
	f := finding.Warningf(finding.NullabilityMismatch, field.Span(), "column %q may be NULL, which %s cannot hold, so scanning such a row fails; use *%s",
		column.Name, name, name).WithFix("Change the type to *"+name, fix.MakeOptional(field))
	if !field.Syntax.Span.Contains(column.NullReason.Span) {
		f = f.See(column.NullReason.Span.Or(column.Span()), "the column is nullable here")
	}
	if saysNullable(field) {
		f = fix.WithoutOption(f, field.Tag, "nullable")
	}
	return f
}

func checkNeedlessPointer(p *check.Pass, field *schema.Field, column *schema.Column) {
	// Where something else supplies the value, nil is how a new row asks for it.
	supplied := column.Default != "" || column.PrimaryKey || column.AutoIncrement || column.Identity != nil || column.Computed != nil || column.System
	setToNull := column.Table != nil && slices.ContainsFunc(column.Table.ForeignKeys, func(key *schema.ForeignKey) bool {
		actions := actionsOf(key)
		return refusesAction(key, actions[0].action) == column || refusesAction(key, actions[1].action) == column
	})
	if supplied || setToNull || field.OuterJoined || p.TroubledField(field) {
		return
	}
	f := finding.Hintf(finding.NullabilityMismatch, field.Span(),
		"column %q is NOT NULL, so %s never reads NULL, and a row without a value is rejected; use %s",
		column.Name, field.Name, program.TypeString(valueType(field.Type), field.Model.Decl.Object.Pkg()))
	p.Report(f.WithFix("Remove the pointer", fix.MakeRequired(field)))
}
