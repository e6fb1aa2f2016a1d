package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "auto-increment",
	Severity: finding.Warning,
	Title:    "A column is not numbered as it was meant to be",
	Explanation: "A database numbers only integers, and SQLite only one that is the whole primary key. GORM numbers an " +
		"integer key without being asked, also when an embedded struct makes it a part of a larger key. On SQLite that " +
		"column then becomes the whole key; `autoIncrement:false` prevents it.\n\nIt is an error where the table cannot be created.",
	Before: `type Voucher struct {
	Code string 'gorm:"primaryKey;autoIncrement"'
}`,
	After: `type Voucher struct {
	Code string 'gorm:"primaryKey"'
}`,
})
