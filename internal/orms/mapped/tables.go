package mapped

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// A table is a schema.Table under construction.
type table struct {
	schema.Table
	owner  *node
	byName map[string]*column

	lacksKey bool // a foreign key from or to it is lost through a mistake that has its own finding

	// A test that adds columns to another file's table does so in a copy of it.
	original *table
	copies   map[scope]*table
}

// tableOptions are the model options that describe a table.
var tableOptions = []string{"schema", "comment", "mysql_engine", "mysql_charset", "sqlite_autoincrement"}

// declare gives a struct its fields, its table and its columns, after those of the structs that it
// builds on. It appends the structs that it has declared to ordered.
func (r *reader) declare(n *node, ordered []*node) []*node {
	if n.declaring != pending || !n.stores() {
		return ordered
	}
	n.declaring = running
	if n.parent != nil {
		ordered = r.declare(n.parent, ordered)
	}
	r.flatten(n)
	switch n.Role {
	case schema.RoleTable:
		r.declareTable(n)
	case schema.RoleExtension:
		if target := r.argumentNode(n.home, n.home.argument(), "a model", schema.RoleModel, schema.RoleTable); target != nil {
			ordered = r.declare(target, ordered)
			r.declareExtension(n, target)
		}
	case schema.RoleModel:
		for _, a := range n.attributes {
			if a.form == directiveForm && a.marker == "From" && (n.from == nil || a.depth < n.from.depth) {
				n.from = a
			}
		}
		if source := r.soleTable(n); source != nil {
			ordered = r.declare(source, ordered)
			n.table = source.table
		}
		r.declareModel(n)
	}
	if n.table != nil && n.from == nil {
		n.Table = &n.table.Table
		n.table.Incomplete = n.table.Incomplete || n.Incomplete
		r.addColumns(n)
	}
	n.declaring = done
	return append(ordered, n)
}

// soleTable returns the orm.Table that a model's From names, or nil.
func (r *reader) soleTable(n *node) *node {
	if n.from == nil {
		return nil
	}
	if source := r.node(n.from.argument()); source != nil && source.Role == schema.RoleTable {
		return source
	}
	return nil
}

func (r *reader) declareTable(n *node) {
	if marker, _ := markerOf(n.home.argument()); marker == "Base" {
		n.setRegistry(r.implicitRegistry(n.pkg()))
	} else if base := r.argumentNode(n.home, n.home.argument(), "a registry", schema.RoleRegistry); base != nil {
		n.setRegistry(base.registry)
	} else {
		n.Incomplete = true
		n.setRegistry(r.implicitRegistry(n.pkg()))
	}
	r.newTable(n)
}

func (r *reader) declareExtension(n, target *node) {
	if target.table == nil {
		if !target.uncertain() {
			r.report(finding.Errorf(finding.TypeArgument, n.home.syntax.Type, "%s has no table of its own to append columns to; extend a model that has one",
				target.Name()))
		}
		return
	}
	n.extends, n.Extends, n.table = target, &target.Model, r.tableFor(n, target.table)
	n.setRegistry(target.registry)
	if n.sharesSchemaWith(target) {
		target.extensions, target.Extensions = append(target.extensions, n), append(target.Extensions, &n.Model)
	}
}

// sharesSchemaWith reports whether what n adds to another struct may be seen from there.
func (n *node) sharesSchemaWith(other *node) bool { return n.scope() == other.scope() }

func (r *reader) declareModel(n *node) {
	o, parent := n.options, n.parent
	n.AbstractConcrete = o.flag("abstract_concrete")
	n.WithPolymorphic = o.text("with_polymorphic") == "*"
	n.PolymorphicAbstract = o.flag("polymorphic_abstract")
	if parent != nil {
		n.Parent, n.Inheritance = &parent.Model, n.inheritance()
		n.Incomplete = n.Incomplete || parent.table != nil && parent.table.NameGuessed
		if n.sharesSchemaWith(parent) {
			parent.Children = append(parent.Children, &n.Model)
		}
	}
	switch {
	case n.from != nil:
		r.rejectOptions(n.options, append([]string{"table"}, tableOptions...), "the model maps orm.From and creates no table")
	case n.AbstractConcrete:
		r.rejectOptions(n.options, []string{"table"}, "an abstract_concrete model has no table")
	case n.Inheritance == schema.SingleTable:
		r.shareTable(n)
	default:
		r.newTable(n)
	}
}

