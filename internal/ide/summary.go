package ide

import (
	"fmt"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// roles say what each kind of struct is.
var roles = map[schema.Role]string{
	schema.RoleMixin:      "a mixin, whose fields are copied to the structs that embed it",
	schema.RoleValue:      "a struct with no table of its own",
	schema.RoleAbstract:   "abstract, so its fields are copied to the models that embed it",
	schema.RoleRegistry:   "a registry, which stands for one database",
	schema.RoleTemplate:   "a column template",
	schema.RoleSelectable: "a join or a subquery, which creates no table",
}

// Summary says on one line how a struct is stored.
func Summary(model *schema.Model) string {
	if role := roles[model.Role]; role != "" {
		return role
	}
	var text string
	switch {
	case model.AbstractConcrete:
		text = "the union of its children's tables"
	case model.Table != nil && model.Role == schema.RoleExtension:
		text = "more columns for table " + model.Table.QualifiedName()
	case model.Table != nil:
		text = "table " + model.Table.QualifiedName()
	case model.From != nil:
		text = "over " + selectableName(model.From)
	default:
		text = "no table"
	}
	if model.Parent != nil {
		text = fmt.Sprintf("%s, %s child of %s", text, model.Inheritance, model.Parent.Name())
	}
	return source.OneLine(text)
}

func selectableName(from *schema.Selectable) string {
	switch {
	case from.Table != nil:
		return "table " + from.Table.QualifiedName()
	case from.Model != nil:
		return from.Model.Name()
	case from.Subquery != nil:
		return "subquery " + from.Subquery.Name
	}
	return "a join"
}

// typeAndNullability spells a column as its model's dialect does, and marks a type that is not certain.
func typeAndNullability(s *engine.Snapshot, column *schema.Column, model *schema.Model) string {
	text, certain := sqlType(s, column, model)
	if !certain {
		text += "?"
	}
	return text + " " + nullability(column)
}

func sqlType(s *engine.Snapshot, column *schema.Column, model *schema.Model) (text string, certain bool) {
	if column.Type == nil {
		return "", false
	}
	return column.Type.SQL(dialectOf(s, model))
}

func dialectOf(s *engine.Snapshot, model *schema.Model) dialect.Dialect {
	return s.DialectOf(model, dialect.Unknown).Dialect
}

func nullability(column *schema.Column) string {
	if column.Nullable {
		return "NULL"
	}
	return "NOT NULL"
}
