package theatre

import "github.com/ormls/ormls/orm"

// Running is a slice with methods of its own.
type Running []*Show

// Minutes is the length of all the shows.
func (r Running) Minutes() (sum int) {
	for _, show := range r {
		sum += show.Minutes.Get()
	}
	return sum
}

// A Venue sees one table through several relationships, and refers back to one of its rows.
type Venue struct {
	Base     `orm:"table:venue"`
	ID       orm.Mapped[int]              `orm:"primary_key"`
	Shows    orm.Mapped[Running]          `orm:"foreign_keys:VenueID;order_by:Minutes desc;cascade:all,delete-orphan"`
	ByTitle  orm.Mapped[map[string]*Show] `orm:"foreign_keys:VenueID;map_key:Title;viewonly"`
	Matinees orm.Mapped[[]*Show]          `orm:"primaryjoin:venue.id = show.venue_id AND show.starts < 17;viewonly;order_by:Title"`
	Evenings orm.Mapped[[]*Show]          `orm:"primaryjoin:venue.id = show.venue_id AND show.starts >= 17;viewonly;order_by:Title"`
	HitID    orm.Mapped[*int]             `orm:"foreign_key:show.id"`
	Hit      orm.Mapped[*Show]            `orm:"foreign_keys:HitID;post_update"`
}

// A Show is on at one venue.
type Show struct {
	Base    `orm:"table:show"`
	ID      orm.Mapped[int] `orm:"primary_key"`
	VenueID orm.Mapped[int] `orm:"foreign_key:venue.id"`
	Title   orm.Mapped[string]
	Starts  orm.Mapped[int]
	Minutes orm.Mapped[int]
}

// A Newsletter has too many readers to load.
type Newsletter struct {
	Base    `orm:"table:newsletter"`
	ID      orm.Mapped[int]       `orm:"primary_key"`
	Readers orm.Mapped[[]*Reader] `orm:"lazy:noload;cascade:all,delete-orphan;passive_deletes"`
}

// A Reader goes with its newsletter.
type Reader struct {
	Base         `orm:"table:reader"`
	ID           orm.Mapped[int] `orm:"primary_key"`
	NewsletterID orm.Mapped[int] `orm:"foreign_key:newsletter.id;on_delete:CASCADE"`
	Name         orm.Mapped[string]
}

// An Actor understudies others, and has parts in plays.
type Actor struct {
	Base   `orm:"table:actor"`
	ID     orm.Mapped[int] `orm:"primary_key"`
	Name   orm.Mapped[string]
	Covers orm.Mapped[[]*Actor]         `orm:"secondary:cover;primaryjoin:actor.id = spare_id;secondaryjoin:actor.id = star_id;back_populates:Spares"`
	Spares orm.Mapped[[]*Actor]         `orm:"secondary:cover;primaryjoin:actor.id = star_id;secondaryjoin:actor.id = spare_id;back_populates:Covers"`
	Parts  orm.Mapped[map[string]*Part] `orm:"map_key:Role;cascade:all,delete-orphan"`
	Plays  orm.Mapped[[]*Play]          `orm:"secondary:part;viewonly;order_by:Title"`
}

// Cover links two actors.
type Cover struct {
	orm.Table[Base] `orm:"table:cover"`
	SpareID         orm.Column `orm:"primary_key;foreign_key:actor.id"`
	StarID          orm.Column `orm:"primary_key;foreign_key:actor.id"`
}

// A Part is an association with a column of its own.
type Part struct {
	Base    `orm:"table:part"`
	ActorID orm.Mapped[int] `orm:"primary_key;foreign_key:actor.id"`
	PlayID  orm.Mapped[int] `orm:"primary_key;foreign_key:play.id"`
	Role    orm.Mapped[string]
	Play    orm.Mapped[*Play] `orm:"lazy:joined"`
}

// A Play has parts.
type Play struct {
	Base  `orm:"table:play"`
	ID    orm.Mapped[int] `orm:"primary_key"`
	Title orm.Mapped[string]
}

// A Scene is a node of a tree, with a second key to the root, and a path.
type Scene struct {
	Base     `orm:"table:scene"`
	ID       orm.Mapped[int] `orm:"primary_key"`
	Path     orm.Mapped[string]
	ParentID orm.Mapped[*int]     `orm:"foreign_key:scene.id"`
	RootID   orm.Mapped[*int]     `orm:"foreign_key:scene.id"`
	Parent   orm.Mapped[*Scene]   `orm:"foreign_keys:ParentID;remote_side:ID;back_populates:Children"`
	Children orm.Mapped[[]*Scene] `orm:"foreign_keys:ParentID;back_populates:Parent;cascade:all;order_by:Path"`
	Root     orm.Mapped[*Scene]   `orm:"foreign_keys:RootID;remote_side:ID"`
	Below    orm.Mapped[[]*Scene] `orm:"primaryjoin:remote(foreign(scene.path)) LIKE replace(scene.path, '$', '/%');viewonly;order_by:Path"`
	Siblings orm.Mapped[[]*Scene] `orm:"primaryjoin:remote(foreign(scene.parent_id)) = scene.parent_id AND remote(scene.id) <> scene.id;viewonly"`
}

// A Tour numbers its crates from one.
type Tour struct {
	Base `orm:"table:tour"`
	ID   orm.Mapped[int] `orm:"primary_key"`
}

// A Crate has two keys that share a column.
type Crate struct {
	Base   `orm:"table:crate"`
	TourID orm.Mapped[int] `orm:"primary_key;foreign_key:tour.id"`
	No     orm.Mapped[int] `orm:"primary_key"`
	InNo   orm.Mapped[*int]
	Tour   orm.Mapped[*Tour]
	In     orm.Mapped[*Crate] `orm:"primaryjoin:remote(crate.tour_id) = crate.tour_id AND remote(crate.no) = foreign(crate.in_no)"`
	_      orm.ForeignKey     `orm:"fields:TourID,InNo;references:crate.tour_id,crate.no"`
}

// A Critic is joined to reviews by a name, with no foreign key.
type Critic struct {
	Base    `orm:"table:critic"`
	ID      orm.Mapped[int]       `orm:"primary_key"`
	Alias   orm.Mapped[string]    `orm:"unique"`
	Reviews orm.Mapped[[]*Review] `orm:"primaryjoin:critic.alias = foreign(review.signed)"`
}

// A Review may be anonymous.
type Review struct {
	Base   `orm:"table:review"`
	ID     orm.Mapped[int] `orm:"primary_key"`
	Signed orm.Mapped[*string]
	Stars  orm.Mapped[int]
}
