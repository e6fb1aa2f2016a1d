package schema

import (
	"go/types"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

// A Role is what a struct is to its ORM.
type Role uint8

// The roles.
const (
	RoleModel      Role = iota // its rows are stored
	RoleMixin                  // its fields are copied to the structs that embed it
	RoleValue                  // a DTO, a scan target or a wrapper: its tags are checked, and it has no table
	RoleAbstract               // tagged abstract
	RoleRegistry               // embeds orm.Base
	RoleTemplate               // embeds orm.Mapped
	RoleTable                  // embeds orm.Table
	RoleSelectable             // embeds orm.Join, orm.OuterJoin or orm.Select
	RoleExtension              // embeds orm.Extends
)

// HasRows reports whether a struct with this role stands for rows of tables, and is no mere declaration that others take in.
func (r Role) HasRows() bool {
	return r == RoleModel || r == RoleTable || r == RoleSelectable || r == RoleExtension
}

// An Inheritance is the way in which a model's rows relate to its parent's.
type Inheritance uint8

// The forms of inheritance.
const (
	NoInheritance Inheritance = iota
	JoinedTable
	SingleTable
	ConcreteTable
)

func (i Inheritance) String() string {
	return [...]string{"", "joined-table", "single-table", "concrete"}[i]
}

// A Model is a struct that a reader understands.
type Model struct {
	ORM      ORM
	Role     Role
	Decl     *program.TypeDecl
	Registry *Registry // nil for GORM and Bun
	Tag      *tag.Tag  // that holds the model's options; nil when there is no such field

	// Fields are all the struct's own fields, of every kind, with those of a mixin, an abstract
	// struct or an embedded struct after the field that embeds them. A parent's are not repeated.
	Fields []*Field

	Table      *Table      // that its own columns go to: the parent's for a single-table child; nil with From
	From       *Selectable // what it maps instead of a table of its own; for RoleSelectable, itself
	PrimaryKey []*Column   // its identity: the root table's key, or the primary_key option
	Copy       bool        // it is a copy inside a migration, and must stay as it is
	Incomplete bool        // fields or options may be missing through broken code or an unknown embedded type

	Extends    *Model   // of an extension: the model that it adds to
	Extensions []*Model // whose fields are selected and written with the model's own

	Parent      *Model
	Children    []*Model
	Inheritance Inheritance // how it inherits from Parent
	InheritJoin Condition   // of a joined child: Left is the ancestor's column, Right its own

	Discriminator       *Field // the hierarchy's, on every model from the one that declares it down
	Identity            string // polymorphic_identity, unquoted
	HasIdentity         bool
	PolymorphicAbstract bool
	WithPolymorphic     bool
	AbstractConcrete    bool

	Version         *Field // the counter, inherited too
	VersionExternal bool   // version_id_generator:false

	// NextVersion is the method that gives a version from the one before, in place of counting.
	NextVersion *types.Func

	OrderBy    []Order     // of a query that names no order, inherited too
	Validators []Validator // of its own and its inherited fields

	Detail any // the reader's own
}

// Name returns the struct's name.
func (m *Model) Name() string { return m.Decl.Object.Name() }

// Package returns the import path of the struct's package.
func (m *Model) Package() string { return m.Decl.Object.Pkg().Path() }

// ID returns import/path.Type.
func (m *Model) ID() string { return m.Package() + "." + m.Name() }

// Root returns the top of the model's hierarchy.
func (m *Model) Root() *Model {
	for m.Parent != nil {
		m = m.Parent
	}
	return m
}

// Field returns the attribute with a Go name, from the model or its nearest ancestor, or nil.
// A concrete child inherits none.
func (m *Model) Field(name string) *Field {
	for ; m != nil; m = m.Parent {
		for _, field := range m.Fields {
			if field.Name == name && field.Kind.Attribute() {
				return field
			}
		}
		if m.Inheritance == ConcreteTable {
			break
		}
	}
	return nil
}

// A FieldKind is what a field is to its ORM.
type FieldKind uint8

// The kinds of field.
const (
	ColumnField       FieldKind = iota
	RelationshipField           // holds other models
	ExpressionField             // expr
	SynonymField                // synonym
	CompositeField              // composite
	EmbeddedField               // a parent, a registry, a mixin or a marker
	DirectiveField              // a blank field: a constraint, a type map entry or From
	IgnoredField                // left out, shadowed, unexported or untagged
)

// Attribute reports whether fields of this kind hold mapped values.
func (k FieldKind) Attribute() bool { return k <= CompositeField }

// A Field is one field of a model. A mixin's field is a Field of each model that embeds it.
type Field struct {
	Name   string
	Model  *Model
	Var    *types.Var
	Syntax *program.Field
	Tag    *tag.Tag // never nil: the field's own, without a template's options
	Via    *Field   // the field of the same model that embeds it; nil when it is written there

	// Type is the type of the value: T for Mapped[T] and templates; nil for an orm.Column.
	// TypeSpan is where that was written in this field; nowhere when a template fixes it.
	Type     types.Type
	TypeSpan source.Span
	Bare     types.Type // of an orm model's field: Type without what makes it optional

	// Columns are where the value is stored: one; several that a join equates, the deciding one
	// first; or a composite's, member by member. It is empty when no table takes the field.
	Columns []*Column
	Members []*types.Var // of a composite

	Kind        FieldKind
	Optional    bool // Type can hold NULL
	OuterJoined bool // an outer join may make the value NULL, whatever its column says
	Deferred    bool

	Relationship  *Relationship
	Expression    string // of an ExpressionField
	Synonym       *Field
	DeferredGroup string

	// The program computes these: for an INSERT if the field was never set, and for an UPDATE if it did not change.
	Default, OnUpdate *Generator

	Detail any // the reader's own
}

// Span returns the field's name.
func (f *Field) Span() source.Span { return f.Syntax.Name }

// Outermost returns the field, written in the model itself, through which f got there.
func (f *Field) Outermost() *Field {
	for f.Via != nil {
		f = f.Via
	}
	return f
}
