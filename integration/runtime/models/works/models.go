// Package works has the models of the tests of sessions.
package works

import (
	"time"

	"github.com/ormls/ormls/orm"
)

type Base struct {
	orm.Base
	_ orm.TypeMap[string] `orm:"type:String(50)"`
}

type Department struct {
	Base  `orm:"table:department"`
	ID    orm.Mapped[int]         `orm:"primary_key"`
	Name  orm.Mapped[string]      `orm:"unique"`
	Staff orm.Mapped[[]*Employee] `orm:"back_populates:Department;order_by:Name"`
}

type Employee struct {
	Base         `orm:"table:employee;polymorphic_on:Type;polymorphic_identity:employee;version_id_col:Version"`
	ID           orm.Mapped[int]    `orm:"primary_key"`
	Name         orm.Mapped[string] `orm:"unique"`
	Type         orm.Mapped[string]
	Version      orm.Mapped[int]
	Salary       orm.Mapped[int]
	DepartmentID orm.Mapped[*int]        `orm:"foreign_key:department.id;index"`
	Department   orm.Mapped[*Department] `orm:"back_populates:Staff" json:"-"`
	Desk         orm.Mapped[*Desk]       `orm:"back_populates:Owner"`
	Skills       orm.Mapped[[]*Skill]    `orm:"secondary:employee_skill;back_populates:Holders;order_by:Name"`
}

type Engineer struct {
	Employee `orm:"table:engineer;polymorphic_identity:engineer"`
	ID       orm.Mapped[int]    `orm:"primary_key;foreign_key:employee.id"`
	Language orm.Mapped[string] `orm:"check:language <> 'COBOL'"`
}

type Manager struct {
	Employee `orm:"polymorphic_identity:manager"`
	Budget   orm.Mapped[*int64]
}

type Desk struct {
	Base    `orm:"table:desk"`
	ID      orm.Mapped[int]       `orm:"primary_key"`
	OwnerID orm.Mapped[*int]      `orm:"foreign_key:employee.id;unique"`
	Owner   orm.Mapped[*Employee] `orm:"back_populates:Desk" json:"-"`
}

type Skill struct {
	Base    `orm:"table:skill"`
	Name    orm.Mapped[string]      `orm:"primary_key"`
	Holders orm.Mapped[[]*Employee] `orm:"secondary:employee_skill;back_populates:Skills" json:"-"`
}

type EmployeeSkill struct {
	orm.Table[Base] `orm:"table:employee_skill"`
	EmployeeID      orm.Column `orm:"primary_key;foreign_key:employee.id"`
	SkillName       orm.Column `orm:"primary_key;foreign_key:skill.name;on_update:CASCADE"`
}

type Node struct {
	Base     `orm:"table:node"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Depth    orm.Mapped[int]
	ParentID orm.Mapped[*int]    `orm:"foreign_key:node.id;index"`
	Parent   orm.Mapped[*Node]   `orm:"remote_side:ID;back_populates:Children"`
	Children orm.Mapped[[]*Node] `orm:"back_populates:Parent;cascade:all,delete-orphan"`
}

type Point struct{ X, Y int }

// Gadget has every kind of value, under names that need quotes.
type Gadget struct {
	Base    `orm:"table:order"`
	ID      orm.Mapped[int64]             `orm:"primary_key"`
	Label   orm.Mapped[string]            `orm:"column:select"`
	Enabled orm.Mapped[bool]              `orm:"server_default:true"`
	Retries orm.Mapped[int]               `orm:"server_default:7"`
	Twice   orm.Mapped[*int]              `orm:"computed:retries * 2;persisted"`
	Small   orm.Mapped[int8]              `orm:"type:Integer"`
	Tags    orm.Mapped[[]string]          `orm:"type:JSON"`
	Extra   orm.Mapped[map[string]string] `orm:"type:JSON"`
	Place   orm.Mapped[Point]             `orm:"composite"`
	Target  orm.Mapped[*Point]            `orm:"composite"`
	Made    orm.Mapped[*time.Time]
	Manual  orm.Mapped[*string] `orm:"deferred"`
}

// Album and Photo refer to each other, and post_update says which key waits.
type Album struct {
	Base    `orm:"table:album"`
	ID      orm.Mapped[int]               `orm:"primary_key"`
	CoverID orm.Mapped[*int]              `orm:"foreign_key:photo.id"`
	Cover   orm.Mapped[*Photo]            `orm:"foreign_keys:CoverID;post_update"`
	Photos  orm.Mapped[map[string]*Photo] `orm:"foreign_keys:AlbumID;map_key:Title;cascade:all,delete-orphan"`
}

type Photo struct {
	Base     `orm:"table:photo"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Title    orm.Mapped[string]
	AlbumID  orm.Mapped[int]        `orm:"foreign_key:album.id"`
	Comments orm.Mapped[[]*Comment] `orm:"cascade:all;passive_deletes"`
}

type Comment struct {
	Base    `orm:"table:comment"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	PhotoID orm.Mapped[int] `orm:"foreign_key:photo.id;on_delete:CASCADE"`
}
