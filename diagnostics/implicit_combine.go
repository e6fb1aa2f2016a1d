package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "implicit-combine",
	Severity: finding.Warning,
	Title:    "One field stands for two columns that no join equates",
	Explanation: "A child's field with the name of an inherited one hides it, so its value is written to both tables, and what " +
		"is read is the child's. That is right for the key that joins the two, and seldom meant otherwise. Rename the " +
		"field, or remove it to use the inherited one.\n\n" +
		"In a model over a join, a field whose name both sides have must say which it means, with " +
		"`column:table.name`.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
	Weight   orm.Mapped[int]
}

type Truck struct {
	Vehicle 'orm:"table:truck;polymorphic_identity:truck"'
	ID      orm.Mapped[int] 'orm:"primary_key;foreign_key:vehicle.id"'
	Weight  orm.Mapped[int]
}`,
	After: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
	Weight   orm.Mapped[int]
}

type Truck struct {
	Vehicle     'orm:"table:truck;polymorphic_identity:truck"'
	ID          orm.Mapped[int] 'orm:"primary_key;foreign_key:vehicle.id"'
	LadenWeight orm.Mapped[int]
}`,
})
