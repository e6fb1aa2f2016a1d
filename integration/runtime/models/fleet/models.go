// Package fleet has the forms of inheritance that package firm lacks.
package fleet

import "github.com/ormls/ormls/orm"

type Base struct {
	orm.Base
	_ orm.TypeMap[string] `orm:"type:String(40)"`
}

type Depot struct {
	Base     `orm:"table:depot"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Name     orm.Mapped[string]
	Vehicles orm.Mapped[[]*Vehicle] `orm:"back_populates:Depot;order_by:Name"`
}

// A Vehicle has no table: it is the union of its children, one of which has a joined child.
type Vehicle struct {
	Base    `orm:"abstract_concrete"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	Name    orm.Mapped[string]
	DepotID orm.Mapped[*int]   `orm:"foreign_key:depot.id"`
	Depot   orm.Mapped[*Depot] `orm:"back_populates:Vehicles"`
}

type Truck struct {
	Vehicle `orm:"table:truck;concrete;polymorphic_identity:truck"`
	Axles   orm.Mapped[int]
}

type Barge struct {
	Vehicle `orm:"table:barge;concrete;polymorphic_identity:barge"`
	Draught orm.Mapped[float64]
}

// A Permit has rows of its own, and a query of it reads no other table.
type Permit struct {
	Base `orm:"table:permit;polymorphic_identity:permit"`
	ID   orm.Mapped[int] `orm:"primary_key"`
	Name orm.Mapped[string]
}

type Licence struct {
	Permit `orm:"table:licence;concrete;polymorphic_identity:licence"`
	ID     orm.Mapped[int] `orm:"primary_key"`
	Name   orm.Mapped[string]
	Class  orm.Mapped[string]
}

type Waiver struct {
	Permit `orm:"table:waiver;concrete;polymorphic_identity:waiver"`
	ID     orm.Mapped[int] `orm:"primary_key"`
	Name   orm.Mapped[string]
}

// A Cargo is loaded with the tables of all its descendants.
type Cargo struct {
	Base `orm:"table:cargo;polymorphic_on:Kind;polymorphic_identity:cargo;with_polymorphic:*"`
	ID   orm.Mapped[int] `orm:"primary_key"`
	Name orm.Mapped[string]
	Kind orm.Mapped[string]
}

type Bulk struct {
	Cargo `orm:"polymorphic_abstract"`
	Tons  orm.Mapped[*int]
}

type Grain struct {
	Bulk `orm:"polymorphic_identity:grain"`
}

type Liquid struct {
	Bulk   `orm:"table:liquid;polymorphic_identity:liquid"`
	ID     orm.Mapped[int] `orm:"primary_key;foreign_key:cargo.id"`
	Litres orm.Mapped[int]
}

type Fuel struct {
	Liquid `orm:"table:fuel;polymorphic_identity:fuel"`
	ID     orm.Mapped[int] `orm:"primary_key;foreign_key:liquid.id"`
	Octane orm.Mapped[int]
}
