package query

import (
	"cmp"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// lineage returns the models that store a part of a model's rows, from the top down to itself.
func lineage(model *schema.Model) []*schema.Model {
	models := []*schema.Model{model}
	for model.Parent != nil && model.Inheritance != schema.ConcreteTable && !model.Parent.AbstractConcrete {
		model = model.Parent
		models = append(models, model)
	}
	slices.Reverse(models)
	return models
}

// descendants returns the models below one, each before its children. With concrete false, it leaves
// out the concrete ones and whatever is below them.
func descendants(model *schema.Model, concrete bool) []*schema.Model {
	var found []*schema.Model
	var visit func(*schema.Model)
	visit = func(parent *schema.Model) {
		for _, child := range parent.Children {
			if concrete || child.Inheritance != schema.ConcreteTable {
				found = append(found, child)
				visit(child)
			}
		}
	}
	visit(model)
	return found
}

func isA(model, ancestor *schema.Model) bool {
	for model != nil && model != ancestor {
		model = model.Parent
	}
	return model != nil
}

// fieldsOf returns what a model declares, and then what its extensions add.
func fieldsOf(model *schema.Model) []*schema.Field {
	fields := slices.Clip(model.Fields)
	for _, extension := range model.Extensions {
		fields = append(fields, extension.Fields...)
	}
	return fields
}

// ownerOf returns the model whose rows have a field.
func ownerOf(field *schema.Field) *schema.Model { return cmp.Or(field.Model.Extends, field.Model) }

func selectorOf(field *schema.Field) string {
	if field.Model.Extends != nil {
		return "(" + field.Model.Name() + ")." + field.Name
	}
	return field.Name
}

// shadowed reports whether a model has replaced a field of its ancestor's.
func shadowed(field *schema.Field, in *schema.Model) bool {
	nearest := in.Field(field.Name)
	return nearest != nil && nearest != field && field.Model.Extends == nil
}

// relationships returns those that some models declare for one of them.
func relationships(model *schema.Model, declarers []*schema.Model) []*schema.Field {
	var fields []*schema.Field
	for _, declarer := range declarers {
		for _, field := range fieldsOf(declarer) {
			if field.Kind == schema.RelationshipField && field.Relationship != nil && !shadowed(field, model) {
				fields = append(fields, field)
			}
		}
	}
	return fields
}

// An attribute is one value that a model maps: a column or an expression.
type attribute struct {
	selector string
	field    *schema.Field
	column   *schema.Column // nil for an expression
}

// attributes returns what some models declare, in order, each column once.
func attributes(models []*schema.Model) []attribute {
	var found []attribute
	seen := map[*schema.Column]bool{}
	for _, model := range models {
		fields, direct := fieldsOf(model), map[*schema.Column]bool{}
		for _, field := range fields {
			for _, column := range field.Columns {
				direct[column] = direct[column] || field.Kind == schema.ColumnField
			}
		}
		for _, field := range fields {
			if field.Kind == schema.ExpressionField && field.Expression != "" {
				found = append(found, attribute{selectorOf(field), field, nil})
			}
			for i, column := range field.Columns {
				switch {
				case column == nil || seen[column]:
				case field.Kind == schema.ColumnField:
					seen[column], found = true, append(found, attribute{selectorOf(field), field, column})
				case field.Kind == schema.CompositeField && !direct[column]:
					seen[column], found = true, append(found, attribute{selectorOf(field) + "." + member(field, i), field, column})
				}
			}
		}
	}
	return found
}

// member returns the name of the member of a composite that its nth column holds.
func member(composite *schema.Field, n int) string {
	if len(composite.Members) == len(composite.Columns) {
		return composite.Members[n].Name()
	}
	return composite.Columns[n].Name
}

// underlying returns the underlying type of t, or of what it points to.
func underlying(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if t == nil {
		return nil
	}
	return t.Underlying()
}

// deferred reports whether a SELECT leaves a value out. No row can be told without its key and its
// discriminator, so those always come.
func (a attribute) deferred() bool {
	model := ownerOf(a.field)
	return a.field.Deferred && a.field != model.Discriminator &&
		(a.column == nil || !a.column.PrimaryKey && !slices.Contains(model.PrimaryKey, a.column))
}

// selectors returns the field that holds the value of each column of a model. The key of a joined
// child's table is a copy of its parent's, whatever its own field is called.
func selectors(model *schema.Model) map[*schema.Column]string {
	models := lineage(model)
	byColumn := map[*schema.Column]string{}
	for _, a := range attributes(models) {
		if a.column != nil {
			byColumn[a.column] = a.selector
		}
	}
	for _, m := range models {
		for _, pair := range m.InheritJoin.Pairs {
			if selector, ok := byColumn[pair.Left]; ok {
				byColumn[pair.Right] = selector
			}
		}
	}
	return byColumn
}

// identity returns a model's polymorphic identity as a literal of a discriminator's type.
func identity(model *schema.Model, discriminator *schema.Field, d dialect.Dialect) string {
	text := model.Identity
	switch discriminatorFamily(discriminator, d) {
	case sqltype.Integer, sqltype.Decimal, sqltype.Float:
		if _, err := strconv.ParseFloat(text, 64); err == nil && strings.Trim(text, "+-.0123456789") == "" {
			return text
		}
	case sqltype.Boolean:
		if value, err := strconv.ParseBool(text); err == nil {
			return d.Bool(value)
		}
	}
	return d.Literal(text)
}

func discriminatorFamily(field *schema.Field, d dialect.Dialect) sqltype.Family {
	if field == nil {
		return sqltype.Text
	}
	if len(field.Columns) > 0 {
		if t := sqltype.Of(field.Columns[0].Type, d); t != nil {
			return t.Family()
		}
	}
	switch basic, ok := underlying(field.Type).(*types.Basic); {
	case ok && basic.Info()&types.IsNumeric != 0:
		return sqltype.Integer
	case ok && basic.Info()&types.IsBoolean != 0:
		return sqltype.Boolean
	}
	return sqltype.Text
}
