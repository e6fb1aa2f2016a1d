// Package models is read by ormls and compiled into the tests, which store and load its values.
package models

import (
	"database/sql"
	"time"

	"github.com/ormls/ormls/orm"
)

// Base is the registry.
type Base struct {
	orm.Base
	_ orm.TypeMap[string]                  `orm:"type:String(50)"`
	_ orm.TypeMap[orm.Union2[int, string]] `orm:"type:JSON"`
}

// Employee is the root of joined-table and single-table children.
type Employee struct {
	Base    `orm:"table:employee;polymorphic_on:Type;polymorphic_identity:employee;version_id_col:Version;with_polymorphic:*"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Type    orm.Mapped[string]
	Version orm.Mapped[int]
	Name    orm.Mapped[string]
	Shout   orm.Mapped[string] `orm:"expr:upper(name)"`
	TeamID  orm.Mapped[*int]   `orm:"foreign_key:group.id"`
}

// Engineer is a joined-table child whose key has a name of its own.
type Engineer struct {
	Employee   `orm:"table:engineer;polymorphic_identity:engineer"`
	EngineerID orm.Mapped[int] `orm:"primary_key;foreign_key:employee.id"`
	Language   orm.Mapped[string]
	Skills     orm.Mapped[[]*Skill] `orm:"secondary:engineer_skill;order_by:Title desc"`
}

// Architect is a single-table child of a joined-table child.
type Architect struct {
	Engineer `orm:"polymorphic_identity:architect"`
	Style    orm.Mapped[*string]
}

// Manager is a single-table child.
type Manager struct {
	Employee `orm:"polymorphic_identity:'manager''s'"`
	Budget   orm.Mapped[*int64]
}

// Team has a table whose name is reserved, and a relationship of each way of loading.
type Team struct {
	Base      `orm:"table:group"`
	ID        orm.Mapped[int]         `orm:"primary_key"`
	ParentID  orm.Mapped[*int]        `orm:"foreign_key:group.id"`
	Parent    orm.Mapped[*Team]       `orm:"back_populates:Children;remote_side:ID"`
	Children  orm.Mapped[[]*Team]     `orm:"back_populates:Parent;order_by:ID"`
	Managers  orm.Mapped[[]*Manager]  `orm:"order_by:Name;lazy:selectin;viewonly"`
	Gophers   orm.Mapped[[]*Engineer] `orm:"primaryjoin:group.id = employee.team_id AND engineer.language = 'Go';viewonly"`
	Engineers orm.Mapped[[]*Engineer] `orm:"order_by:Name;viewonly"`
}

// Skill is the far side of a many-to-many relationship.
type Skill struct {
	Base     `orm:"table:skill"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Title    orm.Mapped[string]
	ExpertID orm.Mapped[*int]      `orm:"foreign_key:engineer.engineer_id"`
	Expert   orm.Mapped[*Engineer] `orm:"lazy:joined"`
}

// EngineerSkills is the secondary table.
type EngineerSkills struct {
	orm.Table[Base] `orm:"table:engineer_skill"`
	EngineerID      orm.Column `orm:"primary_key;foreign_key:engineer.engineer_id"`
	SkillID         orm.Column `orm:"primary_key;foreign_key:skill.id"`
}

// EngineerSkill is a model over that table.
type EngineerSkill struct {
	Base
	_          orm.From[EngineerSkills]
	EngineerID orm.Mapped[int]
	SkillID    orm.Mapped[int]
}

// Vehicle is the root of a concrete hierarchy.
type Vehicle struct {
	Base `orm:"table:vehicle;concrete;with_polymorphic:*;polymorphic_identity:vehicle"`
	ID   orm.Mapped[int] `orm:"primary_key"`
	Make orm.Mapped[string]
}

// Bicycle is a concrete child.
type Bicycle struct {
	Vehicle `orm:"table:bicycle;concrete;polymorphic_identity:bicycle"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Make    orm.Mapped[string]
}

// Truck is a concrete child with a column that the two branches before it lack.
type Truck struct {
	Vehicle `orm:"table:truck;concrete;polymorphic_identity:truck"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Make    orm.Mapped[string]
	Axles   orm.Mapped[int]
}

// Document has a version that the program sets.
type Document struct {
	Base     `orm:"table:document;version_id_col:Revision;version_id_generator:false"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Revision orm.Mapped[string]
	Title    orm.Mapped[string]
}

// Users is one side of a join.
type Users struct {
	orm.Table[Base] `orm:"table:user"`
	ID              orm.Column `orm:"type:Integer;primary_key"`
	Name            orm.Column `orm:"type:String(40);nullable:false"`
}

// Addresses is the other.
type Addresses struct {
	orm.Table[Base] `orm:"table:address"`
	ID              orm.Column `orm:"type:Integer;primary_key"`
	UserID          orm.Column `orm:"foreign_key:user.id;nullable:false"`
	Email           orm.Column `orm:"type:String(80);nullable:false"`
}

// Contact is a model over a join whose left side has to be written last.
type Contact struct {
	Base
	_         orm.From[orm.Join[Addresses, Users]]
	ID        orm.Mapped[int] `orm:"column:user.id,address.user_id"`
	AddressID orm.Mapped[int] `orm:"column:address.id"`
	Name      orm.Mapped[string]
	Email     orm.Mapped[string]
}

// Mood is an enum.
type Mood string

// The moods.
const (
	Calm   Mood = "calm"
	Stormy Mood = "stormy"
)

// Point is a composite.
type Point struct{ X, Y int }

// Sample has a column of each kind of value.
type Sample struct {
	Base     `orm:"table:sample"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Flag     orm.Mapped[bool]
	Small    orm.Mapped[uint8]
	Large    orm.Mapped[int64]
	Ratio    orm.Mapped[float64]
	Text     orm.Mapped[string]
	Bytes    orm.Mapped[[]byte]
	Moment   orm.Mapped[time.Time]
	Pause    orm.Mapped[time.Duration]
	Mood     orm.Mapped[Mood]
	Pointer  orm.Mapped[*string]
	Null     orm.Mapped[sql.Null[int]]
	Legacy   orm.Mapped[sql.NullString]
	Counts   orm.Mapped[map[string]int] `orm:"type:JSON"`
	Either   orm.Mapped[orm.Union2[int, string]]
	Position orm.Mapped[Point] `orm:"composite"`
}
