package theatre

import "github.com/ormls/ormls/orm"

// Donors is a table.
type Donors struct {
	orm.Table[Base] `orm:"table:donor"`
	ID              orm.Column `orm:"type:Integer;primary_key"`
	Name            orm.Column `orm:"type:String(60);nullable:false"`
}

// Gifts is a table that refers to two others.
type Gifts struct {
	orm.Table[Base] `orm:"table:gift"`
	DonorID         orm.Column `orm:"primary_key;foreign_key:donor.id"`
	FundID          orm.Column `orm:"primary_key;foreign_key:fund.id"`
	Cents           orm.Column `orm:"type:Integer;nullable:false"`
}

// Funds is the third.
type Funds struct {
	orm.Table[Base] `orm:"table:fund"`
	ID              orm.Column `orm:"type:Integer;primary_key"`
	Purpose         orm.Column `orm:"type:String(60);nullable:false"`
}

// Plaques has a row for some donors.
type Plaques struct {
	orm.Table[Base] `orm:"table:plaque"`
	DonorID         orm.Column `orm:"primary_key;foreign_key:donor.id"`
	Wording         orm.Column `orm:"type:String(60)"`
}

// An Endowment is a row in each of three tables.
type Endowment struct {
	Base
	_       orm.From[orm.Join[orm.Join[Donors, Gifts], Funds]]
	DonorID orm.Mapped[int] `orm:"column:donor.id,gift.donor_id"`
	FundID  orm.Mapped[int] `orm:"column:fund.id,gift.fund_id"`
	Name    orm.Mapped[string]
	Cents   orm.Mapped[int]
	Purpose orm.Mapped[string]
}

// An Honouree may have no plaque yet.
type Honouree struct {
	Base
	_       orm.From[orm.OuterJoin[Donors, Plaques]]
	ID      orm.Mapped[int] `orm:"column:donor.id,plaque.donor_id"`
	Name    orm.Mapped[string]
	Wording orm.Mapped[*string]
}

// A Plaque is a row of that table alone.
type Plaque struct {
	Base
	_       orm.From[Plaques]
	DonorID orm.Mapped[int]
	Wording orm.Mapped[*string]
}

// Totals is a subquery.
type Totals struct {
	orm.Select[Gifts] `orm:"group_by:gift.donor_id"`
	DonorID           orm.Column
	Largest           orm.Column `orm:"expr:max(gift.cents);type:Integer"`
}

// A Benefactor is written to one table, and read from the subquery too.
type Benefactor struct {
	Base
	_       orm.From[orm.OuterJoin[Donors, Totals]]
	ID      orm.Mapped[int] `orm:"column:donor.id,totals.donor_id"`
	Name    orm.Mapped[string]
	Largest orm.Mapped[*int]
}
