package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "concrete-column",
	Severity: finding.Warning,
	Title:    "A concrete child does not declare a column of its parent",
	Explanation: "A concrete model's table has only the columns that the model declares. Go still promotes the parent's " +
		"fields, so the program can set them, and the values are lost. Declare each again, or share them through a " +
		"mixin that both embed. To do without one, shadow it with a field tagged `orm:\"-\"`.",
	Before: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Plate    orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"table:truck;concrete"'
	ID      orm.Mapped[int] 'orm:"primary_key"'
}`,
	After: `type Vehicle struct {
	orm.Base 'orm:"table:vehicle"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Plate    orm.Mapped[string]
}

type Truck struct {
	Vehicle 'orm:"table:truck;concrete"'
	ID      orm.Mapped[int] 'orm:"primary_key"'
	Plate   orm.Mapped[string]
}`,
})
