package theatre

import "github.com/ormls/ormls/orm"

// A Troupe has relationships to the root of a hierarchy, to a joined child and to an abstract level.
type Troupe struct {
	Base      `orm:"table:troupe"`
	ID        orm.Mapped[int]       `orm:"primary_key"`
	Members   orm.Mapped[[]*Member] `orm:"back_populates:Troupe;order_by:Name"`
	Backstage orm.Mapped[[]*Crew]   `orm:"viewonly;order_by:Name"`
	Stars     orm.Mapped[[]*Singer] `orm:"foreign_keys:HeadlinesID;back_populates:Headlines"`
}

// Member is the root.
type Member struct {
	Base     `orm:"table:member;polymorphic_on:Job;polymorphic_identity:member"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Job      orm.Mapped[string]
	Name     orm.Mapped[string]
	TroupeID orm.Mapped[*int]    `orm:"foreign_key:troupe.id"`
	Troupe   orm.Mapped[*Troupe] `orm:"back_populates:Members"`
}

// A Singer has a table with two keys to its parent's.
type Singer struct {
	Member      `orm:"table:singer;polymorphic_identity:singer;inherit_condition:singer.member_id = member.id"`
	MemberID    orm.Mapped[int]     `orm:"primary_key;foreign_key:member.id"`
	CoachID     orm.Mapped[*int]    `orm:"foreign_key:member.id"`
	Coach       orm.Mapped[*Member] `orm:"foreign_keys:CoachID;remote_side:ID"`
	HeadlinesID orm.Mapped[*int]    `orm:"foreign_key:troupe.id"`
	Headlines   orm.Mapped[*Troupe] `orm:"foreign_keys:HeadlinesID;back_populates:Stars"`
}

// Crew has no rows of its own.
type Crew struct {
	Member `orm:"polymorphic_abstract"`
}

// A Rigger shares a column with its sibling.
type Rigger struct {
	Crew  `orm:"polymorphic_identity:rigger"`
	Shift orm.Mapped[*string] `orm:"use_existing_column"`
}

// A Dresser shares it too.
type Dresser struct {
	Crew  `orm:"polymorphic_identity:dresser"`
	Shift orm.Mapped[*string] `orm:"use_existing_column"`
}

// A Ticket's model follows from its price.
type Ticket struct {
	Base  `orm:"table:ticket;polymorphic_on:Kind;polymorphic_identity:paid"`
	ID    orm.Mapped[int] `orm:"primary_key"`
	Cents orm.Mapped[int]
	Kind  orm.Mapped[string] `orm:"expr:CASE WHEN cents = 0 THEN 'free' ELSE 'paid' END"`
}

// A Freebie costs nothing.
type Freebie struct {
	Ticket `orm:"polymorphic_identity:free"`
}

// A Poster has a child, and no discriminator.
type Poster struct {
	Base   `orm:"table:poster"`
	ID     orm.Mapped[int] `orm:"primary_key"`
	Slogan orm.Mapped[string]
}

// A Banner is told by its row in a second table.
type Banner struct {
	Poster `orm:"table:banner"`
	ID     orm.Mapped[int] `orm:"primary_key;foreign_key:poster.id"`
	Width  orm.Mapped[int]
}

// A Store holds objects of two concrete hierarchies.
type Store struct {
	Base   `orm:"table:store"`
	ID     orm.Mapped[int]      `orm:"primary_key"`
	Props  orm.Mapped[[]*Prop]  `orm:"back_populates:Store;order_by:Name;cascade:all,delete-orphan"`
	Lights orm.Mapped[[]*Light] `orm:"back_populates:Store;order_by:Watts"`
}

// Prop is a concrete root with a table.
type Prop struct {
	Base    `orm:"table:prop;concrete;with_polymorphic:*;polymorphic_identity:prop"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Name    orm.Mapped[string]
	StoreID orm.Mapped[int]    `orm:"foreign_key:store.id"`
	Store   orm.Mapped[*Store] `orm:"back_populates:Props"`
}

// A Weapon declares all of it again.
type Weapon struct {
	Prop    `orm:"table:weapon;concrete;polymorphic_identity:weapon"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Name    orm.Mapped[string]
	Blunt   orm.Mapped[bool]
	StoreID orm.Mapped[int]    `orm:"foreign_key:store.id"`
	Store   orm.Mapped[*Store] `orm:"back_populates:Props"`
}

// Light is a concrete root with no table, whose children get its fields.
type Light struct {
	Base    `orm:"abstract_concrete"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Watts   orm.Mapped[int]
	StoreID orm.Mapped[*int]   `orm:"foreign_key:store.id"`
	Store   orm.Mapped[*Store] `orm:"back_populates:Lights"`
}

// A Spot is a light.
type Spot struct {
	Light `orm:"table:spot;concrete;polymorphic_identity:spot"`
	Angle orm.Mapped[int]
}

// A Flood is another.
type Flood struct {
	Light `orm:"table:flood;concrete;polymorphic_identity:flood"`
}

// A Mask is selected without its child.
type Mask struct {
	Base `orm:"table:mask"`
	ID   orm.Mapped[int] `orm:"primary_key"`
	Mood orm.Mapped[string]
}

// A Visor is that child.
type Visor struct {
	Mask `orm:"table:visor;concrete"`
	ID   orm.Mapped[int] `orm:"primary_key"`
	Mood orm.Mapped[string]
}
