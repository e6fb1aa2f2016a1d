package orm

// Base makes the struct that embeds it a registry: one database's namespace of tables, and its type
// map. The options are schema and dialect.
//
// A struct that embeds Base and has columns is a model of its package's implicit registry.
//
// Base also holds what a session knows of an object, which is why a model must not be copied.
type Base struct {
	state any // an *instance; as an any, readers of declarations need not load the runtime
}

// TypeMap, as a blank field of a registry, gives the SQL type of the registry's columns whose Go type
// is exactly T. The options are type and type.<dialect>.
//
//	_ orm.TypeMap[string] `orm:"type:String(50);type.postgresql:Text"`
type TypeMap[T any] struct{}

// Enum stands for every enum in a [TypeMap]. An enum is a defined string type with two or more
// constants in its package.
//
//	_ orm.TypeMap[orm.Enum] `orm:"type:Enum(native_enum=false)"`
type Enum struct{}

// Extends makes the struct that embeds it an extension: its columns are appended to Model's table.
// [Extension] returns those of one object.
type Extends[Model any] struct {
	owner any // an *instance
}

// PrimaryKey, as a blank field, declares a primary key in the order of its fields option. It may have
// a name.
//
//	_ orm.PrimaryKey `orm:"fields:Year,Number"`
type PrimaryKey struct{}

// Unique, as a blank field, declares a unique constraint over its fields option. It may have a name.
//
//	_ orm.Unique `orm:"fields:Issuer,Reference"`
type Unique struct{}

// Index, as a blank field, declares an index over its fields option. It may have a name and be unique.
//
//	_ orm.Index `orm:"fields:Low,High;name:ix_range;unique"`
type Index struct{}

// Check, as a blank field, declares a CHECK constraint with its sql option. It may have a name.
//
//	_ orm.Check `orm:"sql:low <= high"`
type Check struct{}

// ForeignKey, as a blank field, declares a foreign key from its fields to the columns in references.
// It may have a name, on_delete and on_update.
//
//	_ orm.ForeignKey `orm:"fields:Year,Number;references:invoice.year,invoice.number"`
type ForeignKey struct{}

// Table makes the struct that embeds it a table of Registry with no model. The table option names it,
// and its fields are of type [Column].
type Table[Registry any] struct{}

// Column is a column of a [Table] or a [Select]. It takes the options of a [Mapped] column and is
// NULL unless they say otherwise.
type Column struct{}

// Join makes the struct that embeds it the inner join of A and B, each a table, a model or another
// selectable. The on option gives the condition; without it, the foreign key between the sides does.
type Join[A, B any] struct{}

// OuterJoin is a [Join] that also keeps the rows of A with no match in B.
type OuterJoin[A, B any] struct{}

// Select makes the struct that embeds it a subquery over A, named after the struct in snake case. Each
// [Column] field has a column or an expr option; the options of the subquery are where and group_by.
type Select[A any] struct{}

// From, as a blank field of a model, maps the model over the table or selectable X instead of a table
// of its own. Each field binds to existing columns, by its own name or by its column option.
//
//	_ orm.From[Customers]
type From[X any] struct{}
