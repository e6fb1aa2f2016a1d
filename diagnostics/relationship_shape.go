package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "relationship-shape",
	Severity: finding.Error,
	Title:    "A relationship's Go type does not fit its direction",
	Explanation: `The side that holds the key refers to one row, so its field cannot be a collection. Make it a pointer,
or move the key to the other table. With Bun, the kind that ` + "`rel`" + ` names must fit the field's type
in the same way.`,
	Before: `type Team struct {
	orm.Base 'orm:"table:team"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
}

type Player struct {
	orm.Base 'orm:"table:player"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	TeamID   orm.Mapped[int] 'orm:"foreign_key:team.id"'
	Teams    orm.Mapped[[]*Team]
}`,
	After: `type Team struct {
	orm.Base 'orm:"table:team"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
}

type Player struct {
	orm.Base 'orm:"table:player"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	TeamID   orm.Mapped[int] 'orm:"foreign_key:team.id"'
	Team     orm.Mapped[*Team]
}`,
})
