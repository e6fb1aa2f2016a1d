package generate

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/mapped/ddl"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// stored returns the field that says how a field is stored. An abstract_concrete model's is that of a descendant.
func stored(field *schema.Field) *schema.Field {
	field = original(field)
	if copied := query.Representative(field.Model).Field(field.Name); field.Model.AbstractConcrete && copied != nil {
		return original(copied)
	}
	return field
}

// values returns the mapping.Value of a field, and for a composite those of its members after it.
func (f *file) values(field *schema.Field) []string {
	source := stored(field)
	value := func(name string, columns []*schema.Column) (l literal) {
		l.text("Name", name)
		l.add("Columns", columnList(columns))
		l.add("Flags", f.flags(source, columns))
		l.text("Group", source.DeferredGroup)
		return l
	}
	own, members := value(field.Name, source.Columns), []string(nil)
	switch source.Kind {
	case schema.ExpressionField:
		own.text("SQL", query.ExpressionTemplate(source))
	case schema.CompositeField:
		own = append(own[:1], fmt.Sprint("Members: ", len(source.Members)))
		for i, member := range source.Members {
			members = append(members, inline("", value(field.Name+"."+member.Name(), source.Columns[min(i, len(source.Columns)):min(i+1, len(source.Columns))])))
		}
	}
	own.add("Default", f.generator(field, field.Default))
	own.add("OnUpdate", f.generator(field, field.OnUpdate))
	return append([]string{inline("", own)}, members...)
}

// A flag is a constant of package mapping, and whether it is on.
type flag struct {
	name string
	on   bool
}

func (f *file) or(flags []flag) string {
	flags = slices.DeleteFunc(flags, func(one flag) bool { return !one.on })
	return strings.Join(each(flags, func(one flag) string { return f.mapping(one.name) }), " | ")
}

func (f *file) flags(field *schema.Field, columns []*schema.Column) string {
	some := func(holds func(*schema.Column) bool) bool { return slices.ContainsFunc(columns, holds) }
	storedIn := func(d dialect.Dialect, holds func(*sqltype.Type) bool) bool {
		return some(func(c *schema.Column) bool { return sqltype.Of(c.Type, d) != nil && holds(sqltype.Of(c.Type, d)) })
	}
	typed := func(name string) bool {
		return storedIn(dialect.Generic, func(t *sqltype.Type) bool { return strings.EqualFold(t.Name, name) })
	}
	isInterval := func(t *sqltype.Type) bool { return t.Family() == sqltype.Interval }
	// MySQL sets such a column whenever its row changes.
	stamped := func(c *schema.Column) bool { return strings.Contains(strings.ToUpper(c.Default), "ON UPDATE") }
	flags := []flag{
		{"Nullable", len(columns) > 0 && columns[0].Nullable},
		{"Deferred", field.Deferred},
		{"ServerDefault", some(func(c *schema.Column) bool { return c.Default != "" || c.FetchedOnInsert })},
		{"Computed", some(func(c *schema.Column) bool { return c.Computed != nil || c.System })},
		{"FetchedOnInsert", some(func(c *schema.Column) bool { return c.FetchedOnInsert })},
		{"FetchedOnUpdate", some(func(c *schema.Column) bool { return c.FetchedOnUpdate || stamped(c) })},
		{"Date", typed("Date")},
		{"Clock", typed("Time")},
		{"Array", storedIn(dialect.PostgreSQL, func(t *sqltype.Type) bool { return t.Element != nil })},
		{"Interval", storedIn(dialect.PostgreSQL, isInterval)},
		{"SinceEpoch", storedIn(dialect.MySQL, isInterval) || storedIn(dialect.SQLite, isInterval)},
	}
	var numbered []flag
	for _, d := range runtimeDialects {
		numbered = append(numbered, flag{"NumberedIn" + d.Title(), some(func(c *schema.Column) bool { return ddl.Numbered(c, d) })})
	}
	if !slices.ContainsFunc(numbered, func(one flag) bool { return !one.on }) {
		numbered = []flag{{"Numbered", true}}
	}
	return f.or(append(flags, numbered...))
}

func (f *file) generator(field *schema.Field, g *schema.Generator) string {
	if g == nil {
		return ""
	}
	value := g.Text
	if g.Object != nil {
		value = f.qualify(g.Object.Pkg(), g.Object.Name())
	}
	switch g.Kind {
	case schema.Now:
		return f.mapping("Now")
	case schema.NewUUID:
		return f.mapping("NewUUID")
	case schema.Function:
		return f.mapping("Call") + "(" + value + ")"
	}
	if basic, ok := field.Bare.Underlying().(*types.Basic); ok && basic.Info()&types.IsNumeric != 0 {
		value = basic.Name() + "(" + value + ")"
	}
	return f.mapping("Constant") + "(" + value + ")"
}

