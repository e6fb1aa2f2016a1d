package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "inherit-join",
	Severity: finding.Error,
	Title:    "A joined child has no foreign key to its parent's table, or several",
	Explanation: "A child with a table of its own is loaded by joining that table to its parent's, over the foreign key " +
		"between them. Usually the child's primary key is that key. With several, `inherit_condition` says which to " +
		"join on. A child that is not to be joined at all is `concrete`.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"table:truck;polymorphic_identity:truck"'
	ID      orm.Mapped[int] 'orm:"primary_key"'
}`,
	After: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"table:truck;polymorphic_identity:truck"'
	ID      orm.Mapped[int] 'orm:"primary_key;foreign_key:vehicle.id"'
}`,
})
