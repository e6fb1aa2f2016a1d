package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "single-table-option",
	Severity: finding.Error,
	Title:    "A single-table child adds a primary key, a table option or a table constraint",
	Explanation: "A child with no `table` only appends columns to its parent's table. The key, the schema, the comment and the " +
		"table constraints belong to the model that declares the table. The column options `unique`, `index`, `check` " +
		"and `foreign_key` are allowed on the child's fields.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:truck"'
	Permit  orm.Mapped[*int]
	_       orm.Unique 'orm:"fields:Permit"'
}`,
	After: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle;polymorphic_on:Kind;polymorphic_identity:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Kind     orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"polymorphic_identity:truck"'
	Permit  orm.Mapped[*int] 'orm:"unique"'
}`,
})
