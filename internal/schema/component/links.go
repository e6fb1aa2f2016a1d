package component

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// eachDependency visits the types of other packages that a model has to do with, each with the field that names it, if one does.
func eachDependency(m *schema.Model, verdict schema.Verdict, visit func(*types.TypeName, *schema.Field)) {
	var field *schema.Field
	add := func(name *types.TypeName) {
		if name.Pkg() != nil && name.Pkg() != m.Decl.Object.Pkg() {
			visit(name, field)
		}
	}
	if m.Parent != nil {
		add(m.Parent.Decl.Object)
	}
	if verdict.Other != nil && verdict.Ground != schema.Based && verdict.Ground != schema.Wraps { // those are embedded
		add(verdict.Other.Object)
	}
	if verdict.ViewOf != nil {
		add(verdict.ViewOf.Object)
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
	}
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
		if _, plain := t.Underlying().(*types.Struct); !plain {
			eachName(t.Underlying(), depth+1, visit)
		}
	case interface{ Elem() types.Type }:
		eachName(t.Elem(), depth+1, visit)
	}
}

// isMixedIn reports whether a field, which may be nil, only takes a struct's declaration into its own model.
func isMixedIn(other *schema.Model, field *schema.Field) bool {
	return !other.Role.HasRows() && field != nil && field.Relationship == nil &&
		(other.ORM == schema.Mapped || field.Kind == schema.EmbeddedField || field.Var.Embedded())
}

// lacksTarget reports whether a relation or a key of a model leads nowhere.
func lacksTarget(m *schema.Model) bool {
	if m.Table == nil && m.ORM != schema.Mapped {
		return false
	}
	return m.Table != nil && slices.ContainsFunc(m.Table.ForeignKeys, func(key *schema.ForeignKey) bool { return key.Target == nil }) ||
		slices.ContainsFunc(m.Fields, func(f *schema.Field) bool {
			return f.Relationship != nil && f.Relationship.Direction == schema.Unresolved
		})
}
