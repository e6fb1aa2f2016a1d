// Package library has Bun models, which ormls reads as they are.
package library

import (
	"time"

	"github.com/uptrace/bun"
)

// An Author has many books.
type Author struct {
	bun.BaseModel `bun:"table:authors"`
	ID            int64   `bun:",pk,autoincrement"`
	Name          string  `bun:",notnull"`
	Books         []*Book `bun:"rel:has-many,join:id=author_id"`
}

// A Book belongs to an author.
type Book struct {
	bun.BaseModel `bun:"table:books"`
	ID            int64     `bun:",pk,autoincrement"`
	ISBN          string    `bun:"isbn,type:varchar(17),notnull,unique"`
	Title         string    `bun:",notnull"`
	Added         time.Time `bun:",nullzero,notnull,default:current_timestamp"`
	AuthorID      int64     `bun:",notnull"`
	Author        *Author   `bun:"rel:belongs-to,join:author_id=id"`
}
