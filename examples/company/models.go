package main

import (
	"time"

	"github.com/ormls/ormls/orm"
)

// Base is the registry: one database, and its type map.
type Base struct {
	orm.Base
	_ orm.TypeMap[string] `orm:"type:String(80)"`
}

// A Department has employees of every kind.
type Department struct {
	Base  `orm:"table:department"`
	ID    orm.Mapped[int]         `orm:"primary_key"`
	Name  orm.Mapped[string]      `orm:"unique"`
	Staff orm.Mapped[[]*Employee] `orm:"back_populates:Department;order_by:Name"`
}

// Employee is the root of a hierarchy. Type says which model a row is, and Version guards updates.
type Employee struct {
	Base         `orm:"table:employee;polymorphic_on:Type;polymorphic_identity:employee;version_id_col:Version"`
	ID           orm.Mapped[int] `orm:"primary_key"`
	Type         orm.Mapped[string]
	Version      orm.Mapped[int]
	Name         orm.Mapped[string]
	Hired        orm.Mapped[time.Time]   `orm:"default:now()"`
	DepartmentID orm.Mapped[int]         `orm:"foreign_key:department.id;index"`
	Department   orm.Mapped[*Department] `orm:"back_populates:Staff"`
}

// Level is an enum, since it has constants.
type Level string

// The levels.
const (
	Junior Level = "junior"
	Senior Level = "senior"
)

// Engineer has a table of its own: joined-table inheritance.
type Engineer struct {
	Employee `orm:"table:engineer;polymorphic_identity:engineer"`
	ID       orm.Mapped[int] `orm:"primary_key;foreign_key:employee.id;on_delete:CASCADE"`
	Level    orm.Mapped[Level]
	Projects orm.Mapped[[]*Project] `orm:"secondary:assignment;back_populates:Engineers"`
}

// Manager has none, so Budget goes to the employee table: single-table inheritance.
type Manager struct {
	Employee `orm:"polymorphic_identity:manager"`
	Budget   orm.Mapped[*int64]
}

// A Project has many engineers, and an engineer many projects.
type Project struct {
	Base      `orm:"table:project"`
	ID        orm.Mapped[int] `orm:"primary_key"`
	Title     orm.Mapped[string]
	Brief     orm.Mapped[*string]     `orm:"type:Text;deferred"`
	Engineers orm.Mapped[[]*Engineer] `orm:"secondary:assignment;back_populates:Projects"`
}

// Assignment is a table with no model.
type Assignment struct {
	orm.Table[Base] `orm:"table:assignment"`
	EngineerID      orm.Column `orm:"primary_key;foreign_key:engineer.id;on_delete:CASCADE"`
	ProjectID       orm.Column `orm:"primary_key;foreign_key:project.id;on_delete:CASCADE"`
}
