package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "relationship-join",
	Severity: finding.Error,
	Title:    "No foreign key links the two sides of a relationship, or several do",
	Explanation: `A relationship is joined over exactly one key. With none, add the field that holds it. With several,
name the one that is meant: ` + "`foreign_keys`" + ` in an orm model, ` + "`foreignKey`" + ` and ` + "`references`" + ` for GORM,
` + "`join`" + ` for Bun.

It is a warning where GORM or Bun does find a join, but not the one that was meant.`,
	Before: `type Team struct {
	orm.Base 'orm:"table:team"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
}

type Player struct {
	orm.Base 'orm:"table:player"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	TeamID   orm.Mapped[int]
	Team     orm.Mapped[*Team]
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
