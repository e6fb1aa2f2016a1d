// Package firm has the models on which queries are tested: a hierarchy that mixes joined and single tables, and each
// form of relationship.
package firm

import (
	"time"

	"github.com/ormls/ormls/orm"
)

type Base struct {
	orm.Base
	_ orm.TypeMap[string] `orm:"type:String(40)"`
}

type Department struct {
	Base   `orm:"table:department;order_by:Name desc"`
	ID     orm.Mapped[int] `orm:"primary_key"`
	Name   orm.Mapped[string]
	Floor  orm.Mapped[*int]
	Staff  orm.Mapped[[]*Employee]      `orm:"back_populates:Department;order_by:Name"`
	Rooms  orm.Mapped[map[string]*Room] `orm:"map_key:Label"`
	Costly orm.Mapped[[]*Employee]      `orm:"primaryjoin:employee.department_id = department.id AND employee.salary > 100;viewonly;order_by:Name"`
}

type Point struct{ X, Y int }

type Room struct {
	Base         `orm:"table:room"`
	ID           orm.Mapped[int] `orm:"primary_key"`
	Label        orm.Mapped[string]
	Seats        orm.Mapped[int]
	Desks        orm.Mapped[int]
	Changed      orm.Mapped[*time.Time] `orm:"onupdate:now()"`
	Corner       orm.Mapped[Point]      `orm:"composite"`
	Door         orm.Mapped[*Point]     `orm:"composite"`
	DepartmentID orm.Mapped[*int]       `orm:"foreign_key:department.id"`
}

type Employee struct {
	Base         `orm:"table:employee;polymorphic_on:Kind;polymorphic_identity:employee;version_id_col:Version"`
	ID           orm.Mapped[int] `orm:"primary_key"`
	Name         orm.Mapped[string]
	Kind         orm.Mapped[string]
	Version      orm.Mapped[int]
	Salary       orm.Mapped[int]
	Yearly       orm.Mapped[int] `orm:"expr:salary * 12"`
	Hired        orm.Mapped[time.Time]
	Motto        orm.Mapped[*string]     `orm:"deferred"`
	Front        orm.Mapped[*string]     `orm:"deferred_group:photos"`
	Side         orm.Mapped[*string]     `orm:"deferred_group:photos"`
	DepartmentID orm.Mapped[*int]        `orm:"foreign_key:department.id"`
	Department   orm.Mapped[*Department] `orm:"back_populates:Staff"`
	BossID       orm.Mapped[*int]        `orm:"foreign_key:employee.id"`
	Boss         orm.Mapped[*Employee]   `orm:"back_populates:Reports;remote_side:ID"`
	Reports      orm.Mapped[[]*Employee] `orm:"back_populates:Boss;order_by:Name"`
	Skills       orm.Mapped[[]*Skill]    `orm:"secondary:employee_skill;back_populates:Holders;order_by:Name"`
	Badge        orm.Mapped[*Badge]      `orm:"back_populates:Holder"`
}

type Level string

const (
	Junior Level = "junior"
	Senior Level = "senior"
)

type Engineer struct {
	Employee `orm:"table:engineer;polymorphic_identity:engineer"`
	ID       orm.Mapped[int] `orm:"primary_key;foreign_key:employee.id"`
	Level    orm.Mapped[Level]
	Bonus    orm.Mapped[int]
	Machines orm.Mapped[[]*Machine] `orm:"back_populates:Owner;order_by:Name"`
}

type Intern struct {
	Engineer `orm:"polymorphic_identity:intern"`
	School   orm.Mapped[*string]
}

type Manager struct {
	Employee `orm:"polymorphic_identity:manager"`
	Budget   orm.Mapped[*int]
}

type Director struct {
	Manager `orm:"table:director;polymorphic_identity:director"`
	ID      orm.Mapped[int] `orm:"primary_key;foreign_key:employee.id"`
	Region  orm.Mapped[string]
}

type Machine struct {
	Base    `orm:"table:machine"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Name    orm.Mapped[string]
	OwnerID orm.Mapped[*int]      `orm:"foreign_key:engineer.id;on_delete:SET NULL"`
	Owner   orm.Mapped[*Engineer] `orm:"back_populates:Machines;lazy:joined"`
}

type Badge struct {
	Base     `orm:"table:badge"`
	Name     orm.Mapped[string]    `orm:"primary_key"`
	HolderID orm.Mapped[int]       `orm:"foreign_key:employee.id;unique;on_delete:CASCADE"`
	Holder   orm.Mapped[*Employee] `orm:"back_populates:Badge"`
}

type Skill struct {
	Base    `orm:"table:skill"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Name    orm.Mapped[string]
	Holders orm.Mapped[[]*Employee] `orm:"secondary:employee_skill;back_populates:Skills;order_by:Name"`
}

type EmployeeSkill struct {
	orm.Table[Base] `orm:"table:employee_skill"`
	EmployeeID      orm.Column `orm:"primary_key;foreign_key:employee.id;on_delete:CASCADE"`
	SkillID         orm.Column `orm:"primary_key;foreign_key:skill.id"`
}

type Invoice struct {
	Base   `orm:"table:invoice"`
	Series orm.Mapped[string]  `orm:"primary_key"`
	Number orm.Mapped[int]     `orm:"primary_key"`
	Lines  orm.Mapped[[]*Line] `orm:"back_populates:Invoice;order_by:Name;lazy:selectin"`
}

type Line struct {
	Base    `orm:"table:line"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Name    orm.Mapped[string]
	Weight  orm.Mapped[float64] `orm:"type:Double"`
	Digest  orm.Mapped[*[]byte]
	Series  orm.Mapped[string]
	Number  orm.Mapped[int]
	Invoice orm.Mapped[*Invoice] `orm:"back_populates:Lines"`
	_       orm.ForeignKey       `orm:"fields:Series,Number;references:invoice.series,invoice.number"`
}
