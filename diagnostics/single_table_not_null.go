package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "single-table-not-null",
	Severity: finding.Warning,
	Title:    "A single-table child adds a NOT NULL column with no default",
	Explanation: "The column is in the table that the whole hierarchy shares, and the other models' INSERTs leave it out, so " +
		"the database rejects them. Make the type optional or add a `server_default`. With `nullable`, the Go type " +
		"may stay as it is, since the child's own rows always have a value.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:truck"'
	Axles   orm.Mapped[int]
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
