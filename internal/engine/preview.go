package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Filter selects the models of a preview. The zero Filter takes the whole workspace.
type Filter struct {
	Model    *schema.Model          // this model alone, wherever it is
	Name     string                 // the models called Type, pkg.Type or import/path.Type
	Registry string                 // the registries so called
	File     func(path string) bool // the models in these files
	Tests    bool                   // take in the models of _test.go files
	Dialect  dialect.Dialect        // wins over every other choice
}

// A Group is the selected part of one database: a registry, or one ORM's models in one dialect.
type Group struct {
	ORM      schema.ORM
	Registry *schema.Registry
	Choice
	Models []*schema.Model // those with RoleModel
	Tables []*schema.Table // each name once
}

// DDL returns the statements that create the group's tables, in an order that runs.
func (g *Group) DDL() []schema.Statement { return readers[g.ORM].ddl(g.Tables, g.Dialect) }

// Remark says that the dialect was assumed, if it was.
func (g *Group) Remark() string {
	if !g.Assumed {
		return ""
	}
	return fmt.Sprintf("no dialect is set, so this is %s; set dialect in .ormls.yaml to choose one", g.Dialect.Title())
}

// Select returns the models and tables that a filter selects. A model brings the table that its
// columns go to; one that is asked for by name or alone also brings those of its ancestors.
func (a *Analysis) Select(filter Filter) []*Group {
	var groups groupSet
	wanted := map[*schema.Table]*Group{}
	owners := map[*schema.Model]*Group{}
	for _, model := range a.Schema.Models {
		if !a.selects(filter, model) {
			continue
		}
		group := groups.get(model, a.DialectOf(model, filter.Dialect))
		owners[model], wanted[model.Table] = group, group
		if model.Role == schema.RoleModel {
			group.Models = append(group.Models, model)
		}
		if filter.Model != nil || filter.Name != "" {
			for _, table := range tablesBehind(&schema.Selectable{Model: model}) {
				wanted[table] = group
			}
		}
	}
	for _, table := range a.Schema.Tables {
		group := wanted[table]
		if group == nil {
			group = owners[table.Model]
		}
		if group != nil {
			group.Tables = append(group.Tables, table)
		}
	}
	for _, group := range groups.list {
		group.dropCopies(a.Schema)
	}
	return slices.DeleteFunc(groups.list, func(g *Group) bool { return len(g.Models)+len(g.Tables) == 0 })
}

// Structs returns the structs that a filter selects, whether or not they have tables.
func (a *Analysis) Structs(filter Filter) []*schema.Model {
	return slices.DeleteFunc(slices.Clone(a.Schema.Models), func(model *schema.Model) bool { return !a.selects(filter, model) })
}

func (a *Analysis) selects(filter Filter, model *schema.Model) bool {
	if filter.Model != nil {
		return model == filter.Model
	}
	chunk := a.ownerOf(model)
	switch {
	case chunk == nil || chunk.Test && !filter.Tests || a.Config.Excludes(chunk.Path):
		return false
	case filter.Registry != "" && (model.Registry == nil || !called(model.Registry.Name, filter.Registry)):
		return false
	case filter.Name != "" && !called(model.ID(), filter.Name) && model.Decl.Object.Pkg().Name()+"."+model.Name() != filter.Name:
		return false
	}
	return filter.File == nil || filter.File(chunk.Path)
}

// ownerOf returns the user's own declaration that a model belongs with, or nil. For a table of another
// module that is the function which hands it to the ORM, or the model whose relation leads to it.
func (a *Analysis) ownerOf(model *schema.Model) *source.Chunk {
	if pkg := a.Program.Package(model.Decl.Object); pkg != nil && pkg.Workspace {
		return model.Decl.Span.Chunk
	}
	switch verdict, _ := a.Schema.Verdict(model); {
	case model.Role != schema.RoleModel:
	case verdict.Evidence > 0:
		return a.Calls.Evidence[verdict.Evidence-1].Call.Chunk
	case verdict.Ground == schema.Related:
		for _, other := range a.Schema.Models {
			if other.Decl == verdict.Other && other.ORM == model.ORM {
				return a.ownerOf(other)
			}
		}
	}
	return nil
}

// called reports whether name is import/path.Type or one of its endings.
func called(full, name string) bool {
	return full == name || strings.HasSuffix(full, "."+name) || strings.HasSuffix(full, "/"+name)
}

// tablesBehind returns the tables that a selectable reads.
func tablesBehind(from *schema.Selectable) []*schema.Table {
	switch {
	case from == nil:
		return nil
	case from.Table != nil:
		return []*schema.Table{from.Table}
	case from.Join != nil:
		return append(tablesBehind(from.Join.Left), tablesBehind(from.Join.Right)...)
	case from.Subquery != nil:
		return tablesBehind(from.Subquery.From)
	}
	var tables []*schema.Table
	for model := from.Model; model != nil; model = model.Parent {
		if model.Table != nil {
			tables = append(tables, model.Table)
		}
		tables = append(tables, tablesBehind(model.From)...)
		if model.Inheritance == schema.ConcreteTable {
			break
		}
	}
	return tables
}

type groupSet struct {
	list  []*Group
	byKey map[groupKey]*Group
}

type groupKey struct {
	orm      schema.ORM
	registry *schema.Registry
	dialect  dialect.Dialect
}

func (s *groupSet) get(model *schema.Model, choice Choice) *Group {
	key := groupKey{model.ORM, model.Registry, choice.Dialect}
	if s.byKey[key] == nil {
		if s.byKey == nil {
			s.byKey = map[groupKey]*Group{}
		}
		s.byKey[key] = &Group{ORM: model.ORM, Registry: model.Registry, Choice: choice}
		s.list = append(s.list, s.byKey[key])
	}
	return s.byKey[key]
}

// dropCopies keeps one table of each name: a declared one before a generated one, the live model
// before a migration's copy, the latest of those copies, the one that a call creates, and otherwise the widest.
func (g *Group) dropCopies(s *schema.Schema) {
	best := map[string]*schema.Table{}
	for _, table := range g.Tables {
		if other := best[table.QualifiedName()]; other == nil || g.Registry == nil && prefer(s, table, other) {
			best[table.QualifiedName()] = table
		}
	}
	g.Tables = slices.DeleteFunc(g.Tables, func(t *schema.Table) bool { return best[t.QualifiedName()] != t })
	g.Models = slices.DeleteFunc(g.Models, func(m *schema.Model) bool {
		return m.Table != nil && best[m.Table.QualifiedName()] != m.Table
	})
}

func prefer(s *schema.Schema, later, earlier *schema.Table) bool {
	created := func(t *schema.Table) bool {
		verdict, _ := s.Verdict(t.Model)
		return verdict.Ground == schema.Created
	}
	switch {
	case later.Test != earlier.Test:
		return earlier.Test
	case later.Frozen != earlier.Frozen:
		return earlier.Frozen
	case later.Generated != earlier.Generated:
		return earlier.Generated
	case later.Frozen:
		return len(later.Columns) >= len(earlier.Columns)
	case created(later) != created(earlier):
		return created(later)
	}
	return len(later.Columns) > len(earlier.Columns)
}
