package orm

import (
	"reflect"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A mapper is everything that the runtime knows of one model. It never changes once the catalog is built.
type mapper struct {
	*mapping.Model
	name       string
	goType     reflect.Type // the pointer
	parent     *mapper
	children   []*mapper
	extensions []*mapper
	extended   *mapper // of an extension

	// base is the first of the models that store a part of its rows, and whose keys tell them apart.
	base *mapper
	rank int // of a base: it comes after those that it refers to

	// columns and relationships begin with the parent's, unless the model is concrete.
	columns       []*column
	relationships []*relationship
	places        [][]int // for each column, its fields among those of appendFields
	relatedPlaces [][]int
	composites    []*composite
	unwritten     []bool // by column: no statement of the model writes it
	fieldCount    int

	placeOf  map[string]int // of each value's field
	byName   map[string]*column
	related  map[string]*relationship
	byColumn map[string]*column

	from, filter, on    template
	tables              []*table
	key                 []*column
	foreignKeys         []*foreignKey // of relationships, where it holds the key
	version             *column
	discriminator       *column
	identities          map[string]*mapper // itself and its descendants, by the text of the identity
	unlinked            []mapping.Descendant
	defaults, onUpdates []generator
	hooked              Event // it has methods for these
	eager               bool  // a relationship of its own or of a descendant loads with it
}

// A column is one value of a row. Several fields may hold it, and several tables store it.
type column struct {
	mapping.Flags
	name     string // of its first field
	index    int
	declarer *mapper
	source   string   // the column that a SELECT reads
	sql      template // of an expression
	group    string
	blank    func() field
	goType   reflect.Type // without a pointer
	natural  reflect.Kind // Int64 or String, when a stored value of that type has only one spelling
	refers   bool         // it is part of a foreign key
	unmarked bool         // a field that holds it is not a Mapped, and cannot show that it is not loaded
	joins    bool         // a key or a join needs it, so it is never deferred
}

func (c *column) is(flags mapping.Flags) bool { return c.Flags&flags != 0 }
func (c *column) deferred() bool              { return c.is(mapping.Deferred) && !c.joins }

// A composite is a field whose members are columns.
type composite struct {
	name     string
	place    int
	optional bool
	columns  []*column
}

// A table is one that a model writes.
type table struct {
	*mapping.Table
	columns, key []tableColumn
}

type tableColumn struct {
	*column
	sqlName string
	copied  bool // an earlier table has it
}

// inherits reports whether the model's rows have its parent's columns.
func (m *mapper) inherits() bool { return m.parent != nil && m.base != m }

func (m *mapper) isA(ancestor *mapper) bool {
	for m != nil && m != ancestor {
		m = m.parent
	}
	return m != nil
}

func (m *mapper) hasColumn(c *column) bool {
	return c.index < len(m.columns) && m.columns[c.index] == c
}

func (m *mapper) has(r *relationship) bool {
	return r.index < len(m.relationships) && m.relationships[r.index] == r
}

// lineage returns the models that store a part of its rows, from the base down to itself.
func (m *mapper) lineage() []*mapper {
	if !m.inherits() {
		return []*mapper{m}
	}
	return append(m.parent.lineage(), m)
}

// descendants returns the models below it, each before its children. With concrete false, it leaves out
// the concrete ones and whatever is below them.
func (m *mapper) descendants(concrete bool) []*mapper {
	var found []*mapper
	for _, child := range m.children {
		if concrete || child.inherits() {
			found = append(append(found, child), child.descendants(concrete)...)
		}
	}
	return found
}

// isUnion reports whether the model is selected as the UNION ALL of a concrete hierarchy.
func (m *mapper) isUnion() bool {
	concrete := func(d *mapper) bool { return !d.inherits() }
	return m.AbstractConcrete || m.WithPolymorphic && slices.ContainsFunc(m.descendants(true), concrete)
}

// column returns the value that a column of the database holds, or nil. A join with a union names the columns
// of one of its tables, which stand for those of that name in the others.
func (m *mapper) column(name string) *column {
	if c := m.byColumn[name]; c != nil {
		return c
	}
	for root := m; root != nil; root = root.parent {
		if root.AbstractConcrete || root.byColumn[name] != nil && root.isUnion() {
			_, wanted := splitName(name)
			for _, c := range m.columns {
				if _, own := splitName(c.source); own == wanted {
					return c
				}
			}
		}
	}
	return nil
}

// columnsOf returns the values of one side of some pairs, or nil when the model lacks one.
func (m *mapper) columnsOf(pairs []mapping.Pair, side int) []*column {
	columns := make([]*column, len(pairs))
	for i, pair := range pairs {
		if columns[i] = m.column(pair[side]); columns[i] == nil {
			return nil
		}
	}
	return columns
}

// columnsNamed returns the column of a field, or those of a composite.
func (m *mapper) columnsNamed(name string) []*column {
	for _, c := range slices.Backward(m.composites) {
		if c.name == name {
			return c.columns
		}
	}
	if c := m.byName[name]; c != nil {
		return []*column{c}
	}
	return nil
}

// newObject returns an object whose embedded pointers are filled.
func (m *mapper) newObject() Model {
	object := m.New()
	m.allocate(object)
	return object.(Model)
}

func (m *mapper) allocate(object any) {
	for ; ; m, object = m.parent, m.Parent(object) {
		if m.Allocate != nil {
			m.Allocate(object)
		}
		if m.parent == nil {
			return
		}
	}
}

// appendFields appends the fields of an object, which is all or a part of an instance's.
func (m *mapper) appendFields(to []any, object any, in *instance) []any {
	if m.parent != nil {
		to = m.parent.appendFields(to, m.Parent(object), in)
	}
	to = m.Fields(object, to)
	for _, extension := range m.extensions {
		to = extension.Fields(in.extension(extension), to)
	}
	return to
}
