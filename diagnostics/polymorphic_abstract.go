package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "polymorphic-abstract",
	Severity: finding.Error,
	Title:    "polymorphic_abstract is set with no discriminator, or together with an identity",
	Explanation: "A `polymorphic_abstract` model has no rows of its own. Selecting it gives the rows whose discriminator is " +
		"the identity of one of its descendants, so the hierarchy needs a discriminator, and the model itself no " +
		"identity.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Lorry struct {
	Vehicle 'orm:"polymorphic_abstract;polymorphic_identity:lorry"'
}

type Truck struct {
	Lorry 'orm:"polymorphic_identity:truck"'
}`,
	After: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Lorry struct {
	Vehicle 'orm:"polymorphic_abstract"'
}

type Truck struct {
	Lorry 'orm:"polymorphic_identity:truck"'
}`,
})
