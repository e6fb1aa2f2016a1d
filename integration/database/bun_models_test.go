package database

import (
	"time"

	"github.com/uptrace/bun"
)

// The tests give this file both to Bun and to ormls.

type Author struct {
	bun.BaseModel `bun:"table:authors"`

	ID        int64  `bun:",pk,autoincrement"`
	Email     string `bun:",notnull,unique"`
	First     string `bun:",unique:full_name"`
	Last      string `bun:",unique:full_name"`
	Motto     string `bun:"type:varchar(40),default:'none'"`
	Score     float64
	Level     int16 `bun:",notnull,default:1"`
	Active    bool
	Photo     []byte
	Settings  map[string]any
	CreatedAt time.Time `bun:",nullzero,notnull,default:current_timestamp"`
	DeletedAt time.Time `bun:",soft_delete,nullzero"`
}

type Book struct {
	ID       int32   `bun:",pk,autoincrement"`
	AuthorID int64   `bun:",notnull"`
	Author   *Author `bun:"rel:belongs-to,join:author_id=id,on_delete:CASCADE"`
	Order    uint32
}

type Edition struct {
	BookID int32  `bun:",pk"`
	Code   string `bun:",pk"`
}
