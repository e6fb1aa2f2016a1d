package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "unsupported-version",
	Severity: finding.Hint,
	Title:    "The models are for GORM version 1",
	Explanation: "`github.com/jinzhu/gorm` shares the `gorm` tag with `gorm.io/gorm`, but has other options, relations and " +
		"DDL. Its models get this hint, once in each package, and neither findings nor previews.",
	Before: `// In a module that requires github.com/jinzhu/gorm.
type Locker struct {
	Label string 'gorm:"primary_key;unique_index"'
}`,
	After: `// In a module that requires gorm.io/gorm.
type Locker struct {
	Label string 'gorm:"primaryKey;uniqueIndex"'
}`,
})