// accessors returns what stands for each of a field's values in mapping.Struct's Fields.
func (f *file) accessors(field *schema.Field) []string {
	whole := f.accessor("m", field.Var)
	if function := scalarFunction(field.Type); function != "" && isWrapper(field.Var.Type()) {
		return []string{f.orm(function) + "(" + whole + ")"}
	}
	accessors := []string{whole}
	for _, member := range stored(field).Members {
		if !f.canSpell(field.Bare) {
			f.failf("%s cannot name the type of its composite %s from its own package; export that type", field.Model.Name(), field.Name)
		}
		accessors = append(accessors, fmt.Sprintf("%s(%s, func(c *%s) any { return %s })",
			f.orm("GeneratedMember"), whole, f.spell(field.Bare), f.accessor("c", member)))
	}
	return accessors
}

// scalarFunction returns the function of package orm that converts a number or a text without reflection,
// or "" for another type and for the few that the runtime knows by themselves.
func scalarFunction(t types.Type) string {
	function := "Generated"
	switch written := types.Unalias(t).(type) {
	case nil:
		return ""
	case *types.Pointer:
		function, t = "GeneratedOptional", written.Elem()
	case *types.Basic:
		if slices.Contains([]types.BasicKind{types.String, types.Int, types.Int64, types.Float64}, written.Kind()) {
			return ""
		}
	}
	switch basic, _ := t.Underlying().(*types.Basic); {
	case basic == nil || basic.Kind() == types.Uintptr:
	case basic.Info()&types.IsInteger != 0:
		return function + "Integer"
	case basic.Info()&types.IsFloat != 0:
		return function + "Float"
	case basic.Info()&types.IsString != 0:
		return function + "Text"
	}
	return ""
}

func (f *file) accessor(receiver string, field *types.Var) string {
	if isWrapper(field.Type()) {
		return address(receiver, field)
	}
	return f.orm("GeneratedPlain") + "(" + address(receiver, field) + ")"
}

func (f *file) relatedAccessor(field *schema.Field) string {
	function := "GeneratedOne"
	switch field.Type.Underlying().(type) {
	case *types.Slice:
		function = "GeneratedSlice"
	case *types.Map:
		function = "GeneratedMap"
	}
	return f.orm(function) + "(" + address("m", field.Var) + ")"
}

var directions = [...]string{schema.OneToMany: "OneToMany", schema.ManyToOne: "ManyToOne", schema.ManyToMany: "ManyToMany"}

// relationship returns the mapping.Relationship of a field.
func (f *file) relationship(field *schema.Field) string {
	var l literal
	l.text("Name", field.Name)
	if field.Synonym != nil {
		l.text("Synonym", fieldName(original(field)))
		return inline("", l)
	}
	r := field.Relationship
	// A join that is only read need not say who holds a key.
	direction := cmp.Or(r.Direction, map[bool]schema.Direction{true: schema.OneToMany, false: schema.ManyToOne}[r.Collection])
	l.add("Direction", f.mapping(directions[direction]))
	if r.Back != nil {
		l.text("Back", fieldName(r.Back))
	}
	join, secondaryJoin := query.JoinTemplates(field)
	l.add("Pairs", f.pairs(r.Join.Pairs))
	l.text("Join", join)
	if r.Secondary != nil {
		l.text("Secondary", query.TableName(r.Secondary))
		l.add("SecondaryPairs", f.pairs(r.SecondaryJoin.Pairs))
		l.text("SecondaryJoin", secondaryJoin)
	}
	l.add("OrderBy", f.orders(r.OrderBy))
	if r.MapKey != nil {
		l.text("MapKey", fieldName(r.MapKey))
	}
	l.add("Options", f.or([]flag{
		{"SaveUpdate", r.Cascade.SaveUpdate}, {"Delete", r.Cascade.Delete}, {"DeleteOrphan", r.Cascade.DeleteOrphan},
		{"PassiveDeletes", r.PassiveDeletes}, {"PostUpdate", r.PostUpdate}, {"ViewOnly", r.ViewOnly},
		{"LoadJoined", r.Lazy == "joined"}, {"LoadSelectIn", r.Lazy == "selectin"},
	}))
	return lines("", l)
}
