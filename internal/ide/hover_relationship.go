package ide

import (
	"slices"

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
		h.item("The key is %s", namesOf(keyColumns(r), columnName))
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
	if r.MapKey != nil {
		h.item("The map's keys are each target's %s", code(r.MapKey.Name))
	}
	if r.Cascade.DeleteOrphan {
		h.item("A target is deleted with its owner, and when it is removed from it")
	} else if r.Cascade.Delete {
		h.item("A target is deleted with its owner")
	}
	if r.PassiveDeletes {
		h.item("Deleting the owner leaves the targets that are not loaded to the database")
	}
	if r.PostUpdate {
		h.item("The key is written by an UPDATE, after the INSERTs")
	}
}

// direction names a relationship's direction, and adds the words that GORM and Bun have for it.
func direction(field *schema.Field) string {
	r := field.Relationship
	name := query.Direction(r)
	if field.Model.ORM == schema.Mapped || r.Direction == schema.ManyToMany {
		return name
	}
	return name + " (" + relationshipKind(r) + ")"
}

func relationshipKind(r *schema.Relationship) string {
	switch {
	case r.Direction == schema.ManyToMany:
		return "many to many"
	case r.Direction == schema.ManyToOne:
		return "belongs to"
	case r.Collection:
		return "has many"
	}
	return "has one"
}

// keyColumns returns the columns that hold the key of a relationship with no link table.
func keyColumns(r *schema.Relationship) []*schema.Column {
	columns := make([]*schema.Column, len(r.Join.Pairs))
	for i, pair := range r.Join.Pairs {
		if columns[i] = pair.Right; r.Direction == schema.ManyToOne {
			columns[i] = pair.Left
		}
	}
	return columns
}

// relationshipSummary says in a few words how a relationship joins, or nothing if that is unknown.
func relationshipSummary(field *schema.Field) string {
	r := field.Relationship
	if r == nil || r.Direction == schema.Unresolved {
		return ""
	}
	switch keys := keyColumns(r); {
	case r.Secondary != nil:
		return relationshipKind(r) + ", through " + r.Secondary.QualifiedName()
	case len(keys) > 0 && !slices.Contains(keys, nil) && r.Direction != schema.ManyToMany:
		return relationshipKind(r) + ", by " + schema.ColumnNames(keys)
	}
	return relationshipKind(r)
}

func orderText(order schema.Order) string {
	if order.Descending {
		return order.Field.Name + " desc"
	}
	return order.Field.Name
}
