package ide

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

func (h *hover) columns(columns []*schema.Column, model *schema.Model) {
	lines := namesOf(columns, func(column *schema.Column) string { return h.definition(column, model) })
	h.sql(strings.Join(lines, "\n"))
}

// definition returns a column's name, type and nullability.
func (h *hover) definition(column *schema.Column, model *schema.Model) string {
	return source.OneLine(columnName(column) + " " + typeAndNullability(h.snapshot, column, model))
}

func (h *hover) column(field *schema.Field) {
	if len(field.Columns) == 0 {
		h.noColumn(field)
		return
	}
	column := field.Columns[0]
	h.columns(field.Columns[:1], field.Model)
	switch text, certain := sqlType(h.snapshot, column, field.Model); {
	case column.Type == nil:
		h.reason("The type is unknown", column.TypeReason, field)
	case !certain:
		h.reason(h.code(text)+", which is not certain,", column.TypeReason, field)
	default:
		h.reason(h.code(text), column.TypeReason, field)
	}
	h.reason(h.code(nullability(column)), column.NullReason, field)
	h.labels(column, field.Model)
	h.values(column)
	if column.Table != nil {
		h.constraints(column)
	}
	if len(field.Columns) > 1 {
		h.item("Equal to %s", namesOf(field.Columns[1:], columnName))
	}
	others := slices.DeleteFunc(append([]*schema.Field{column.Field}, column.Rivals...), func(f *schema.Field) bool { return f == nil || f == field })
	switch {
	case len(others) == 0:
	case field.Model.From != nil:
		h.item("Declared by %s", namesOf(others, fieldName))
	default:
		h.item("Also declared by %s", namesOf(others, fieldName))
	}
}

func (h *hover) noColumn(field *schema.Field) {
	var columns []*schema.Column
	for _, child := range field.Model.Children {
		if own := child.Field(field.Name); field.Model.AbstractConcrete && own != nil && len(own.Columns) > 0 {
			columns = append(columns, own.Columns[0])
		}
	}
	if len(columns) == 0 {
		h.paragraph("No table has a column for %s.", code(field.Name))
		return
	}
	h.paragraph("Each concrete child has its own column for %s:", code(field.Name))
	h.columns(columns, field.Model)
}

func (h *hover) labels(column *schema.Column, model *schema.Model) {
	if variants, ok := column.Type.(*sqltype.Column); ok {
		if t := variants.In(dialectOf(h.snapshot, model)); t != nil && t.Enum != nil && len(t.Enum.Labels) > 0 {
			h.item("One of %s", names(t.Enum.Labels))
		}
	}
}

func (h *hover) reason(property string, why schema.Reason, field *schema.Field) {
	if why.Text == "" {
		h.item("%s", strings.TrimSuffix(property, ","))
		return
	}
	h.item("%s because %s%s", property, prose(why.Text), h.elsewhere(why.Span, field))
}

// values says where a column's values come from, if not from the program.
func (h *hover) values(column *schema.Column) {
	switch {
	case column.Computed != nil:
		h.item("Computed as %s", code(column.Computed.SQL))
	case column.AutoIncrement || column.Identity != nil:
		h.item("Numbered by the database")
	case column.System:
		h.item("A system column, which the DDL leaves out")
	}
	if column.Default != "" {
		h.item("Defaults to %s", code(column.Default))
	}
	if column.Comment != "" {
		h.item("Comment: %s", code(column.Comment))
	}
}

func (h *hover) constraints(column *schema.Column) {
	table := column.Table
	// with names the other columns of a key.
	with := func(columns []*schema.Column) string {
		others := slices.DeleteFunc(slices.Clone(columns), func(c *schema.Column) bool { return c == column || c == nil })
		if len(others) == 0 {
			return ""
		}
		return ", with " + h.names(namesOf(others, func(c *schema.Column) string { return c.Name }))
	}
	if key := table.PrimaryKey; key != nil && slices.Contains(key.Columns, column) {
		h.item("Primary key%s", with(key.Columns))
	}
	for _, key := range table.Uniques {
		if slices.Contains(key.Columns, column) {
			h.item("Unique%s", with(key.Columns))
		}
	}
	for _, key := range table.ForeignKeys {
		if i := slices.Index(key.Columns, column); i >= 0 && i < len(key.TargetColumnNames) {
			target := schema.Table{Schema: key.TargetSchema, Name: key.TargetName}
			h.item("Refers to %s%s%s", code(target.QualifiedName()+"."+key.TargetColumnNames[i]), with(key.Columns), h.actions(key))
			if key.InitiallyDeferred {
				h.item("That key is checked at the commit")
			}
		}
	}
	if column.FetchedOnInsert {
		h.item("A trigger may set it, so a session reads it back after an INSERT")
	}
	if column.FetchedOnUpdate {
		h.item("A trigger may change it, so a session reads it back after an UPDATE")
	}
	for _, index := range table.Indexes {
		var columns []*schema.Column
		for _, part := range index.Parts {
			columns = append(columns, part.Column)
		}
		switch {
		case !slices.Contains(columns, column):
		case index.Unique:
			h.item("In the unique index %s%s", code(index.Name), with(columns))
		default:
			h.item("In the index %s%s", code(index.Name), with(columns))
		}
	}
	for _, check := range table.Checks {
		if check.Column == column {
			h.item("Checked by %s", code(check.SQL))
		}
	}
}

func (h *hover) actions(key *schema.ForeignKey) string {
	var text string
	if key.OnDelete != "" {
		text += ", " + h.code("ON DELETE "+key.OnDelete)
	}
	if key.OnUpdate != "" {
		text += ", " + h.code("ON UPDATE "+key.OnUpdate)
	}
	return text
}

func columnName(column *schema.Column) string {
	switch {
	case column == nil:
		return "?"
	case column.Table == nil:
		return column.Name
	}
	return column.Table.QualifiedName() + "." + column.Name
}

func fieldName(field *schema.Field) string { return field.Model.Name() + "." + field.Name }
