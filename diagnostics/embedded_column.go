package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "embedded-column",
	Severity: finding.Error,
	Title:    "A model embeds orm.Mapped or a column template",
	Explanation: "Go promotes the methods of an embedded field, so the whole model would scan, encode and marshal as that one " +
		"value. Give the field a name.",
	Before: `type Serial struct {
	orm.Mapped[int] 'orm:"primary_key"'
}

type Ticket struct {
	orm.Base 'orm:"table:ticket"'
	Serial
}`,
	After: `type Serial struct {
	orm.Mapped[int] 'orm:"primary_key"'
}

type Ticket struct {
	orm.Base 'orm:"table:ticket"'
	ID       Serial
}`,
})
