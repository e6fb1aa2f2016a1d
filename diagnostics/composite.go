package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "composite",
	Severity: finding.Error,
	Title:    "A composite's members and its fields differ in number or type",
	Explanation: "`composite:A,B` stores the first exported member of the struct in field A, the second in B, and so on, so " +
		"the list needs one column field of the same Go type for each member. A bare `composite` needs no list: it " +
		"makes a column for each member.",
	Before: `type Span struct{ Low, High int }

type Gauge struct {
	orm.Base 'orm:"table:gauge"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Min      orm.Mapped[int]
	Max      orm.Mapped[int]
	Range    orm.Mapped[Span] 'orm:"composite:Min"'
}`,
	After: `type Span struct{ Low, High int }

type Gauge struct {
	orm.Base 'orm:"table:gauge"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Min      orm.Mapped[int]
	Max      orm.Mapped[int]
	Range    orm.Mapped[Span] 'orm:"composite:Min,Max"'
}`,
})
