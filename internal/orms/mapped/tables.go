package mapped

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// A table is a schema.Table under construction.
type table struct {
	schema.Table
	owner  *model
	byName map[string]*column

	lacksKey   bool // a foreign key from or to it is lost through a mistake that has its own finding
	keyOrdered bool // an orm.PrimaryKey lists the fields of its key

	// A test that adds columns to another file's table does so in a copy of it.
	original *table
	copies   map[scope]*table
}

// tableOptions are the model options that describe a table.
var tableOptions = []string{"schema", "comment", "mysql_engine", "mysql_charset", "sqlite_autoincrement", "view"}

// declare gives a struct its fields, its table and its columns, after those of the structs that it
// builds on. It appends the structs that it has declared to ordered.
func (r *reader) declare(m *model, ordered []*model) []*model {
	if m.declaring != pending || !m.stores() {
		return ordered
	}
	m.declaring = running
	if m.parent != nil {
		ordered = r.declare(m.parent, ordered)
	}
	r.flatten(m)
	switch m.Role {
	case schema.RoleTable:
		r.declareTable(m)
	case schema.RoleExtension:
		if target := r.argumentModel(m.home, m.home.argument(), "a model", schema.RoleModel, schema.RoleTable); target != nil {
			ordered = r.declare(target, ordered)
			r.declareExtension(m, target)
		}
	case schema.RoleModel:
		for _, a := range m.fields {
			if a.is == directiveDecl && a.marker == "From" && (m.from == nil || a.depth < m.from.depth) {
				m.from = a
			}
		}
		if source := r.soleTable(m); source != nil {
			ordered = r.declare(source, ordered)
			m.table = source.table
		}
		r.declareModel(m)
	}
	if m.table != nil && m.from == nil {
		m.Table = &m.table.Table
		m.table.Incomplete = m.table.Incomplete || m.Incomplete
		r.addColumns(m)
	}
	m.declaring = done
	return append(ordered, m)
}

// soleTable returns the orm.Table that a model's From names, or nil.
func (r *reader) soleTable(m *model) *model {
	if m.from == nil {
		return nil
	}
	if source := r.model(m.from.argument()); source != nil && source.Role == schema.RoleTable {
		return source
	}
	return nil
}

func (r *reader) declareTable(m *model) {
	if marker, _ := markerOf(m.home.argument()); marker == "Base" {
		m.setRegistry(r.implicitRegistry(m.pkg()))
	} else if base := r.argumentModel(m.home, m.home.argument(), "a registry", schema.RoleRegistry); base != nil {
		m.setRegistry(base.registry)
	} else {
		m.Incomplete = true
		m.setRegistry(r.implicitRegistry(m.pkg()))
	}
	r.newTable(m)
}

func (r *reader) declareExtension(m, target *model) {
	if target.table == nil {
		if !target.uncertain() {
			r.reportNothingToExtend(m, target)
		}
		return
	}
	m.extends, m.Extends, m.table = target, &target.Model, r.tableFor(m, target.table)
	m.setRegistry(target.registry)
	if m.sharesSchemaWith(target) {
		target.extensions, target.Extensions = append(target.extensions, m), append(target.Extensions, &m.Model)
	}
}

// sharesSchemaWith reports whether what m adds to another struct may be seen from there.
func (m *model) sharesSchemaWith(other *model) bool { return m.scope() == other.scope() }

func (r *reader) declareModel(m *model) {
	o, parent := m.options, m.parent
	m.AbstractConcrete = o.flag("abstract_concrete")
	m.WithPolymorphic = o.text("with_polymorphic") == "*"
	m.PolymorphicAbstract = o.flag("polymorphic_abstract")
	if parent != nil {
		m.Parent, m.Inheritance = &parent.Model, m.inheritance()
		m.Incomplete = m.Incomplete || parent.table != nil && parent.table.NameGuessed
		if m.sharesSchemaWith(parent) {
			parent.Children = append(parent.Children, &m.Model)
		}
	}
	switch {
	case m.from != nil:
		r.rejectOptions(m.options, append([]string{"table"}, tableOptions...), "the model maps orm.From and creates no table")
	case m.AbstractConcrete:
		r.rejectOptions(m.options, []string{"table"}, "an abstract_concrete model has no table")
	case m.Inheritance == schema.SingleTable:
		r.shareTable(m)
	default:
		r.newTable(m)
	}
}

func (m *model) inheritance() schema.Inheritance {
	switch o := m.options; {
	case o.flag("concrete"), m.parent.AbstractConcrete:
		return schema.ConcreteTable
	case m.from != nil && m.table != nil && m.table == m.parent.table:
		return schema.SingleTable
	case o.has("table"), m.from != nil:
		return schema.JoinedTable
	case o.garbled() && slices.ContainsFunc(m.fields, func(a *field) bool { return a.options.flag("primary_key") }):
		return schema.JoinedTable // table is misspelled
	}
	return schema.SingleTable
}

// newTable creates a struct's own table. One with no name gets the likeliest, so that what refers
// to it goes on working.
func (r *reader) newTable(m *model) {
	o, name := m.options, SnakeCase(m.Name())
	t := &table{owner: m, byName: make(map[string]*column, len(m.fields)), Table: schema.Table{
		ORM: schema.Mapped, Name: cmp.Or(o.text("table"), name), Schema: cmp.Or(o.text("schema"), m.registry.Schema),
		Span: m.Tag.Span("table").Or(m.Decl.Name), Model: &m.Model, Registry: m.Registry, Test: m.test(),
		Comment: o.text("comment"), MySQLEngine: o.text("mysql_engine"), MySQLCharset: o.text("mysql_charset"),
		SQLiteAutoincrement: o.flag("sqlite_autoincrement"), View: o.flag("view"), NameGuessed: o.text("table") == "",
	}}
	t.Columns = make([]*schema.Column, 0, len(m.fields))
	m.table = t
	m.registry.add(t)
	if m.Incomplete && m.registry.model == nil {
		r.strays[t.Name] = t
	}
	if o.has("table") {
		return
	}
	if !o.garbled() && !m.Incomplete {
		r.reportMissingTable(m, name)
	}
	t.Notes = append(t.Notes, m.Name()+" names no table, so this name is a guess")
	m.Incomplete = true // it may have been meant as abstract, which would change all that builds on it
}

// shareTable sends a single-table child's columns to its parent's table.
func (r *reader) shareTable(m *model) {
	if m.parent.table != nil {
		m.table = r.tableFor(m, m.parent.table)
	}
	r.checkSharedTableOptions(m)
}

// tableFor returns the table that m's columns are appended to: t, or for a test a copy of it.
func (r *reader) tableFor(m *model, t *table) *table {
	if m.sharesSchemaWith(t.owner) {
		return t
	}
	if existing := t.copies[m.scope()]; existing != nil {
		return existing
	}
	c := &table{Table: t.Table, owner: m, byName: maps.Clone(t.byName), original: cmp.Or(t.original, t)}
	c.Test, c.Model = true, &m.Model
	// Clipped, so that appending leaves the original as it is.
	c.Columns, c.Uniques, c.Indexes = slices.Clip(c.Columns), slices.Clip(c.Uniques), slices.Clip(c.Indexes)
	c.Checks, c.ForeignKeys, c.Notes = slices.Clip(c.Checks), slices.Clip(c.ForeignKeys), slices.Clip(c.Notes)
	if t.copies == nil {
		t.copies = map[scope]*table{}
	}
	t.copies[m.scope()] = c
	return c
}
