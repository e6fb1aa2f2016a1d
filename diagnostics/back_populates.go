package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "back-populates",
	Severity: finding.Error,
	Title:    "The other side of a relationship is missing, is no relationship, or leads elsewhere",
	Explanation: "`back_populates` names the field of the target that is the same relationship seen from there. That field " +
		"must lead back to this model, over the same key, in the opposite direction.\n\n" +
		"Where a table refers to itself, both sides are one-to-many until the one that holds the key names the key's " +
		"target with `remote_side`.",
	Before: `type Shelf struct {
	orm.Base 'orm:"table:shelf"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
}

type Book struct {
	orm.Base 'orm:"table:book"'
	ID       orm.Mapped[int]    'orm:"primary_key"'
	ShelfID  orm.Mapped[int]    'orm:"foreign_key:shelf.id"'
	Shelf    orm.Mapped[*Shelf] 'orm:"back_populates:Books"'
}`,
	After: `type Shelf struct {
	orm.Base 'orm:"table:shelf"'
	ID       orm.Mapped[int]     'orm:"primary_key"'
	Books    orm.Mapped[[]*Book] 'orm:"back_populates:Shelf"'
}

type Book struct {
	orm.Base 'orm:"table:book"'
	ID       orm.Mapped[int]    'orm:"primary_key"'
	ShelfID  orm.Mapped[int]    'orm:"foreign_key:shelf.id"'
	Shelf    orm.Mapped[*Shelf] 'orm:"back_populates:Books"'
}`,
})
