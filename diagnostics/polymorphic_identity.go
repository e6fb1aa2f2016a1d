package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "polymorphic-identity",
	Severity: finding.Error,
	Title:    "An identity is used twice, does not fit the discriminator, or is missing",
	Explanation: "A model's `polymorphic_identity` is what its rows have in the discriminator. It must be unique in the " +
		"hierarchy, and a value that the column can hold: short enough, a label of the enum, or a number.\n\n" +
		"It is a warning where a child has none. A child that has no rows of its own says `polymorphic_abstract` " +
		"instead.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:vehicle"'
}`,
	After: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:truck"'
}`,
})
