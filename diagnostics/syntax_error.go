package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "syntax-error",
	Severity: finding.Error,
	Title:    "A model's declaration does not parse",
	Explanation: `ormls reads the fields that it can and serves the other models as usual, but the table may lack
columns, so the rules that need a whole table keep quiet about it until the error is mended.`,
	Before: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Name     orm.Mapped[string
}`,
	After: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Name     orm.Mapped[string]
}`,
})
