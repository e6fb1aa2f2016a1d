package modelgen

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// chooseKeys keeps the foreign keys whose target is declared too.
func (g *generator) chooseKeys(e *entity) {
	for _, key := range e.ForeignKeys {
		target := g.target(key)
		if kind := key.Undeclarable(); kind != "" {
			e.note("the %s from %s to %s", kind, mention(strings.Join(key.Columns, ", ")), mention(key.Target.String()))
			continue
		}
		if target == nil || len(key.TargetColumns) != len(key.Columns) ||
			slices.ContainsFunc(key.TargetColumns, func(name string) bool { return g.Column(target.Table, name) == nil }) {
			e.note("the foreign key from %s to %s, which is not here", mention(strings.Join(key.Columns, ", ")), mention(key.Target.String()))
			continue
		}
		e.keys = append(e.keys, key)
	}
}

// addConstraints declares each constraint as an option of its column where that gives the same, and
// otherwise as a blank field.
func (g *generator) addConstraints(e *entity) {
	g.addPrimaryKey(e)
	for _, key := range e.keys {
		g.addForeignKey(e, key)
	}
	for _, index := range e.Indexes {
		if kind := index.Undeclarable(); kind != "" {
			e.note("the %s %s", kind, mention(index.Name))
		} else if !g.Implicit(index, e.ForeignKeys) {
			g.addIndex(e, index)
		}
	}
	for _, check := range e.Checks {
		if check.Off != "" {
			e.note("the %s check %s", check.Off, mention(check.SQL))
			continue
		}
		if check.Options != "" {
			e.note("the %s of check %s", check.Options, mention(check.Name))
		}
		if f := g.field(e, check.Column); check.Column != "" && f != nil {
			f.options.sql("check", g.expression(e, check.SQL))
			continue
		}
		var o options
		o.sql("sql", g.expression(e, check.SQL))
		if g.Dialect != dialect.MySQL || !catalog.Numbered(check.Name, "CONSTRAINT") && !catalog.Numbered(check.Name, e.Name.Name+"_chk") {
			o.text("name", check.Name)
		}
		e.constrain("Check", o)
	}
}

func (e *entity) constrain(marker string, o options) {
	e.constraints = append(e.constraints, &field{name: "_", goType: "orm." + marker, options: o})
}

// fieldList returns the fields of some columns, as a tag lists them.
func (g *generator) fieldList(e *entity, columns []string) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = g.field(e, column).name
	}
	return strings.Join(names, ",")
}

// chosenName returns a constraint's name, unless the database would give it that anyway.
func (g *generator) chosenName(e *entity, name string, columns []string, suffix string) string {
	stem := strings.Join(slices.Concat([]string{e.Name.Name}, columns, []string{suffix}), "_")
	switch {
	case g.Dialect == dialect.SQLite:
		return name
	case g.Dialect == dialect.MySQL && suffix == "fkey":
		stem = e.Name.Name + "_ibfk"
	case g.Dialect == dialect.MySQL && suffix == "key":
		stem = columns[0]
	}
	if catalog.Numbered(name, stem) {
		return ""
	}
	return name
}

func (g *generator) addPrimaryKey(e *entity) {
	if e.PrimaryKey == nil {
		return
	}
	columns, name := e.PrimaryKey.Columns(), g.chosenName(e, e.PrimaryKey.Name, nil, "pkey")
	if !e.PrimaryKey.Plain() || e.PrimaryKey.Options != "" {
		e.note("the details of the primary key (%s)", inComment(strings.TrimSpace(e.PrimaryKey.KeySQL(g.Dialect)+" "+e.PrimaryKey.Options)))
	}
	members := slices.DeleteFunc(slices.Clone(e.columns), func(f *field) bool { return !g.Contains(columns, f.column.Name) })
	if name == "" && slices.EqualFunc(members, columns, func(f *field, column string) bool { return g.SameName(f.column.Name, column) }) {
		for _, f := range members {
			f.options.flag("primary_key", true)
		}
		return
	}
	o := options{"fields:" + g.fieldList(e, columns)}
	o.text("name", name)
	e.constrain("PrimaryKey", o)
}

