package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "option-as-name",
	Severity: finding.Warning,
	Title:    "Bun reads an option as a name",
	Explanation: "The first item of a `bun` tag is the name of the column or the table, unless it has a colon. " +
		"An option or a type in that place has no effect, and the column is called after it. Put a comma in front.\n\n" +
		"It is a hint when the name may be meant, as `type` may be. Bun logs a warning for such a name; `column:type` avoids that.",
	Before: `type Lantern struct {
	ID int64 'bun:"pk,autoincrement"'
}`,
	After: `type Lantern struct {
	ID int64 'bun:",pk,autoincrement"'
}`,
})
