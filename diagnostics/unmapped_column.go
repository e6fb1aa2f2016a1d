package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "unmapped-column",
	Severity: finding.Warning,
	Title:    "A model over orm.From leaves out a NOT NULL column with no default",
	Explanation: "Such a model maps only the columns that it has fields for, and its INSERT leaves the others out, which the " +
		"database rejects for this one. Add a field, or give the column a `server_default`. If the model is only ever " +
		"read, ignore the finding.",
	Before: `type Accounts struct {
	orm.Table[orm.Base] 'orm:"table:account"'
	ID                  orm.Column 'orm:"type:Integer;primary_key"'
	Login               orm.Column 'orm:"type:String(40);nullable:false"'
}

type Account struct {
	orm.Base
	_  orm.From[Accounts]
	ID orm.Mapped[int]
}`,
	After: `type Accounts struct {
	orm.Table[orm.Base] 'orm:"table:account"'
	ID                  orm.Column 'orm:"type:Integer;primary_key"'
	Login               orm.Column 'orm:"type:String(40);nullable:false"'
}

type Account struct {
	orm.Base
	_     orm.From[Accounts]
	ID    orm.Mapped[int]
	Login orm.Mapped[string]
}`,
})
