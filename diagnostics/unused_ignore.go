package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "unused-ignore",
	Severity: finding.Warning,
	Title:    "An //ormls:ignore comment suppresses nothing",
	Explanation: `The finding that the comment was written for is gone, or the comment names a code that does not
exist, or none. Left in place, it would hide the next real finding there.

A code that is switched off is never reported as unused, and neither is one whose findings may
need a dialect when none is set.`,
	Before: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Name     orm.Mapped[string] //ormls:ignore unmapped-field kept in memory
}`,
	After: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Name     orm.Mapped[string]
}`,
})
