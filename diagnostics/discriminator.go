package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "discriminator",
	Severity: finding.Error,
	Title:    "A hierarchy's discriminator does not exist, is set twice, or is missing",
	Explanation: "The discriminator is the column or `expr` field whose value says which model a row belongs to. A hierarchy " +
		"has one, named by `polymorphic_on` on its root.\n\n" +
		"It is a warning where there is none, and a child shares its parent's table or has an identity: the child's " +
		"rows would be read back as the parent's.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Type;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:truck"'
	Axles   orm.Mapped[*int]
}`,
	After: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:truck"'
	Axles   orm.Mapped[*int]
}`,
})
