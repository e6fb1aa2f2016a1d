package ide

import (
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/schema"
)

var loading = map[string]string{
	"joined":   "Loaded in the model's own SELECT, by a join",
	"selectin": "Loaded for many rows at once, by a second SELECT",
	"noload":   "Never loaded",
}

func (h *hover) relationship(field *schema.Field) {
	r := field.Relationship
	if r == nil || r.Target == nil {
		h.paragraph("%s is a relationship whose target is unknown.", code(field.Name))
		return
	}
	if r.Direction == schema.Unresolved {
		h.paragraph("%s is a relationship to %s whose join could not be worked out.", code(field.Name), code(r.Target.Name()))
		return
	}
	h.paragraph("%s: %s relationship from %s to %s", code(field.Name), direction(field), code(field.Model.Name()), code(r.Target.Name()))
	if join := query.JoinText(field, dialectOf(h.snapshot, field.Model)); join != "" {
		h.sql("FROM " + join)
	}
	switch {
	case r.Secondary != nil:
		h.item("The keys are in the table %s", code(r.Secondary.QualifiedName()))
	case len(r.Join.Pairs) > 0:
		h.item("The key is %s", namesOf(r.Join.Pairs, func(p schema.Pair) string {
			if r.Direction == schema.ManyToOne {
				return columnName(p.Left)
			}
			return columnName(p.Right)
		}))
	}
	if r.TypeColumn != nil {
		h.item("Polymorphic: its rows have %s in %s", code(r.TypeValue), code(columnName(r.TypeColumn)))
	}
	if r.Back != nil {
		h.item("The other side is %s", code(fieldName(r.Back)))
	}
	if len(r.OrderBy) > 0 {
		h.item("Ordered by %s", namesOf(r.OrderBy, orderText))
	}
	if text := loading[r.Lazy]; text != "" {
		h.item("%s", text)
	}
	if r.ViewOnly {
		h.item("Only read, never written")
	}
}

// direction names a relationship's direction, and adds the words that GORM and Bun have for it.
func direction(field *schema.Field) string {
	r := field.Relationship
	name := query.Direction(r)
	switch {
	case field.Model.ORM == schema.Mapped || r.Direction == schema.ManyToMany:
		return name
	case r.Direction == schema.ManyToOne:
		return name + " (belongs to)"
	case r.Collection:
		return name + " (has many)"
	}
	return name + " (has one)"
}

func orderText(order schema.Order) string {
	if order.Descending {
		return order.Field.Name + " desc"
	}
	return order.Field.Name
}
