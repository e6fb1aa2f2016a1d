package schema

// A Direction says which side of a relationship holds the key.
type Direction uint8

// The directions. One-to-one is OneToMany or ManyToOne without a collection.
const (
	Unresolved Direction = iota
	OneToMany
	ManyToOne
	ManyToMany
)

// A Relationship leads from the model of its field to a target.
type Relationship struct {
	Target     *Model // set whenever the field's type is a model, even if the join is unresolved
	Direction  Direction
	Collection bool

	// Join has the owner's columns on the Left, and the target's or Secondary's on the Right.
	Join          Condition
	Secondary     *Table
	SecondaryJoin Condition // Left is the target's column, Right is Secondary's

	// TypeColumn must equal TypeValue in a polymorphic association of GORM or Bun.
	TypeColumn *Column
	TypeValue  string

	OrderBy  []Order
	Lazy     string // select, joined, selectin or noload
	ViewOnly bool
	Back     *Field // back_populates

	Cascade        Cascade
	PassiveDeletes bool   // on_delete deals with the targets that are not loaded
	PostUpdate     bool   // its key is written by an UPDATE after the INSERTs; set on both sides of back_populates
	MapKey         *Field // of the target, for a map; nil when a finding says that none is known
}

// A Cascade says what a session passes on from an object to the targets of its relationship.
type Cascade struct{ SaveUpdate, Delete, DeleteOrphan bool }

// An Order is one item of order_by.
type Order struct {
	Field      *Field
	Descending bool
}

// A Condition joins two things.
type Condition struct {
	Pairs []Pair // the columns that it equates; of SQL, those that can be told for certain
	SQL   string // as the user wrote it, without foreign(…) and remote(…); empty when Pairs say everything

	// Remote says, by its offset in SQL, whether a name that both sides have is the target's.
	Remote map[int]bool
}

// A Pair is two equal columns.
type Pair struct{ Left, Right *Column }
