package component

import (
	"go/types"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// links are what may tie a model to those of other packages.
type links struct {
	types       []link
	names       []string // see Division.namesOf
	files       []string // that it and its fields are written in
	lacksTarget bool
}

// A link is a type of another package that a model has to do with.
type link struct {
	name  *types.TypeName
	field *schema.Field // that names it, or nil
}

// link finds, side by side, the links of those of some models that are new.
func (d *Division) link(models []*schema.Model) {
	fresh := slices.DeleteFunc(slices.Clone(models), func(m *schema.Model) bool { return d.links[m] != nil })
	for i, l := range iter.Map(fresh, func(m **schema.Model) *links { return d.linksOf(*m) }) {
		d.links[fresh[i]] = l
	}
}

func (d *Division) linksOf(m *schema.Model) *links {
	l := &links{files: []string{m.Decl.Span.Path()}, lacksTarget: lacksTarget(m)}
	if m.Table != nil {
		l.names = d.namesOf(m.Table)
	}
	var field *schema.Field
	add := func(name *types.TypeName) {
		if name.Pkg() == m.Decl.Object.Pkg() || isLibrary(name.Pkg()) {
			return
		}
		if _, isStruct := name.Type().Underlying().(*types.Struct); isStruct {
			l.types = append(l.types, link{name, field})
		}
	}
	if m.Parent != nil {
		add(m.Parent.Decl.Object)
	}
	for _, field = range m.Fields {
		if field.Var != nil {
			eachName(field.Var.Type(), 0, add)
		}
		if rel := field.Relationship; rel != nil && rel.Target != nil {
			add(rel.Target.Decl.Object)
		}
		if rel := field.Relationship; rel != nil && rel.Secondary != nil {
			add(rel.Secondary.Model.Decl.Object)
		}
		if field.Via != nil && field.Syntax.Span.Valid() {
			l.files = appendNew(l.files, field.Syntax.Span.Path())
		}
	}
	return l
}

// isLibrary reports whether a package is one of those that most fields name, and that have no models.
func isLibrary(pkg *types.Package) bool {
	return pkg == nil || pkg.Path() == "time" || pkg.Path() == program.ORMPath
}

// appendNew appends a path unless it is among the last few. A repeat does no harm.
func appendNew(paths []string, path string) []string {
	const few = 4
	if slices.Contains(paths[max(len(paths)-few, 0):], path) {
		return paths
	}
	return append(paths, path)
}

// namesOf returns in lower case the names that a table has or refers to.
func (d *Division) namesOf(table *schema.Table) []string {
	if table.ORM == schema.GORM && table.Model.Copy {
		return nil // it clashes with nothing, and GORM finds the targets of keys by type
	}
	names := d.names(table)
	for _, key := range table.ForeignKeys {
		names = append(names, key.TargetName)
	}
	for i, name := range names {
		names[i] = strings.ToLower(name)
	}
	return names
}

// withVerdict adds the structs that a verdict speaks of, unless the model embeds them.
func withVerdict(all []link, verdict schema.Verdict) []link {
	if verdict.Other != nil && verdict.Ground != schema.Based && verdict.Ground != schema.Wraps {
		all = append(slices.Clip(all), link{name: verdict.Other.Object})
	}
	if verdict.ViewOf != nil {
		all = append(slices.Clip(all), link{name: verdict.ViewOf.Object})
	}
	return all
}

// eachName visits the defined types that t is made of, without going into structs.
func eachName(t types.Type, depth int, visit func(*types.TypeName)) {
	const deepest = 8
	if depth > deepest {
		return
	}
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		visit(t.Obj())
		for i := range t.TypeArgs().Len() {
			eachName(t.TypeArgs().At(i), depth+1, visit)
		}
		if _, plain := t.Origin().Underlying().(*types.Struct); !plain { // which spares the expansion of an instance
			eachName(t.Underlying(), depth+1, visit)
		}
	case interface{ Elem() types.Type }:
		eachName(t.Elem(), depth+1, visit)
	}
}

// ties reports whether a link to a model does more than take in its declaration, as that to a mixin does.
func (l link) ties(other *schema.Model) bool {
	return other.Role.HasRows() || l.field == nil || l.field.Relationship != nil ||
		other.ORM != schema.Mapped && l.field.Kind != schema.EmbeddedField && !l.field.Var.Embedded()
}

// lacksTarget reports whether a relation or a key of a model leads nowhere, and may do so for want of a table's name.
func lacksTarget(m *schema.Model) bool {
	if m.ORM == schema.GORM || m.ORM == schema.Bun && m.Table == nil {
		return false
	}
	return m.Table != nil && slices.ContainsFunc(m.Table.ForeignKeys, func(key *schema.ForeignKey) bool { return key.Target == nil }) ||
		slices.ContainsFunc(m.Fields, func(f *schema.Field) bool {
			return f.Relationship != nil && f.Relationship.Direction == schema.Unresolved
		})
}
