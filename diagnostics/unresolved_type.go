package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "unresolved-type",
	Severity: finding.Hint,
	Title:    "A field's type cannot be resolved",
	Explanation: `The type is not declared, or its package could not be loaded; the message gives the cause. No finding
rests on such a field, and the preview marks its column instead of guessing. For a missing module,
run ` + "`go mod download`" + `; for a file behind a build tag, set ` + "`build_tags`" + ` in ` + "`.ormls.yaml`" + `.`,
	Before: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Balance  orm.Mapped[Cents]
}`,
	After: `type Cents int64

type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Balance  orm.Mapped[Cents]
}`,
})
