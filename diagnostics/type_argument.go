package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "type-argument",
	Severity: finding.Error,
	Title:    "A marker of package orm is given the wrong kind of struct",
	Explanation: "The compiler takes any type between a marker's brackets. `orm.Table` needs a registry, and `orm.Extends` a " +
		"model with a table. `orm.From`, `orm.Select` and the sides of a join need a table, a model or a selectable; " +
		"a subquery is a struct of its own, with at least one `orm.Column`.",
	Before: `type Base struct{ orm.Base }

type Ticket struct {
	Base 'orm:"table:ticket"'
	ID   orm.Mapped[int] 'orm:"primary_key"'
}

type Labels struct {
	orm.Table[Ticket] 'orm:"table:label"'
	Text              orm.Column 'orm:"type:String(20)"'
}`,
	After: `type Base struct{ orm.Base }

type Ticket struct {
	Base 'orm:"table:ticket"'
	ID   orm.Mapped[int] 'orm:"primary_key"'
}

type Labels struct {
	orm.Table[Base] 'orm:"table:label"'
	Text            orm.Column 'orm:"type:String(20)"'
}`,
})
