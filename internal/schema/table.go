package schema

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Table is what one CREATE TABLE makes.
type Table struct {
	ORM      ORM
	Name     string // bare
	Schema   string
	Span     source.Span // where the name is given; else the model's name, or the many2many option
	Model    *Model      // that declares it; for a generated join table, the first that asks for it
	Registry *Registry   // nil for GORM and Bun

	Columns     []*Column
	PrimaryKey  *Key // nil when it has none
	Uniques     []*Key
	Indexes     []*Index
	Checks      []*Check
	ForeignKeys []*ForeignKey

	Comment             string
	MySQLEngine         string
	MySQLCharset        string
	SQLiteAutoincrement bool

	View        bool // a view, or something else that is read like a table and that no DDL makes
	Generated   bool // a join table with no struct of its own
	Frozen      bool // a copy inside a migration: never a duplicate, and printed only for want of another
	Test        bool // declared in a _test.go file
	NameGuessed bool // only running could tell its name, so no finding may rest on it
	Incomplete  bool // columns or keys may be missing through broken code or an unknown embedded type
	External    bool // it evidently comes from SQL migrations, so its model's DDL never runs
	Doubtful    bool // its struct may well be no table, so what is wrong with it as one is a hint

	Notes  []string // what could not be known
	Detail any      // the reader's own
}

// QualifiedName returns the name with its schema, unquoted.
func (t *Table) QualifiedName() string {
	if t.Schema == "" {
		return t.Name
	}
	return t.Schema + "." + t.Name
}

// CertainForeignKeys returns the keys that a finding may rest on.
func (t *Table) CertainForeignKeys() []*ForeignKey {
	doubtful := func(key *ForeignKey) bool { return key.Doubtful }
	if !slices.ContainsFunc(t.ForeignKeys, doubtful) {
		return t.ForeignKeys
	}
	return slices.DeleteFunc(slices.Clone(t.ForeignKeys), doubtful)
}

// Column returns the first column with a name, or nil.
func (t *Table) Column(name string) *Column {
	for _, column := range t.Columns {
		if column.Name == name {
			return column
		}
	}
	return nil
}

// A Column is a column of a table or of a subquery. When two fields claim one column, the table
// has it once, and the reader lists the later fields in Rivals.
type Column struct {
	Name   string
	Table  *Table // nil in a subquery
	Field  *Field // that declares it; for a join table's column, the relationship
	Rivals []*Field

	Type          Type // nil when unknown, or when the Go type has no SQL type
	Nullable      bool // as the database will have it
	PrimaryKey    bool
	AutoIncrement bool // the database numbers it
	System        bool // it exists already and is left out of the DDL

	FetchedOnInsert, FetchedOnUpdate bool // a trigger may set it, so it is read back

	Default     string // SQL text; for orm models, now(), true and false are yet to be rendered
	DefaultSpan source.Span
	Comment     string
	Computed    *Computed
	Identity    *Identity

	// What GORM and Bun do with the field's value. These are zero where that is not certain.
	Holds               ValueKind
	DefaultReplacesZero bool // an INSERT cannot tell the zero value from none, and stores the default
	SoftDelete          SoftDelete

	TypeReason, NullReason Reason

	Detail any // the reader's own
}

// Span returns the name of the field that declares the column, or else its table's.
func (c *Column) Span() source.Span {
	var span source.Span
	if c.Field != nil {
		span = c.Field.Span().Or(c.Field.Outermost().Span())
	}
	if c.Table != nil {
		return span.Or(c.Table.Span)
	}
	return span
}

// OptionSpan returns the first of some options that the column's field has, or else Span.
func (c *Column) OptionSpan(names ...string) source.Span {
	for _, name := range names {
		if c.Field != nil && c.Field.Tag.Option(name) != nil {
			return c.Field.Tag.Span(name)
		}
	}
	return c.Span()
}

// ColumnNames returns "a" or "(a, b)", for a message.
func ColumnNames(columns []*Column) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	if len(names) == 1 {
		return names[0]
	}
	return "(" + strings.Join(names, ", ") + ")"
}

// A ValueKind is the kind of Go value that a column is given.
type ValueKind uint8

// The kinds of value.
const (
	UnknownValue ValueKind = iota
	BoolValue
	IntegerValue
	FloatValue
	StringValue
	TimeValue
	BytesValue
)

// A SoftDelete says what a column that marks deleted rows holds in the other rows.
type SoftDelete uint8

// The forms of soft delete.
const (
	NoSoftDelete SoftDelete = iota
	NullUntilDeleted
	ZeroUntilDeleted
)

// A Type is a column's SQL type. For orm models it is a *sqltype.Column.
type Type interface {
	// SQL returns the type as the DDL spells it, with no NULL, key or AUTO_INCREMENT clause; SERIAL
	// and its kin come as their integer type. It is not certain when the dialect cannot express the
	// type or when only running could tell; text is then the best that can be shown.
	SQL(d dialect.Dialect) (text string, certain bool)
}

// A Reason says what decided a property of a column.
type Reason struct {
	Text string      // plain text that follows "because": "the type map of Base has an entry for string"
	Span source.Span // the option or the entry, when there is one
}

// Computed makes a column GENERATED ALWAYS AS (SQL).
type Computed struct {
	SQL       string
	Persisted *bool // STORED or VIRTUAL; nil leaves it to the dialect
	Span      source.Span
}

// Identity makes a column GENERATED … AS IDENTITY.
type Identity struct {
	Always           bool
	Start, Increment *int64
	Span             source.Span
}

// A Key is a primary key or a unique constraint.
type Key struct {
	Name    string // empty when the database names it
	Columns []*Column
	Span    source.Span
}

// An Index is an index, with the name that it gets in the database.
type Index struct {
	Name       string
	Parts      []IndexPart
	Unique     bool
	Class      string // FULLTEXT or SPATIAL
	Using      string // the method: gin, btree
	Where      string // the predicate of a partial index
	NullsEqual bool   // NULLS NOT DISTINCT
	Span       source.Span
	Detail     any // the reader's own
}

// An IndexPart is a column or an expression of an index.
type IndexPart struct {
	Column     *Column // may be nil when there is an expression
	Expression string
	Descending bool
	Length     int // of a MySQL prefix
}

// A Check is a CHECK constraint.
type Check struct {
	Name   string
	SQL    string
	Column *Column // set when it is written in that column's definition
	Span   source.Span
}

// A ForeignKey is a foreign key of the table that lists it.
type ForeignKey struct {
	Name    string
	Columns []*Column
	Span    source.Span // the option, or the relationship's field

	// What the declaration names.
	TargetSchema, TargetName string
	TargetColumnNames        []string

	Target        *Table    // nil when there is no such table
	TargetColumns []*Column // with nil for each that does not exist

	OnDelete, OnUpdate         string // as written
	OnDeleteSpan, OnUpdateSpan source.Span

	Doubtful bool // only running could tell whether it is created

	Deferrable        bool
	InitiallyDeferred bool // it is checked at the commit
}

// UnknownType stands where a column's type is not known.
const UnknownType = "/* unknown type */"
