package bun

import (
	"database/sql"
	"net/netip"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"
)

// Each model here has one mistake that Bun's parser lets through. ormls reads this file, and the
// real Bun runs it.

type NullZeroFlag struct {
	ID   int64 `bun:",pk"`
	Open bool  `bun:",nullzero,notnull"`
}

type NullZeroCount struct {
	ID    int64 `bun:",pk"`
	Count int   `bun:",nullzero,notnull"`
}

type AlwaysArmed struct {
	ID    int64 `bun:",pk"`
	Armed bool  `bun:",default:true"`
}

type Channel struct {
	ID   int64     `bun:",pk"`
	Done chan bool `bun:"type:text"`
}

type Digest struct {
	ID  int64 `bun:",pk"`
	Sum [4]byte
}

type Day time.Time

type Opaque struct {
	ID  int64 `bun:",pk"`
	Day Day
}

type ScalarArray struct {
	ID  int64  `bun:",pk"`
	Tag string `bun:",array"`
}

type ScalarArrayType struct {
	ID  int64  `bun:",pk"`
	Tag string `bun:"type:text[]"`
}

type JSONArray struct {
	ID   int64    `bun:",pk"`
	Tags []string `bun:"type:jsonb,array"`
}

type SpelledArray struct {
	ID   int64    `bun:",pk"`
	Tags []string `bun:"type:text array"`
}

type IntegerHstore struct {
	ID     int64          `bun:",pk"`
	Counts map[string]int `bun:",hstore"`
}

type LowerHstore struct {
	ID     int64             `bun:",pk"`
	Labels map[string]string `bun:"type:hstore"`
}

type SmallNull struct {
	ID    int64 `bun:",pk"`
	Count sql.NullInt32
}

type Address struct {
	ID int64 `bun:",pk"`
	IP netip.Addr
}

type Untyped struct {
	ID    int64 `bun:",pk"`
	Value any
}

type UntypedKey struct {
	ID uuid.UUID `bun:",pk"`
}

type CutDefault struct {
	ID    int64 `bun:",pk"`
	Sizes []int `bun:",array,default:'{1,2}'"`
}

type StrayUnique struct {
	ID   int64 `bun:",pk"`
	Rank int   `bun:",scanonly,unique"`
}

type LowerSerial struct {
	ID int64 `bun:",pk,autoincrement,type:bigint"`
}

type TextSerial struct {
	ID string `bun:",pk,autoincrement"`
}

type BareIdentity struct {
	ID int64 `bun:",pk,identity"`
}

type DefaultedSerial struct {
	ID int64 `bun:",pk,autoincrement,default:1"`
}

type LooseCounter struct {
	ID   int64 `bun:",pk"`
	Line int64 `bun:",autoincrement"`
}

type HiddenRows struct {
	ID        int64        `bun:",pk"`
	DeletedAt sql.NullTime `bun:",soft_delete"`
}

type DeletedFlag struct {
	ID      int64 `bun:",pk"`
	Deleted bool  `bun:",soft_delete"`
}

type DeletedStamp struct {
	ID        int64 `bun:",pk"`
	DeletedAt int64 `bun:",soft_delete,nullzero"`
}

type DeletedNotNull struct {
	ID        int64     `bun:",pk"`
	DeletedAt time.Time `bun:",soft_delete,nullzero,notnull"`
}

type BornDeleted struct {
	ID        int64     `bun:",pk"`
	DeletedAt time.Time `bun:",soft_delete,nullzero,default:current_timestamp"`
}

type Shadowed struct {
	ID      int64 `bun:",pk"`
	Title   string
	Heading string `bun:",scanonly,alt:title"`
}

type NarrowKey struct {
	ID       int64 `bun:",pk"`
	ParentID int32
	Children []NarrowKey `bun:"rel:has-many,join:id=parent_id"`
}

type Topic struct {
	ID      int64 `bun:",pk"`
	TopicID *int64
	Topic   *Topic `bun:"rel:belongs-to"`
}

type Rootless struct {
	ID       int64 `bun:",pk"`
	ParentID int64
	Parent   *Rootless `bun:"rel:belongs-to"`
}

type Sound struct {
	bun.BaseModel `bun:"table:sound"`

	ID        int64 `bun:",pk,autoincrement"`
	Title     string
	Tags      []string `bun:",array"`
	ParentID  *int64
	Parent    *Sound       `bun:"rel:belongs-to"`
	Children  []Sound      `bun:"rel:has-many,join:id=parent_id"`
	DeletedAt sql.NullTime `bun:",soft_delete,nullzero"`
}

type StructArray struct {
	ID    int64                   `bun:",pk"`
	Stops []struct{ Town string } `bun:",array"`
}

type NestedArray struct {
	ID   int64   `bun:",pk"`
	Grid [][]int `bun:"type:bigint[]"`
}

type PackedJSON struct {
	ID     int64          `bun:",pk"`
	Counts map[string]int `bun:",msgpack"`
}