// path returns a table's name as the options foreign_key, references and secondary take it.
func path(name catalog.Name) string {
	if name.Schema == "" {
		return mapped.Quote(name.Name)
	}
	return mapped.Quote(name.Schema) + "." + mapped.Quote(name.Name)
}

func (g *generator) addForeignKey(e *entity, key *catalog.ForeignKey) {
	target := g.target(key)
	references := make([]string, len(key.TargetColumns))
	for i, column := range key.TargetColumns {
		references[i] = path(target.Name) + "." + mapped.Quote(g.field(target, column).column.Name)
	}
	var actions options
	onDelete, only, _ := strings.Cut(key.OnDelete, " (")
	actions.add("on_delete", onDelete)
	actions.add("on_update", key.OnUpdate)
	actions.flag("deferrable", key.Deferral != "")
	actions.flag("initially:DEFERRED", strings.HasSuffix(key.Deferral, "DEFERRED"))
	for _, detail := range [][2]string{{"MATCH ", key.Match}, {onDelete + " (", only}} {
		if detail[1] != "" {
			e.note("the %s of the foreign key from %s", inComment(detail[0]+detail[1]), mention(strings.Join(key.Columns, ", ")))
		}
	}
	name, first := g.chosenName(e, key.Name, key.Columns, "fkey"), g.field(e, key.Columns[0])
	if name == "" && len(key.Columns) == 1 && !first.options.has("foreign_key") {
		first.options = slices.Concat(first.options, options{"foreign_key:" + references[0]}, actions)
		return
	}
	o := append(options{"fields:" + g.fieldList(e, key.Columns), "references:" + strings.Join(references, ",")}, actions...)
	o.text("name", name)
	e.constrain("ForeignKey", o)
}

func (g *generator) addIndex(e *entity, index *catalog.Index) {
	if index.Options != "" {
		e.note("the %s of the index on %s", inComment(index.Options), mention(index.KeySQL(g.Dialect)))
	}
	simple := index.Plain() && index.Method == "" && index.Where == ""
	if simple && g.addToColumn(e, index) {
		return
	}
	var o options
	// A constraint of SQLite's may have no name, which an index needs.
	if index.Constraint && (simple || g.Dialect != dialect.MySQL) {
		o.add("fields", g.fieldList(e, index.Columns()))
		o.text("name", g.chosenName(e, index.Name, index.Columns(), "key"))
		if e.constrain("Unique", o); !index.Plain() {
			e.note("the details of the unique constraint (%s)", inComment(index.KeySQL(g.Dialect)))
		}
		return
	}
	if fields := g.keyFields(e, index); fields != nil {
		o.add("fields", strings.Join(fields, ","))
	} else {
		o.sql("expr", g.expression(e, index.KeySQL(g.Dialect)))
	}
	o.text("name", index.Name)
	o.flag("unique", index.Unique)
	o.text("using", index.Method)
	o.sql("where", g.expression(e, index.Where))
	e.constrain("Index", o)
}

// addToColumn reports whether a column's index and unique options could declare an index.
func (g *generator) addToColumn(e *entity, index *catalog.Index) bool {
	f := g.field(e, index.Keys[0].Column)
	if f == nil || len(index.Keys) > 1 || f.options.has("index") || f.options.has("unique") {
		return false
	}
	indexed := index.Name == "ix_"+strings.ReplaceAll(e.Name.String(), ".", "_")+"_"+f.column.Name && !strings.Contains(e.Name.Name, ".")
	if !indexed && (!index.Constraint || g.chosenName(e, index.Name, index.Columns(), "key") != "") {
		return false
	}
	f.options.flag("unique", index.Unique)
	f.options.flag("index", indexed)
	return true
}

// keyFields returns nil when a key is more than a field with its direction, or repeats one.
func (g *generator) keyFields(e *entity, index *catalog.Index) []string {
	var fields []string
	for i, key := range index.Keys {
		f := g.field(e, key.Column)
		switch {
		case f == nil || key.Modifier != "" || key.NullsMoved || g.Contains(index.Columns()[:i], key.Column):
			return nil
		case key.Descending:
			fields = append(fields, f.name+" desc")
		default:
			fields = append(fields, f.name)
		}
	}
	return fields
}
