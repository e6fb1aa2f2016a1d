package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "soft-delete",
	Severity: finding.Warning,
	Title:    "Soft delete is not set up as it seems",
	Explanation: "GORM marks rows instead of removing them only for a field of type `gorm.DeletedAt`, or of the " +
		"`soft_delete` plugin's type; a plain time called `DeletedAt` was enough in version 1 alone. Bun needs a time with the " +
		"`soft_delete` option.\n\nIn both, a row that is not deleted has no value in the column. `NOT NULL` rejects that row, " +
		"which is an error, and a default marks it as deleted.",
	Before: `type Memo struct {
	ID        uint
	DeletedAt *time.Time 'gorm:"index"'
}`,
	After: `type Memo struct {
	ID        uint
	DeletedAt gorm.DeletedAt 'gorm:"index"'
}`,
})
