// Package mapping is the format of orm_gen.go, the file in which "ormls generate" tells package orm how
// models are stored. Only that file should use it.
//
// It is a stored format. A later release may add a field whose zero value means what its absence meant;
// any other change needs a new [Format], and the old ones must keep running.
//
// A table is named [schema.]table and a column [schema.]table.column, with a backslash before each dot,
// brace or backslash inside a name. SQL is a template, in which the runtime quotes and aliases names:
//
//	{employee.id}    a column of the model
//	{>employee.id}   a column of a relationship's target
//	{~link.id}       a column of a relationship's secondary table
//	{@employee}      a table with its alias, for a FROM clause
//	{=totals}        the alias of a subquery
//	{:total}         a name
//	\{               the character after the backslash
package mapping

// Format is the newest version of the format.
const Format = 1

// A Package is what one generated file describes.
type Package struct {
	Format int
	Path   string
	Shapes []Shape
	Models []Model

	// StoredAs has a nil pointer to each type like "type Price decimal.Decimal", which has lost the methods
	// that store it, and one to the type that has them.
	StoredAs [][2]any
}

// A Shape is the checksum of a struct's declaration when the file was generated.
type Shape struct {
	Type any // a nil pointer to the struct
	Sum  string
}

// An Inheritance is the way in which a model's rows relate to its parent's.
type Inheritance uint8

// The forms of inheritance.
const (
	Joined Inheritance = iota + 1
	Single
	Concrete
)

// A Model is what one struct adds to its parent, or as an extension to the model that it extends.
type Model struct {
	Struct
	Registry string // of a root
	Extends  any    // a nil pointer to the model, for an extension

	Inheritance Inheritance
	From        string // its own table or selectable; empty for a single-table child
	Joins       bool   // From is a join
	Filter      string // which rows of From are its own
	On          string // joins From to the parent's tables; empty when Inherits says everything
	Inherits    []Pair // the parent's column, and its copy
	Tables      []Table
	Key         []string // the columns that identify a row; empty when they are the parent's

	Discriminator    string // a field
	Identity         any    // a string, an int64 or a bool
	Abstract         bool   // it has no rows of its own
	AbstractConcrete bool   // nor a table
	WithPolymorphic  bool
	Elsewhere        []Descendant

	OrderBy []Order // of a query that names no order

	Version         string // a field
	VersionExternal bool
	NextVersion     func(object, value any) // replaces the version that value points to; nil for counting
	Validators      []Validator             // of its inherited fields too

	// Values and then Relationships describe the results of Fields, in order.
	Values        []Value
	Relationships []Relationship
}

// A Descendant is declared in another package, which a program need not import.
type Descendant struct {
	Name     string // import/path.Type
	Identity any
	Concrete bool
}

// A Table is one that a model writes.
type Table struct {
	Name        string
	Key         []string
	Constants   map[string]any // columns that have no field, and that each INSERT sets
	ForeignKeys []ForeignKey
}

// A ForeignKey orders the rows of a flush.
type ForeignKey struct {
	Pairs    []Pair // the column that refers, and the one referred to
	Deferred bool   // it is checked at the commit
}

// A Pair is two equal columns.
type Pair [2]string

// A Value is a field that holds a column, an expression or a composite. Fields that name one column
// hold one value.
type Value struct {
	Name    string   // End.X for a member of a composite
	Columns []string // several when a join equates them
	SQL     string   // of an expression
	Flags   Flags
	Group   string // deferred_group
	Members int    // of a composite: they are the next values

	// Default and OnUpdate give the field's value or its plain value, or what converts to that.
	Default, OnUpdate func() any
}

// Flags describe a value.
type Flags uint32

// The flags.
const (
	Nullable Flags = 1 << iota
	Deferred
	ServerDefault   // the database fills it when an INSERT leaves it out
	Computed        // only the database writes it
	FetchedOnInsert // a trigger may set it
	FetchedOnUpdate
	Date  // it holds the day of a time.Time
	Clock // it holds the time of day of a time.Time
	NumberedInPostgreSQL
	NumberedInMySQL
	NumberedInSQLite
	Array      // on PostgreSQL it is an ARRAY
	Interval   // on PostgreSQL it is an INTERVAL
	SinceEpoch // elsewhere it is a time, which stands for its distance from 1970

	Numbered = NumberedInPostgreSQL | NumberedInMySQL | NumberedInSQLite
)

// A Direction says which side of a relationship holds the key.
type Direction uint8

// The directions.
const (
	OneToMany Direction = iota + 1
	ManyToOne
	ManyToMany
)

// A Relationship is a field that holds other models.
type Relationship struct {
	Name      string
	Synonym   string // the relationship of which it is a second name; nothing else is set then
	Direction Direction
	Back      string

	Pairs          []Pair // the owner's column, and the target's or Secondary's
	Join           string // empty when Pairs say everything
	Secondary      string
	SecondaryPairs []Pair // the target's column, and Secondary's
	SecondaryJoin  string

	OrderBy []Order
	MapKey  string // a field of the target
	Options Options
}

// An Order is a field by which objects are sorted.
type Order struct {
	Field      string
	Descending bool
}

// Options describe a relationship.
type Options uint32

// The options.
const (
	SaveUpdate Options = 1 << iota
	Delete
	DeleteOrphan
	PassiveDeletes
	PostUpdate
	ViewOnly
	LoadJoined
	LoadSelectIn
)

// Metadata is the DDL of a registry.
type Metadata struct {
	Name                      string
	PostgreSQL, MySQL, SQLite []Statement

	// Elsewhere has the checksum of each struct of another package that the DDL comes from, by import/path.Type.
	Elsewhere map[string]string
}

// A Statement creates a table or an enum type, or adds to the table that an earlier one created.
type Statement struct {
	Table, Type string
	SQL         string
}
