package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "missing-extend",
	Severity: finding.Warning,
	Title:    "A struct embeds a Bun model without taking its table",
	Explanation: "Embedding a model copies its fields but not its table's name, so Bun derives another from the outer struct " +
		"and queries a table that does not exist. The option `extend` takes the name too.\n\n" +
		"A struct that names a table of its own, that a call creates, or that has no `bun` tag is left alone.",
	Before: `type Cabin struct {
	bun.BaseModel 'bun:"table:cabins"'
	ID            int64 'bun:",pk"'
}

type BookedCabin struct {
	Cabin
	Nights int 'bun:",scanonly"'
}`,
	After: `type Cabin struct {
	bun.BaseModel 'bun:"table:cabins"'
	ID            int64 'bun:",pk"'
}

type BookedCabin struct {
	Cabin  'bun:",extend"'
	Nights int 'bun:",scanonly"'
}`,
})
