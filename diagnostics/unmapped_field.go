package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "unmapped-field",
	Severity: finding.Warning,
	Title:    "A field looks mapped and is not",
	Explanation: `The field has no column, so its value is neither stored nor loaded, and nothing says so at run time.
No ORM can set an unexported field, whatever its tag says. In an orm model, an exported field needs
to be a ` + "`Mapped`" + ` or to have an ` + "`orm`" + ` tag; write ` + "`orm:\"-\"`" + ` on one that is left out on purpose.`,
	Before: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Name     string
}`,
	After: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Name     orm.Mapped[string]
}`,
})
