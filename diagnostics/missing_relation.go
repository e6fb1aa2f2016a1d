package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "missing-relation",
	Severity: finding.Warning,
	Title:    "A field holds a Bun model and is no relation",
	Explanation: "Bun guesses no relations. A field without `rel` or `m2m` is a column that holds the other model as JSON, " +
		"and `Relation` does not find it. If a copy is meant, say so with a `type`.",
	Before: `type Choir struct {
	ID      int64 'bun:",pk"'
	Singers []Singer
}

type Singer struct {
	ID      int64 'bun:",pk"'
	ChoirID int64
}`,
	After: `type Choir struct {
	ID      int64    'bun:",pk"'
	Singers []Singer 'bun:"rel:has-many"'
}

type Singer struct {
	ID      int64 'bun:",pk"'
	ChoirID int64
}`,
})
