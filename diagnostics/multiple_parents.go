package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "multiple-parents",
	Severity: finding.Error,
	Title:    "A model embeds two models, or two registries",
	Explanation: "A row belongs to one hierarchy in one database. To reuse another model's fields, move them to a mixin that " +
		"both embed. To refer to another model's row, add a foreign key and a relationship.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Asset struct {
	orm.Base 'orm:"table:asset"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:truck"'
	Asset
}`,
	After: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Asset struct {
	orm.Base 'orm:"table:asset"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:truck"'
	AssetID orm.Mapped[*int] 'orm:"foreign_key:asset.id"'
	Asset   orm.Mapped[*Asset]
}`,
})
