package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "hook-signature",
	Severity: finding.Warning,
	Title:    "A hook has the wrong signature",
	Explanation: "GORM calls `BeforeCreate`, `AfterFind` and the other hooks only if they are a " +
		"`func(*gorm.DB) error`. For any other method of those names it logs one warning and carries on.\n\n" +
		"Bun says nothing. A method with the name of one of its hooks is reported when it takes a query of Bun, and not as the hook does.",
	Before: `type Ticket struct {
	ID string 'gorm:"primaryKey"'
}

func (t *Ticket) BeforeCreate() error { return nil }`,
	After: `type Ticket struct {
	ID string 'gorm:"primaryKey"'
}

func (t *Ticket) BeforeCreate(*gorm.DB) error { return nil }`,
})
