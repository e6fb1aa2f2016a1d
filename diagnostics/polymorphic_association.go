package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "polymorphic-association",
	Severity: finding.Error,
	Title:    "A polymorphic association lacks a field, or cannot tell its owners apart",
	Explanation: "With GORM's `polymorphic:Holder`, the other struct needs the fields `HolderID` and `HolderType`, and the owner a " +
		"single key. The type field must be able to hold the owner's table name or its `polymorphicValue`. In Bun only " +
		"`has-many` can be polymorphic, and `join:type=…` names the type column.\n\nIt is a warning " +
		"when two relations store the same value, so that each loads the other's rows, or when owners have keys of different types.",
	Before: `type Album struct {
	ID    uint
	Cover Picture 'gorm:"polymorphic:Holder"'
}

type Picture struct {
	ID       uint
	HolderID uint
}`,
	After: `type Album struct {
	ID    uint
	Cover Picture 'gorm:"polymorphic:Holder"'
}

type Picture struct {
	ID         uint
	HolderID   uint
	HolderType string
}`,
})
