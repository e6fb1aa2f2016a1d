package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "unknown-field",
	Severity: finding.Error,
	Title:    "An option names a field or a column that does not exist",
	Explanation: `Options such as ` + "`fields`" + `, ` + "`order_by`" + `, ` + "`foreignKey`" + ` and ` + "`join`" + ` refer to fields and columns by name, and
the compiler does not check those names. Most often the field was renamed and the tag was not. The
fix offers the nearest name.`,
	Before: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Email    orm.Mapped[string]
	_        orm.Unique 'orm:"fields:Mail"'
}`,
	After: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Email    orm.Mapped[string]
	_        orm.Unique 'orm:"fields:Email"'
}`,
})
