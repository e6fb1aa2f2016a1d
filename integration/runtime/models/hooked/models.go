// Package hooked has models with hooks, validators, defaults and versions.
package hooked

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/ormls/ormls/orm"
)

type Base struct {
	orm.Base
	_ orm.TypeMap[string] `orm:"type:String(200)"`
}

// Account tells its hooks to whoever wants them.
type Account struct {
	Base     `orm:"table:account;polymorphic_on:Kind;polymorphic_identity:account"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Kind     orm.Mapped[string]
	Email    orm.Mapped[string] `orm:"unique"`
	Login    orm.Mapped[string] `orm:"synonym:Email"`
	Password orm.Mapped[string]
	Balance  orm.Mapped[int]
	Cards    orm.Mapped[[]*Card] `orm:"back_populates:Account;cascade:all,delete-orphan;order_by:ID"`

	Domain string                                                        `orm:"-"` // AfterLoad works it out
	Hook   func(ctx context.Context, s *orm.Session, event string) error `orm:"-"`
}

func (a *Account) hook(ctx context.Context, s *orm.Session, event string) error {
	if a.Hook == nil {
		return nil
	}
	return a.Hook(ctx, s, event)
}

func (a *Account) BeforeInsert(ctx context.Context, s *orm.Session) error {
	return a.hook(ctx, s, "BeforeInsert")
}
func (a *Account) AfterInsert(ctx context.Context, s *orm.Session) error {
	return a.hook(ctx, s, "AfterInsert")
}
func (a *Account) BeforeUpdate(ctx context.Context, s *orm.Session) error {
	return a.hook(ctx, s, "BeforeUpdate")
}
func (a *Account) AfterUpdate(ctx context.Context, s *orm.Session) error {
	return a.hook(ctx, s, "AfterUpdate")
}
func (a *Account) BeforeDelete(ctx context.Context, s *orm.Session) error {
	return a.hook(ctx, s, "BeforeDelete")
}
func (a *Account) AfterDelete(ctx context.Context, s *orm.Session) error {
	return a.hook(ctx, s, "AfterDelete")
}

// The refusals.
var (
	ErrEmail = errors.New("it has no @")
	ErrCards = errors.New("more than two cards")
)

func (a *Account) AfterLoad() error {
	_, domain, found := strings.Cut(a.Email.Get(), "@")
	if a.Domain = domain; !found {
		return ErrEmail
	}
	return nil
}

func (a *Account) ValidateEmail(email string) (string, error) {
	if !strings.Contains(email, "@") {
		return "", ErrEmail
	}
	return strings.ToLower(email), nil
}

// ValidatePassword shows if it is given its own result.
func (a *Account) ValidatePassword(password string) (string, error) {
	return "hash(" + password + ")", nil
}

func (a *Account) ValidateCards(cards []*Card) ([]*Card, error) {
	cards = slices.DeleteFunc(slices.Clone(cards), func(c *Card) bool { return c.Number.Get() == "" })
	if len(cards) > 2 {
		return nil, ErrCards
	}
	return cards, nil
}

type Savings struct {
	Account `orm:"table:savings;polymorphic_identity:savings"`
	ID      orm.Mapped[int] `orm:"primary_key;foreign_key:account.id"`
	Rate    orm.Mapped[int]
}

type Card struct {
	Base      `orm:"table:card"`
	ID        orm.Mapped[int] `orm:"primary_key"`
	Number    orm.Mapped[string]
	AccountID orm.Mapped[int]      `orm:"foreign_key:account.id"`
	Account   orm.Mapped[*Account] `orm:"back_populates:Cards"`
}

type Entry struct {
	Base `orm:"table:entry"`
	ID   orm.Mapped[int] `orm:"primary_key"`
	Text orm.Mapped[string]
}

type Priority int8

const Usual Priority = 3

type Size struct{ Width, Height int }

func a4() Size         { return Size{210, 297} }
func nobody() *string  { return new("nobody") }
func labels() []string { return []string{"new"} }

// Ticket has each kind of default.
type Ticket struct {
	Base     `orm:"table:ticket"`
	ID       orm.Mapped[uuid.UUID]       `orm:"primary_key;default:uuid()"`
	Token    orm.Mapped[*string]         `orm:"default:uuid()"`
	Title    orm.Mapped[string]          `orm:"default:'it''s new'"`
	Open     orm.Mapped[bool]            `orm:"default:true"`
	Weight   orm.Mapped[sql.NullFloat64] `orm:"default:2"`
	Priority orm.Mapped[Priority]        `orm:"default:Usual"`
	Owner    orm.Mapped[*string]         `orm:"default:nobody()"`
	Labels   orm.Mapped[[]string]        `orm:"type:JSON;default:labels()"`
	Paper    orm.Mapped[Size]            `orm:"composite;default:a4()"`
	Created  orm.Mapped[time.Time]       `orm:"default:now()"`
	Updated  orm.Mapped[*time.Time]      `orm:"onupdate:now()"`
}

// Page has versions of its own making.
type Page struct {
	Base     `orm:"table:page;version_id_col:Revision"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Text     orm.Mapped[string]
	Revision orm.Mapped[string]
}

func (p *Page) NextVersion(previous string) string { return fmt.Sprint(previous, "i") }

// Draft has rows from before it had versions.
type Draft struct {
	Base    `orm:"table:draft;version_id_col:Version"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Text    orm.Mapped[string]
	Version orm.Mapped[*int]
}

// Memo has a random version.
type Memo struct {
	Base    `orm:"table:memo;version_id_col:Version;version_id_generator:false"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Text    orm.Mapped[string]
	Version orm.Mapped[uuid.UUID] `orm:"default:uuid();onupdate:uuid()"`
}

// Meter has a column that triggers set, which is its version.
type Meter struct {
	Base   `orm:"table:meter;version_id_col:Writes;version_id_generator:false"`
	ID     orm.Mapped[int] `orm:"primary_key"`
	Text   orm.Mapped[string]
	Writes orm.Mapped[*int] `orm:"fetched"`
}

// Postgres is the registry of what only PostgreSQL has.
type Postgres struct {
	orm.Base `orm:"dialect:postgresql"`
}

type Note struct {
	Postgres `orm:"table:note;version_id_col:Xmin;version_id_generator:false"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Text     orm.Mapped[string]
	Xmin     orm.Mapped[string] `orm:"system"`
}

// Hen and Egg refer to each other by keys that the commit checks.
type Hen struct {
	Postgres `orm:"table:hen"`
	ID       orm.Mapped[int]  `orm:"primary_key;autoincrement:false"`
	EggID    orm.Mapped[int]  `orm:"foreign_key:egg.id;initially:DEFERRED"`
	Egg      orm.Mapped[*Egg] `orm:"foreign_keys:EggID"`
}

type Egg struct {
	Postgres `orm:"table:egg"`
	ID       orm.Mapped[int]  `orm:"primary_key;autoincrement:false"`
	HenID    orm.Mapped[int]  `orm:"foreign_key:hen.id;initially:DEFERRED"`
	Hen      orm.Mapped[*Hen] `orm:"foreign_keys:HenID"`
}
