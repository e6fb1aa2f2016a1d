package bun

import (
	"go/types"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// prototypeOf returns the column of a field, without its name and its table.
func prototypeOf(d *fieldDecl) *schema.Column {
	c := &schema.Column{
		Default: d.tag.ValueOf("default"), DefaultSpan: d.tag.Span("default"),
		PrimaryKey:    d.primaryKey || d.sqlType.says("primary key"),
		AutoIncrement: d.autoIncrement || d.numberedByType(),
		TypeReason:    schema.Reason{Text: "Bun derives it from the Go type"},
		NullReason:    schema.Reason{Text: "Bun leaves a column nullable unless it is tagged notnull"},
	}
	if d.sqlType != nil {
		c.Type = d.sqlType
	}
	if d.identity {
		c.Identity = &schema.Identity{Span: d.tag.Span("identity")}
	}
	c.Nullable = !d.notNull && !c.PrimaryKey && !d.sqlType.says("not null") && !d.sqlType.says("serial")
	if option := d.firstOf("type", "composite", "hstore", "array"); option != nil {
		c.TypeReason = reasonOf(option)
	}
	if option := d.firstOf("pk", "notnull", "autoincrement", "type"); option != nil && !c.Nullable {
		c.NullReason = reasonOf(option)
	}
	return c
}

func reasonOf(option *tag.Option) schema.Reason {
	return schema.Reason{Text: "the tag has the option " + option.Spec.Name, Span: option.Span}
}

// numberedByType reports whether the type option itself makes the database number the column.
func (d *fieldDecl) numberedByType() bool {
	return d.sqlType.says("serial") || d.sqlType.says("auto_increment") || d.sqlType.says("autoincrement") || d.sqlType.says("identity")
}

// definition returns the type as CREATE TABLE has it, SERIAL and any clauses of the type option
// included. It is empty when Bun writes no type, and not known when the Go type is not.
func (d *fieldDecl) definition(in dialect.Dialect) (text string, known bool) {
	if d.sqlType == nil {
		return "", false
	}
	return d.sqlType.definition(in), !d.sqlType.guessed
}

var valueKinds = map[typeKind]schema.ValueKind{
	boolKind: schema.BoolValue, integerKind: schema.IntegerValue, floatKind: schema.FloatValue, stringKind: schema.StringValue,
	timeKind: schema.TimeValue, bytesKind: schema.BytesValue, arrayKind: schema.BytesValue,
}

// describeValue says what Bun does with the field's value. A frozen table gets no rows from it.
func (d *fieldDecl) describeValue(c *schema.Column, frozen bool) {
	c.Holds = valueKinds[d.holds.kind]
	_, plain := d.holds.goType.(*types.Basic)
	c.DefaultReplacesZero = c.Default != "" && !frozen && !d.holds.isPointer && !d.primaryKey && !d.autoIncrement &&
		(d.holds.kind == boolKind || plain && !d.nullZero)
	switch {
	case !d.has("soft_delete") || holdsNoTime(d.holds):
	case d.holds.isPointer || d.nullZero:
		c.SoftDelete = schema.NullUntilDeleted
	default:
		c.SoftDelete = schema.ZeroUntilDeleted
	}
}
