// Package format1 has an orm_gen.go of format 1, as programs have committed it. Never generate it again, and never
// change these models: every later runtime must run the two as they are.
package format1

import (
	"strings"
	"time"

	"github.com/ormls/ormls/orm"
	"github.com/shopspring/decimal"
)

type Base struct {
	orm.Base
	_ orm.TypeMap[string] `orm:"type:String(50)"`
}

type Price decimal.Decimal

type Size struct{ Width, Height int }

type Stamps struct {
	Made orm.Mapped[time.Time] `orm:"default:now()"`
}

type Shelf struct {
	Base    `orm:"table:shelf;version_id_col:Version"`
	ID      orm.Mapped[string] `orm:"primary_key;default:uuid()"`
	Version orm.Mapped[int]
	Items   orm.Mapped[map[string]*Item] `orm:"back_populates:Shelf;map_key:Name;cascade:all,delete-orphan"`
	Cheap   orm.Mapped[[]*Item]          `orm:"primaryjoin:shelf.id = item.shelf_id AND item.price < 10;viewonly;order_by:Name desc"`
}

func (s *Shelf) NextVersion(previous int) int { return previous + 10 }

type Item struct {
	Base `orm:"table:item;polymorphic_on:Kind;polymorphic_identity:item"`
	*Stamps
	ID      orm.Mapped[int] `orm:"primary_key"`
	Kind    orm.Mapped[string]
	Name    orm.Mapped[string]
	Loud    orm.Mapped[string] `orm:"expr:upper(name);deferred"`
	Price   orm.Mapped[Price]  `orm:"type:Numeric(8,2)"`
	Stock   int                `orm:"column:stock"`
	ShelfID orm.Mapped[string] `orm:"foreign_key:shelf.id"`
	Shelf   orm.Mapped[*Shelf] `orm:"back_populates:Items"`
}

func (i *Item) ValidateName(name string) (string, error) { return strings.TrimSpace(name), nil }

type Book struct {
	Item  `orm:"table:book;polymorphic_identity:book"`
	ID    orm.Mapped[int]  `orm:"primary_key;foreign_key:item.id"`
	Size  orm.Mapped[Size] `orm:"composite"`
	Pages orm.Mapped[int]  `orm:"default:100"`
}
