package diagnostics

import (
	"go/types"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// A valueFamily is a kind of value, as prose names it. It is empty for one that converts to anything.
type valueFamily string

const (
	numbers  valueFamily = "numbers"
	times    valueFamily = "times"
	booleans valueFamily = "booleans"
	rawBytes valueFamily = "bytes"
	uuids    valueFamily = "UUIDs"
)

var (
	declaredFamilies = [...]valueFamily{
		sqltype.Integer: numbers, sqltype.Decimal: numbers, sqltype.Float: numbers, sqltype.Boolean: booleans,
		sqltype.Bytes: rawBytes, sqltype.Temporal: times, sqltype.UUID: uuids, sqltype.Array: "",
	}
	writtenFamilies = [...]valueFamily{
		coltype.Integer: numbers, coltype.Decimal: numbers, coltype.Float: numbers, coltype.Boolean: booleans,
		coltype.Bytes: rawBytes, coltype.Temporal: times, coltype.UUID: uuids, coltype.Other: "",
	}
)

func checkTypeFamilies(p *check.Pass) {
	for field := range p.OwnFields() {
		column := storedColumn(field)
		if column == nil || column.Type == nil || field.Type == nil {
			continue
		}
		// GORM and Bun derive a fitting type unless the tag gives one.
		if field.Model.ORM != schema.Mapped && (field.Tag.Option("type") == nil || isSerialized(field)) {
			continue
		}
		held := goFamily(field.Type)
		if held == "" {
			continue
		}
		d := p.Dialect(field.Model)
		stored, name := storedFamily(p, column, field.Model.ORM, d)
		if stored == "" || stored == held || convertible(held, stored, field.Model.ORM, d, name) ||
			encodesItself(field.Type) || p.TroubledField(field) || p.TroubledField(column.Field) {
			continue
		}
		option := typeOptionOf(field, d)
		f := finding.Warningf(finding.TypeMismatch, field.Span(),
			"column %q is %s and holds %s, but %s holds %s, so values would fail to be stored or scanned; change one of the types",
			column.Name, name, stored, program.TypeString(field.Type, field.Model.Decl.Object.Pkg()), held)
		f = withFittingType(f, field, stored)
		if option != nil {
			f.Span = option.Span
			f = fix.WithRemoval(f, field.Tag, option)
		} else {
			f = f.See(column.TypeReason.Span, "the column's type is decided here")
		}
		p.Report(f)
	}
}

func isSerialized(field *schema.Field) bool {
	return field.Tag.Option("serializer") != nil || field.Tag.Option("msgpack") != nil
}

func encodesItself(t types.Type) bool {
	t = valueType(t)
	return hasMethod(t, "Scan") || hasMethod(t, "Value") || hasMethod(t, "GormValue") || hasMethod(t, "AppendQuery")
}

// storedFamily returns the family of a column's type, and that type's name.
func storedFamily(p *check.Pass, column *schema.Column, orm schema.ORM, d dialect.Dialect) (valueFamily, string) {
	if orm == schema.Mapped {
		if t := sqltype.Of(column.Type, d); t != nil && declaredFamilies[t.Family()] != "" {
			return declaredFamilies[t.Family()], t.Name
		}
	} else if t := p.TypeOf(column, d); t != nil {
		return writtenFamilies[t.Family], t.Name
	}
	return "", ""
}

// valueType returns what a pointer or one of database/sql's Null types holds.
func valueType(t types.Type) types.Type {
	t = program.Indirect(t)
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "database/sql" {
		if wrapper, ok := named.Underlying().(*types.Struct); ok && wrapper.NumFields() == 2 {
			return program.Indirect(wrapper.Field(0).Type())
		}
	}
	return t
}

func goFamily(t types.Type) valueFamily {
	if t = valueType(t); program.Is(t, "time", "Time") {
		return times
	}
	switch underlying := t.Underlying().(type) {
	case *types.Basic:
		if underlying.Info()&types.IsBoolean != 0 {
			return booleans
		}
		if underlying.Info()&(types.IsInteger|types.IsFloat) != 0 {
			return numbers
		}
	case *types.Slice:
		if types.Identical(underlying.Elem(), types.Typ[types.Byte]) && !program.Is(t, "encoding/json", "RawMessage") {
			return rawBytes
		}
	}
	return ""
}

// convertible lists the pairs of different families that are known to work.
func convertible(held, stored valueFamily, orm schema.ORM, d dialect.Dialect, typeName string) bool {
	truthAsNumber := held == booleans && stored == numbers || held == numbers && stored == booleans
	if truthAsNumber {
		return typeName == "TINYINT" || orm != schema.Mapped && d != dialect.PostgreSQL
	}
	return held == rawBytes && stored == uuids
}

// withFittingType adds the fix that gives a field the usual Go type of a family.
func withFittingType(f finding.Finding, field *schema.Field, family valueFamily) finding.Finding {
	code := map[valueFamily]fix.Code{times: fix.Named("time", "Time"), booleans: {Text: "bool"}, rawBytes: {Text: "[]byte"}}[family]
	if _, pointer := types.Unalias(field.Type).(*types.Pointer); pointer || field.Optional && field.Model.ORM == schema.Mapped {
		code = code.Prefixed("*")
	}
	return f.WithFix("Change the Go type to "+code.Text, fix.SetType(field, code))
}
