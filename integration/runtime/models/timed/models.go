// Package timed has the models of the benchmark.
package timed

import (
	"time"

	"github.com/ormls/ormls/orm"
)

type Base struct {
	orm.Base
	_ orm.TypeMap[string] `orm:"type:String(80)"`
}

type Person struct {
	Base    `orm:"table:people"`
	ID      orm.Mapped[int64] `orm:"primary_key"`
	Name    orm.Mapped[string]
	Email   orm.Mapped[string]
	Age     orm.Mapped[int]
	Score   orm.Mapped[float64]
	Active  orm.Mapped[bool]
	Note    orm.Mapped[*string]
	Created orm.Mapped[time.Time]
}

type Author struct {
	Base  `orm:"table:authors"`
	ID    orm.Mapped[int64] `orm:"primary_key"`
	Name  orm.Mapped[string]
	Books orm.Mapped[[]*Book] `orm:"back_populates:Author"`
}

type Book struct {
	Base     `orm:"table:books"`
	ID       orm.Mapped[int64] `orm:"primary_key"`
	Title    orm.Mapped[string]
	Pages    orm.Mapped[int]
	AuthorID orm.Mapped[int64]   `orm:"foreign_key:authors.id;index"`
	Author   orm.Mapped[*Author] `orm:"back_populates:Books"`
}

type Staff struct {
	Base   `orm:"table:staff;polymorphic_on:Kind;polymorphic_identity:staff"`
	ID     orm.Mapped[int64] `orm:"primary_key"`
	Kind   orm.Mapped[string]
	Name   orm.Mapped[string]
	Salary orm.Mapped[int]
}

type Coder struct {
	Staff    `orm:"table:coder;polymorphic_identity:coder"`
	ID       orm.Mapped[int64] `orm:"primary_key;foreign_key:staff.id"`
	Language orm.Mapped[string]
}

type Lead struct {
	Staff  `orm:"table:lead;polymorphic_identity:lead"`
	ID     orm.Mapped[int64] `orm:"primary_key;foreign_key:staff.id"`
	Budget orm.Mapped[int]
}

// Plain sees the tables of the hierarchy with no inheritance.
type Plain struct{ orm.Base }

type StaffTable struct {
	orm.Table[Plain] `orm:"table:staff"`
	ID               orm.Column `orm:"type:BigInteger;primary_key"`
	Kind             orm.Column `orm:"type:String(80)"`
	Name             orm.Column `orm:"type:String(80)"`
	Salary           orm.Column `orm:"type:Integer"`
}

type CoderTable struct {
	orm.Table[Plain] `orm:"table:coder"`
	ID               orm.Column `orm:"primary_key;foreign_key:staff.id"`
	Language         orm.Column `orm:"type:String(80)"`
}

type LeadTable struct {
	orm.Table[Plain] `orm:"table:lead"`
	ID               orm.Column `orm:"primary_key;foreign_key:staff.id"`
	Budget           orm.Column `orm:"type:Integer"`
}

type StaffCoder struct {
	orm.OuterJoin[StaffTable, CoderTable]
}

type StaffCoderLead struct {
	orm.OuterJoin[StaffCoder, LeadTable]
}

// A Flat is one model over the joins of the hierarchy.
type Flat struct {
	Plain
	_        orm.From[StaffCoderLead]
	ID       orm.Mapped[int64] `orm:"column:staff.id,coder.id,lead.id"`
	Kind     orm.Mapped[string]
	Name     orm.Mapped[string]
	Salary   orm.Mapped[int]
	Language orm.Mapped[*string]
	Budget   orm.Mapped[*int]
}