func (n *node) inheritance() schema.Inheritance {
	switch o := n.options; {
	case o.flag("concrete"), n.parent.AbstractConcrete:
		return schema.ConcreteTable
	case n.from != nil && n.table != nil && n.table == n.parent.table:
		return schema.SingleTable
	case o.has("table"), n.from != nil:
		return schema.JoinedTable
	case o.garbled() && slices.ContainsFunc(n.attributes, func(a *attribute) bool { return a.options.flag("primary_key") }):
		return schema.JoinedTable // table is misspelled
	}
	return schema.SingleTable
}

// newTable creates a struct's own table. One with no name gets the likeliest, so that what refers
// to it goes on working.
func (r *reader) newTable(n *node) {
	o, name := n.options, SnakeCase(n.Name())
	t := &table{owner: n, byName: make(map[string]*column, len(n.attributes)), Table: schema.Table{
		ORM: schema.Mapped, Name: cmp.Or(o.text("table"), name), Schema: cmp.Or(o.text("schema"), n.registry.Schema),
		Span: n.Tag.Span("table").Or(n.Decl.Name), Model: &n.Model, Registry: n.Registry, Test: n.test(),
		Comment: o.text("comment"), MySQLEngine: o.text("mysql_engine"), MySQLCharset: o.text("mysql_charset"),
		SQLiteAutoincrement: o.flag("sqlite_autoincrement"), NameGuessed: o.text("table") == "",
	}}
	t.Columns = make([]*schema.Column, 0, len(n.attributes))
	n.table = t
	n.registry.add(t)
	if n.Incomplete && n.registry.node == nil {
		r.strays[t.Name] = t
	}
	if o.has("table") {
		return
	}
	if !o.garbled() && !n.Incomplete {
		r.reportMissingTable(n, name)
	}
	t.Notes = append(t.Notes, n.Name()+" names no table, so this name is a guess")
	n.Incomplete = true // it may have been meant as abstract, which would change all that builds on it
}

func (r *reader) reportMissingTable(n *node, name string) {
	option := "table:" + Quote(name)
	f := finding.Errorf(finding.MissingTable, n.Decl.Name, "%s names no table, so its rows have nowhere to go; add %s to the tag of %s",
		n.Name(), option, n.home.variable.Name())
	f = f.WithFix("Add "+option, n.Tag.Add(option))
	if n.Role == schema.RoleModel && n.parent == nil {
		f.Message += ", or abstract if it is only there to be embedded"
		f = f.WithFix("Make it abstract", n.Tag.Add("abstract"))
	}
	r.report(f)
}

// shareTable sends a single-table child's columns to its parent's table.
func (r *reader) shareTable(n *node) {
	if n.parent.table != nil {
		n.table = r.tableFor(n, n.parent.table)
	}
	own := options{n.Tag}
	for _, name := range append([]string{"primary_key"}, tableOptions...) {
		if own.has(name) && !own.garbled() {
			r.report(finding.Errorf(finding.SingleTableOption, own.span(name),
				"%s shares the table of %s, so it cannot set %s; move the option there, or add table:%s",
				n.Name(), n.parent.Name(), name, Quote(SnakeCase(n.Name()))).
				WithFix("Remove "+name, own.remove(name)))
		}
	}
}

// tableFor returns the table that n's columns are appended to: t, or for a test a copy of it.
func (r *reader) tableFor(n *node, t *table) *table {
	if n.sharesSchemaWith(t.owner) {
		return t
	}
	if existing := t.copies[n.scope()]; existing != nil {
		return existing
	}
	c := &table{Table: t.Table, owner: n, byName: maps.Clone(t.byName), original: cmp.Or(t.original, t)}
	c.Test, c.Model = true, &n.Model
	// Clipped, so that appending leaves the original as it is.
	c.Columns, c.Uniques, c.Indexes = slices.Clip(c.Columns), slices.Clip(c.Uniques), slices.Clip(c.Indexes)
	c.Checks, c.ForeignKeys, c.Notes = slices.Clip(c.Checks), slices.Clip(c.ForeignKeys), slices.Clip(c.Notes)
	if t.copies == nil {
		t.copies = map[scope]*table{}
	}
	t.copies[n.scope()] = c
	return c
}

// rejectOptions reports those of some options in the first tag that have no effect, and says why.
func (r *reader) rejectOptions(o options, names []string, because string) {
	own := o[:1]
	for _, name := range names {
		if own.has(name) {
			r.report(finding.Warningf(finding.IneffectiveOption, own.span(name), "%s has no effect, because %s; remove it", name, because).
				WithFix("Remove "+name, own.remove(name)))
		}
	}
}
