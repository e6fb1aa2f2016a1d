package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "surprising-name",
	Severity: finding.Hint,
	Title:    "Bun cuts a column's name inside an initialism",
	Explanation: "Bun starts a new word at a capital that a small letter follows, so `TagIDs` is stored in `tag_i_ds`. " +
		"That works with a table that Bun created, and fails with one that a migration calls `tag_ids`.",
	Before: `type Photo struct {
	ID     int64 'bun:",pk"'
	TagIDs []int64
}`,
	After: `type Photo struct {
	ID     int64   'bun:",pk"'
	TagIDs []int64 'bun:"tag_ids"'
}`,
})
