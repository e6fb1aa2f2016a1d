// Package theatre has models for the patterns of SQLAlchemy's documentation. Each pattern has tables of its own.
package theatre

import (
	"strings"

	"github.com/ormls/ormls/orm"
)

// Base is the registry.
type Base struct {
	orm.Base
	_ orm.TypeMap[string] `orm:"type:String(60)"`
}

// A Patron has renamed columns, accessors, a synonym, an expression and a default order.
type Patron struct {
	Base     `orm:"table:patron;order_by:Family desc"`
	ID       orm.Mapped[int]    `orm:"primary_key;column:patron_no"`
	Given    orm.Mapped[string] `orm:"column:given_name"`
	Family   orm.Mapped[string]
	Surname  orm.Mapped[string] `orm:"synonym:Family"`
	Mailbox  orm.Mapped[string] `orm:"column:email"`
	Bookings orm.Mapped[int]    `orm:"expr:(SELECT count(*) FROM booking WHERE booking.patron_no = patron.patron_no)"`
	Shouted  orm.Mapped[string] `orm:"expr:upper(family)"`
}

// SetEmail stores an address in the form in which it is compared.
func (p *Patron) SetEmail(address string) { p.Mailbox.Set(strings.ToLower(address)) }

// Letters is the length of the name, and PatronLetters the same in SQL.
func (p *Patron) Letters() int { return len(p.Given.Get()) + len(p.Family.Get()) }

// PatronLetters is Patron.Letters for queries.
var PatronLetters = orm.SQL[int]("length(?) + length(?)", PatronFields.Given, PatronFields.Family)

// FamilyIs compares names in any letter case.
func FamilyIs(name string) orm.Condition {
	return orm.SQLCondition("lower(?) = lower(?)", PatronFields.Family, name)
}

// Loyalty appends a column to the patrons' table.
type Loyalty struct {
	orm.Extends[Patron]
	Points orm.Mapped[*int]
}

// A Seat is a composite.
type Seat struct{ Tier, Place int }

// A Booking has a composite over two of its fields, and one with columns of its own.
type Booking struct {
	Base     `orm:"table:booking"`
	ID       orm.Mapped[int]  `orm:"primary_key"`
	PatronNo orm.Mapped[*int] `orm:"foreign_key:patron.patron_no"`
	Patron   orm.Mapped[*Patron]
	Tier     orm.Mapped[int]
	Place    orm.Mapped[int]
	Seat     orm.Mapped[Seat]  `orm:"composite:Tier,Place"`
	Spare    orm.Mapped[*Seat] `orm:"composite"`
}

// Takings is a table with no key.
type Takings struct {
	orm.Table[Base] `orm:"table:takings"`
	Night           orm.Column `orm:"type:Integer;nullable:false"`
	Till            orm.Column `orm:"type:Integer;nullable:false"`
	Cents           orm.Column `orm:"type:Integer;nullable:false"`
	Currency        orm.Column `orm:"type:String(3);server_default:'EUR'"`
}

// A Taking maps some of its columns, and says which identify a row.
type Taking struct {
	Base   `orm:"primary_key:Night,Till"`
	_      orm.From[Takings]
	Night  orm.Mapped[int]
	Till   orm.Mapped[int]
	Amount orm.Mapped[int] `orm:"column:cents"`
}

// Audit is a second model of the same rows.
type Audit struct {
	Base     `orm:"primary_key:Night,Till"`
	_        orm.From[Takings]
	Night    orm.Mapped[int]
	Till     orm.Mapped[int]
	Cents    orm.Mapped[int]
	Currency orm.Mapped[*string]
}

// Script is the fields of two models that differ only in their tables.
type Script struct {
	ID    orm.Mapped[int] `orm:"primary_key"`
	Title orm.Mapped[string]
}

// A Draft is a script in one table.
type Draft struct {
	Base `orm:"table:draft"`
	Script
}

// An Edition is a script in another.
type Edition struct {
	Base `orm:"table:edition"`
	Script
}
