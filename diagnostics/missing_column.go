package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "missing-column",
	Severity: finding.Warning,
	Title:    "An option needs a column that the field does not have",
	Explanation: "A relation and a field that is left out have no column. GORM still puts their `column`, `index` and " +
		"`unique` options in the DDL, and the database rejects it. So does Bun with `unique`. A table that is created in another way is not affected.",
	Before: `type Basket struct {
	ID    uint
	Total int 'gorm:"column:total;-"'
}`,
	After: `type Basket struct {
	ID    uint
	Total int 'gorm:"-"'
}`,
})
