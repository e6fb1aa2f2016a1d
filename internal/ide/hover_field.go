package ide

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

func (h *hover) field(field *schema.Field) {
	switch embedded := embeddedModel(h.snapshot, field); {
	case field.Kind == schema.EmbeddedField:
		h.embedding(field, embedded)
	case !stored(field.Model):
		h.copiedField(field)
	default:
		h.storedField(field)
	}
}

func (h *hover) storedField(field *schema.Field) {
	switch field.Kind {
	case schema.ColumnField:
		h.column(field)
	case schema.RelationshipField:
		h.relationship(field)
	case schema.ExpressionField:
		h.paragraph("%s is a read-only expression in the SELECT, and has no column.", code(field.Name))
		h.sql(field.Expression)
	case schema.SynonymField:
		if field.Synonym != nil {
			h.paragraph("%s is another name for %s, and has no column of its own.", code(field.Name), code(field.Synonym.Name))
			h.columns(field.Synonym.Columns, field.Model)
		}
	case schema.CompositeField:
		h.paragraph("%s is a composite: each of its members is a column.", code(field.Name))
		h.columns(field.Columns, field.Model)
	case schema.IgnoredField:
		h.paragraph("%s is not mapped, and has no column.", code(field.Name))
	}
	if field.Deferred {
		h.item("Deferred: the model's SELECT leaves it out")
	}
}

// embedding explains the field that embeds a parent, a registry or a mixin.
func (h *hover) embedding(field *schema.Field, embedded *schema.Model) {
	var columns []*schema.Column
	for _, inner := range field.Model.Fields {
		for via := inner.Via; via != nil && inner.Kind == schema.ColumnField; via = via.Via {
			if via == field && len(inner.Columns) > 0 {
				columns = append(columns, inner.Columns[0])
			}
		}
	}
	switch {
	case len(columns) > 0:
		h.paragraph("%s brings these columns to %s:", code(field.Name), code(field.Model.Name()))
		h.columns(columns, field.Model)
	case embedded != nil:
		h.model(embedded)
	case field.Tag == field.Model.Tag: // a marker, which stands for the model that it is in
		h.model(field.Model)
	}
}

// copiedField explains a field of a mixin by what it became in the models that embed it.
func (h *hover) copiedField(field *schema.Field) {
	copies := copiesOf(h.snapshot, field.Model)[field.Syntax]
	if len(copies) == 0 {
		return
	}
	h.storedField(copies[0])
	if len(copies) == 1 {
		return
	}
	first := hint(h.snapshot, copies[0])
	var same, different names
	for _, other := range copies[1:] {
		if text := hint(h.snapshot, other); text == first {
			same = append(same, other.Model.Name())
		} else {
			different = append(different, other.Model.Name()+": "+cmp.Or(text, "no column"))
		}
	}
	if len(same) > 0 {
		h.item("Likewise in %s", same)
	}
	if len(different) > 0 {
		h.item("Different in %s", different)
	}
}

func (h *hover) columns(columns []*schema.Column, model *schema.Model) {
	lines := namesOf(columns, func(column *schema.Column) string { return h.definition(column, model) })
	h.sql(strings.Join(lines, "\n"))
}

// definition returns a column's name, type and nullability.
func (h *hover) definition(column *schema.Column, model *schema.Model) string {
	return oneLine(columnName(column) + " " + typeAndNullability(h.snapshot, column, model))
}

func (h *hover) column(field *schema.Field) {
	if len(field.Columns) == 0 {
		h.paragraph("No table has a column for %s.", code(field.Name))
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
	h.values(column)
	if column.Table != nil {
		h.constraints(column)
	}
	if len(field.Columns) > 1 {
		h.item("Equal to %s", namesOf(field.Columns[1:], columnName))
	}
	others := slices.DeleteFunc(append([]*schema.Field{column.Field}, column.Rivals...), func(f *schema.Field) bool { return f == nil || f == field })
	if len(others) > 0 {
		h.item("Also declared by %s", namesOf(others, fieldName))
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
		}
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
