package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "missing-table",
	Severity: finding.Error,
	Title:    "A model names no table",
	Explanation: "No table name is derived from a struct's name. A model needs the `table` option, unless it maps `orm.From` " +
		"or shares its parent's table. A struct that only holds fields for others to embed is `abstract`.\n\n" +
		"In Bun, `m2m` must name the table of a junction model.",
	Before: `type Ticket struct {
	orm.Base
	ID orm.Mapped[int] 'orm:"primary_key"'
}`,
	After: `type Ticket struct {
	orm.Base 'orm:"table:ticket"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
}`,
})
