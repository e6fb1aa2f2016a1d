package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

const junctionExample = `type Film struct {
	ID      int64  'bun:",pk"'
	Sequels []Film 'bun:"m2m:sequels,join:Film=Next"'
}

type Sequel struct {
	FilmID int64 'bun:",pk"'
	Film   *Film 'bun:"rel:belongs-to"'
	NextID int64 'bun:",pk"'
	Next   *Film 'bun:"rel:belongs-to"'
}

`

var _ = define(rulebook.Rule{
	Code:     "unregistered-junction",
	Severity: finding.Error,
	Title:    "Bun meets an m2m relation before its junction",
	Explanation: "Bun finds the junction of an `m2m` relation by its table's name among the models that it has seen, and " +
		"panics if it is not one of them. Register junctions first.\n\n" +
		"It is a warning when a call registers or creates the model and none names the junction, which a query could still bring in.",
	Before: junctionExample + `func register(db *bun.DB) {
	db.RegisterModel((*Film)(nil), (*Sequel)(nil))
}`,
	After: junctionExample + `func register(db *bun.DB) {
	db.RegisterModel((*Sequel)(nil), (*Film)(nil))
}`,
})
