package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "table-name",
	Severity: finding.Warning,
	Title:    "TableName depends on its receiver",
	Explanation: "GORM calls `TableName` once, on a zero value, and keeps the answer. A name that is built from a field " +
		"is the same for every row. To spread rows over tables, choose the table in each query with `db.Table` or a scope.",
	Before: `type Reading struct {
	ID   uint 'gorm:"primaryKey"'
	Zone string
}

func (r Reading) TableName() string { return "readings_" + r.Zone }`,
	After: `type Reading struct {
	ID   uint 'gorm:"primaryKey"'
	Zone string
}

func (Reading) TableName() string { return "readings" }`,
})
