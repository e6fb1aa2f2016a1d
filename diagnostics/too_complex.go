package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "too-complex",
	Severity: finding.Error,
	Title:    "A declaration refers to itself, or grows past what can be analysed",
	Explanation: `Structs that embed each other in a cycle, mixins that double at every level, and very deep nesting
have no finite or no useful table. ormls stops there, and shows what it had read until then. Break
the cycle, or flatten the embedding.`,
	Before: `type Audit struct {
	*Audit
	Author orm.Mapped[string]
}

type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Audit
}`,
	After: `type Audit struct {
	Author orm.Mapped[string]
}

type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Audit
}`,
})
