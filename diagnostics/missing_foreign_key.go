package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "missing-foreign-key",
	Severity: finding.Warning,
	Title:    "A Bun relation has an action and no foreign key",
	Explanation: "`on_delete` and `on_update` are part of a foreign key, and Bun writes one only when the query that creates " +
		"the table calls `WithForeignKeys`. Even then it writes none from a column of the primary key, unless the model is " +
		"the junction of an `m2m` relation.",
	Before: `type Stall struct {
	ID       int64 'bun:",pk"'
	ParentID *int64
	Parent   *Stall 'bun:"rel:belongs-to,on_delete:CASCADE"'
}

func create(db *bun.DB) *bun.CreateTableQuery {
	return db.NewCreateTable().Model((*Stall)(nil))
}`,
	After: `type Stall struct {
	ID       int64 'bun:",pk"'
	ParentID *int64
	Parent   *Stall 'bun:"rel:belongs-to,on_delete:CASCADE"'
}

func create(db *bun.DB) *bun.CreateTableQuery {
	return db.NewCreateTable().Model((*Stall)(nil)).WithForeignKeys()
}`,
})
