package component

import (
	"go/types"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// Replace returns the division for a program that an edit made of another. It has only the components with
// a changed package read again, by a function that may fail with nil. It returns nil if the edit may
// reach further: if it adds, drops or renames a model or a table, or ties a component to another.
func (d *Division) Replace(before, after *program.Program, read func(*program.Program) *schema.Schema) *Division {
	paths := after.ChangedSince(before)
	var stale []*component
	var modelsAt, tablesAt []int
	isStale := map[*component]bool{}
	for _, path := range paths {
		if c := d.of[path]; c != nil && !isStale[c] {
			isStale[c], stale = true, append(stale, c)
			for _, g := range c.packages {
				paths = append(paths, g.path)
			}
			modelsAt, tablesAt = append(modelsAt, c.modelsAt...), append(tablesAt, c.tablesAt...)
		}
	}
	if d.indivisible || slices.ContainsFunc(stale, isOpen) {
		return nil
	}
	if 3*len(modelsAt) > 2*len(d.Schema.Models) { // there is little to gain, and the attempt may fail
		return nil
	}
	slices.Sort(modelsAt)
	slices.Sort(tablesAt)
	focused := after.WithFocus(paths, before)
	part := read(focused)
	if part == nil || !keepFocus(part, focused) || !d.adopt(part, modelsAt, tablesAt) {
		return nil
	}
	added, ok := d.divide(part, focused.Focuses)
	if !ok || slices.ContainsFunc(added, isOpen) {
		return nil
	}
	for _, c := range added {
		for i, at := range c.modelsAt {
			c.modelsAt[i] = modelsAt[at]
		}
		for i, at := range c.tablesAt {
			c.tablesAt[i] = tablesAt[at]
		}
	}
	next := &Division{of: maps.Clone(d.of), places: d.places, names: d.names, owners: d.owners, links: d.links, serial: d.serial + 1}
	next.dropped = make(map[*schema.Model]bool, len(modelsAt))
	next.components = slices.DeleteFunc(slices.Clone(d.components), func(c *component) bool { return isStale[c] })
	for _, c := range added {
		at, _ := slices.BinarySearchFunc(next.components, c, func(a, b *component) int { return strings.Compare(a.packages[0].path, b.packages[0].path) })
		next.components = slices.Insert(next.components, at, c)
	}
	next.assemble(d.Schema, part, modelsAt, tablesAt)
	next.publish(added)
	return next
}

func isOpen(c *component) bool { return c.open }

// keepFocus drops what a reading has of the structs outside its focus, which it read for the sake of those inside.
func keepFocus(s *schema.Schema, prog *program.Program) bool {
	if slices.Contains(s.Origins.Findings, nil) || slices.Contains(s.Origins.References, nil) {
		return false
	}
	outside := func(decl *program.TypeDecl) bool { return !prog.Focuses(decl.Object.Pkg().Path()) }
	s.Models = slices.DeleteFunc(s.Models, func(m *schema.Model) bool { return outside(m.Decl) })
	s.Findings, s.Origins.Findings = dropBy(s.Findings, s.Origins.Findings, outside)
	s.References, s.Origins.References = dropBy(s.References, s.Origins.References, outside)
	return !slices.ContainsFunc(s.Tables, func(t *schema.Table) bool { return outside(t.Model.Decl) })
}

func dropBy[T any](list []T, origins []*program.TypeDecl, drop func(*program.TypeDecl) bool) (kept []T, keptOrigins []*program.TypeDecl) {
	for i, origin := range origins {
		if !drop(origin) {
			kept, keptOrigins = append(kept, list[i]), append(keptOrigins, origin)
		}
	}
	return kept, keptOrigins
}

// adopt reports whether a new reading can take some places in the schema, and gives it the registries that the rest has.
func (d *Division) adopt(part *schema.Schema, modelsAt, tablesAt []int) bool {
	if len(part.Models) != len(modelsAt) || len(part.Tables) != len(tablesAt) {
		return false
	}
	for i, is := range part.Models {
		if was := d.Schema.Models[modelsAt[i]]; was != is && (!sameModel(was, is) || !share(was.Registry, &is.Registry)) {
			return false
		}
	}
	for i, is := range part.Tables {
		if was := d.Schema.Tables[tablesAt[i]]; was != is && (!sameTable(was, is) || !share(was.Registry, &is.Registry)) {
			return false
		}
	}
	return true
}

func share(was *schema.Registry, is **schema.Registry) bool {
	if was == nil || *is == nil {
		return was == *is
	}
	same := was.Span == (*is).Span && reflect.DeepEqual(was, *is)
	*is = was
	return same
}

// sameModel reports whether two versions of a model look alike from other components.
func sameModel(a, b *schema.Model) bool {
	return a.ORM == b.ORM && a.Role == b.Role && a.Name() == b.Name() && a.Package() == b.Package() &&
		a.Decl.Span.Path() == b.Decl.Span.Path() && a.Decl.Local == b.Decl.Local && a.Decl.IsGeneric() == b.Decl.IsGeneric() &&
		(a.Table == nil) == (b.Table == nil) && slices.Equal(mixins(a), mixins(b))
}

// mixins names the structs that a model takes fields from. They may be models only because of that.
func mixins(m *schema.Model) (names []string) {
	for _, field := range m.Fields {
		if field.Var != nil && (field.Kind == schema.EmbeddedField || field.Kind == schema.CompositeField) {
			eachName(field.Var.Type(), 0, func(name *types.TypeName) { names = append(names, types.TypeString(name.Type(), nil)) })
		}
	}
	return names
}

// sameTable is sameModel for a table, which a finding about a missing one may suggest.
func sameTable(a, b *schema.Table) bool {
	return a.Name == b.Name && a.Schema == b.Schema && a.NameGuessed == b.NameGuessed && a.Frozen == b.Frozen && a.Test == b.Test &&
		a.Model.Package() == b.Model.Package() && len(a.ForeignKeys) == len(b.ForeignKeys)
}

// assemble makes the schema: an earlier one, with a part in some places.
func (d *Division) assemble(earlier, part *schema.Schema, modelsAt, tablesAt []int) {
	s := &schema.Schema{Models: slices.Clone(earlier.Models), Tables: slices.Clone(earlier.Tables), Registries: earlier.Registries}
	for i, m := range part.Models {
		if was := s.Models[modelsAt[i]]; was != m {
			delete(d.links, was)
			d.dropped[was] = true
		}
		s.Models[modelsAt[i]] = m
	}
	for i, table := range part.Tables {
		s.Tables[tablesAt[i]] = table
	}
	for _, c := range d.components {
		s.Findings = append(s.Findings, c.Findings...)
	}
	d.Schema = s
}

// Keeps reports whether a model of another division is certainly one of this division's too, without a search.
func (d *Division) Keeps(other *Division, m *schema.Model) bool {
	return other == d || other != nil && other.places == d.places && other.serial+1 == d.serial && !d.dropped[m]
}
