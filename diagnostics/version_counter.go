package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "version-counter",
	Severity: finding.Error,
	Title:    "A version counter is nullable, or is generated and not an integer",
	Explanation: "Every UPDATE and DELETE compares the counter with the value that was read, and NULL equals nothing. The " +
		"counter is also increased by one, so it must be an integer, unless `version_id_generator:false` leaves the " +
		"new value to the program or the database.",
	Before: `type Draft struct {
	orm.Base 'orm:"table:draft;version_id_col:Revision"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Revision orm.Mapped[*int]
}`,
	After: `type Draft struct {
	orm.Base 'orm:"table:draft;version_id_col:Revision"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Revision orm.Mapped[int]
}`,
})
