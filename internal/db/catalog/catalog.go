// Package catalog describes the tables of one database in that database's own SQL. A live database
// and the DDL of models both come to this form, so that they can be compared.
package catalog

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A Name is that of a table or a type. Schema is empty for the connection's own.
type Name struct{ Schema, Name string }

// String returns the name with its schema, unquoted.
func (n Name) String() string {
	if n.Schema == "" {
		return n.Name
	}
	return n.Schema + "." + n.Name
}

// SQL returns the name as a statement spells it.
func (n Name) SQL(d dialect.Dialect) string { return d.Qualify(n.Schema, n.Name) }

// A Server is what the meaning of a name depends on.
type Server struct {
	Dialect       dialect.Dialect
	MariaDB       bool
	DefaultSchema string
	FoldsTables   bool   // letter case does not count in the names of tables
	Collation     string // MySQL's default for the tables of that schema
}

// Name returns the name of something in a schema.
func (s Server) Name(schema, name string) Name {
	if schema == s.DefaultSchema {
		schema = ""
	}
	return Name{schema, name}
}

// Key returns what the spellings of a table's name have in common.
func (s Server) Key(name Name) Name {
	if s.FoldsTables {
		return Name{strings.ToLower(name.Schema), strings.ToLower(name.Name)}
	}
	return name
}

// SameName compares the names of columns, indexes or constraints.
func (s Server) SameName(a, b string) bool {
	return sqltext.Fold(s.Dialect, a) == sqltext.Fold(s.Dialect, b)
}

// SameNames is SameName for lists.
func (s Server) SameNames(a, b []string) bool { return slices.EqualFunc(a, b, s.SameName) }

// Column returns a table's column with a name, or nil.
func (s Server) Column(table *Table, name string) *Column {
	for _, column := range table.Columns {
		if s.SameName(column.Name, name) {
			return column
		}
	}
	return nil
}

// A Catalog is some of the tables of a database.
type Catalog struct {
	Server
	Tables []*Table
	Enums  []*Enum  // PostgreSQL's
	Others []string // what else its schemas hold: `the function "touch"`
}

// An Enum is a named enum type.
type Enum struct {
	Name   Name
	Labels []string
	Uses   int // the columns of this type in the whole database
}

// A Kind is a class of things that can be selected from.
type Kind string

// The kinds. Only a BaseTable is ever created or changed.
const (
	BaseTable        Kind = "table"
	View             Kind = "view"
	MaterializedView Kind = "materialized view"
	ForeignTable     Kind = "foreign table"
	VirtualTable     Kind = "virtual table"
	Internal         Kind = "internal table" // a partition, or the table of an extension or of a virtual table
	Hidden           Kind = "hidden table"   // the user has no privilege on it, so its definition is not known
)

// A Table is a table or a view.
type Table struct {
	Name        Name
	Kind        Kind
	Columns     []*Column
	PrimaryKey  *Index
	Indexes     []*Index
	Checks      []*Check
	ForeignKeys []*ForeignKey
	Comment     string
	SQL         string // the statement or the query that defines a view, and any table of SQLite's

	Engine, Charset, Collation string // MySQL's
	UsualCollation             bool   // that is the one which its character set has unasked
	Partitioning               string // MySQL's clause, as far as the list of partitions
	WithoutRowID, Strict       bool   // SQLite's

	Triggers []Trigger
	Notes    []string // what else it has that no model can declare: "row-level security"
}

// A Trigger is a trigger of a table.
type Trigger struct {
	Name string
	SQL  string // its body; on SQLite, where rebuilding the table drops it, the whole statement
}

// A Column is a column.
type Column struct {
	Name     string
	Type     string // SERIAL and its kin come as their integer type
	Base     string // when Type is a domain or an array of one, the type behind it
	Required bool   // the domain is NOT NULL
	Enum     *Enum  // in a live database, the type or that of its elements
	Nullable bool
	Default  string
	Comment  string

	Serial   bool   // SERIAL, AUTO_INCREMENT or AUTOINCREMENT
	Sequence string // of a live serial column, as SQL
	Identity *Identity
	Computed string
	Stored   bool

	Charset, Collation string // when they are not the table's
	OnUpdate           string
	OnNull             string // SQLite's conflict clause after NOT NULL
	Extra              string // MySQL's clauses that no model declares: SRID 4326, INVISIBLE
}

// ValueType returns the type of the column's values, which is that behind any domain.
func (c *Column) ValueType() string { return cmp.Or(c.Base, c.Type) }

// Identity is GENERATED … AS IDENTITY.
type Identity struct {
	Always           bool
	Start, Increment int64
}

// An Index is an index, a unique constraint or a primary key.
type Index struct {
	Name       string // empty when the database names it
	Keys       []Key
	Unique     bool
	Constraint bool   // it is a part of its table's definition
	Method     string // in lower case, and empty for a B-tree: gin, hash, fulltext
	Where      string
	Options    string // whatever else follows the keys
	Exclusion  bool
	Off        string // why it is not in force: INVISIBLE, invalid
}

// Columns returns the names of the keys; that of an expression is empty.
func (x *Index) Columns() []string {
	names := make([]string, len(x.Keys))
	for i, key := range x.Keys {
		names[i] = key.Column
	}
	return names
}

// KeySQL returns the list of keys, without parentheses.
func (x *Index) KeySQL(d dialect.Dialect) string {
	keys := make([]string, len(x.Keys))
	for i, key := range x.Keys {
		keys[i] = key.SQL(d)
	}
	return strings.Join(keys, ", ")
}

// A Key is a column or an expression of an index.
type Key struct {
	Column     string
	Expression string
	Modifier   string // a prefix length in parentheses, a collation or an operator class
	Descending bool
	NullsMoved bool // NULLS FIRST, or NULLS LAST when descending
}

// SQL returns the key as CREATE INDEX spells it.
func (k Key) SQL(d dialect.Dialect) string {
	text := "(" + k.Expression + ")"
	switch call := sqltext.Read(d, k.Expression); {
	case k.Expression == "":
		text = d.Quote(k.Column)
	case d != dialect.MySQL && !d.Reserved(strings.ToLower(call.Next().String())) && !call.Group().Empty() && call.Empty():
		text = k.Expression
	}
	if k.Modifier != "" && k.Modifier[0] != '(' {
		text += " "
	}
	text += k.Modifier
	switch {
	case k.Descending && k.NullsMoved:
		return text + " DESC NULLS LAST"
	case k.Descending:
		return text + " DESC"
	case k.NullsMoved:
		return text + " NULLS FIRST"
	}
	return text
}

// A Check is a CHECK constraint.
type Check struct {
	Name    string
	SQL     string
	Column  string // on MariaDB, the column whose definition holds it
	Options string // NO INHERIT
	Off     string // why it is not in force: NOT VALID, NOT ENFORCED
}

// A ForeignKey is a foreign key.
type ForeignKey struct {
	Name               string
	Columns            []string
	Target             Name
	TargetColumns      []string
	OnDelete, OnUpdate string // in upper case, and empty for what the database does anyway
	Match              string // FULL, or empty
	Deferral           string // DEFERRABLE, with or without INITIALLY DEFERRED
	Period             bool   // its last column is PostgreSQL's PERIOD
	Off                string // why it is not in force: NOT VALID, NOT ENFORCED, disabled
}

// Action returns a referential action as a ForeignKey holds it.
func (s Server) Action(action string) string {
	action = strings.ToUpper(action)
	if action == "NO ACTION" || action == "RESTRICT" && s.Dialect == dialect.MySQL {
		return ""
	}
	return action
}
