package ide

import (
	"cmp"

	"github.com/ormls/ormls/internal/schema"
)

func (h *hover) field(field *schema.Field) {
	switch role := field.Model.Role; {
	case role == schema.RoleTemplate || role == schema.RoleRegistry && field.Kind == schema.DirectiveField:
		h.decisions(field)
	case field.Kind == schema.EmbeddedField:
		h.embedding(field)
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
	if field.Default != nil {
		h.item("If it was never set, a session inserts %s", code(field.Default.Text))
	}
	if field.OnUpdate != nil {
		h.item("A session that updates the row sets it to %s", code(field.OnUpdate.Text))
	}
	for _, validator := range field.Model.Validators {
		if validator.Field == field {
			h.item("A flush passes each new value through %s", code(validator.Method.Name()))
		}
	}
	if field.Deferred {
		h.item("Deferred: the model's SELECT leaves it out")
	}
}

// embedding explains the field that embeds a parent, a registry or a mixin.
func (h *hover) embedding(field *schema.Field) {
	var columns []*schema.Column
	for _, inner := range field.Model.Fields {
		for via := inner.Via; via != nil && inner.Kind == schema.ColumnField; via = via.Via {
			if via == field && len(inner.Columns) > 0 {
				columns = append(columns, inner.Columns[0])
			}
		}
	}
	switch embedded := embeddedModel(h.snapshot, field); {
	case len(columns) > 0:
		h.paragraph("%s brings these columns to %s:", code(field.Name), code(field.Model.Name()))
		h.columns(columns, field.Model)
	case embedded != nil:
		h.model(embedded)
	case field.Tag == field.Model.Tag: // a marker, which stands for the model that it is in
		h.model(field.Model)
	}
}

// decisions lists the columns that a template or an entry of a type map has a say in.
func (h *hover) decisions(field *schema.Field) {
	var columns []*schema.Column
	for _, table := range h.snapshot.Schema.Tables {
		for _, column := range table.Columns {
			if here := field.Syntax.Span; here.Contains(column.TypeReason.Span) || here.Contains(column.NullReason.Span) {
				columns = append(columns, column)
			}
		}
	}
	if len(columns) > 0 {
		h.paragraph("Applies to %s", namesOf(columns, columnName))
	}
}

// copiedField explains a field of a mixin by what it became in the models that embed it.
func (h *hover) copiedField(field *schema.Field) {
	copies := copiesOf(h.snapshot, field.Model)[field.Syntax]
	if len(copies) == 0 {
		if field.Tag.Present {
			h.noColumn(field)
		}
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
