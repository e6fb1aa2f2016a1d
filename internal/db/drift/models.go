package drift

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
)

// models is the catalog that the models' DDL would make.
type models struct {
	catalog.Server
	list       []*model
	byKey      map[catalog.Name]*model
	views      map[catalog.Name]*schema.Table // declared, but not made by the DDL
	enums      []*catalog.Enum
	statements []creation
}

type model struct {
	want     *catalog.Table
	declared *schema.Table
}

// A creation is a statement of the models' DDL, with the table that it makes or adds to.
type creation struct {
	schema.Statement
	table *catalog.Table
}

func (m *models) find(name catalog.Name) *model { return m.byKey[m.Key(name)] }

// readModels takes each table from the first group that has it.
func readModels(server catalog.Server, groups []*engine.Group, exclude catalog.Patterns) (*models, error) {
	all := &models{Server: server, byKey: map[catalog.Name]*model{}, views: map[catalog.Name]*schema.Table{}}
	for _, group := range groups {
		builder, taken := catalog.NewBuilder(server), map[*catalog.Table]bool{}
		for _, statement := range group.DDL() {
			table := builder.Add(statement.SQL)
			if table == nil || server.Matches(exclude, table.Name) {
				continue
			}
			if all.find(table.Name) == nil {
				if statement.Table.Incomplete {
					return nil, fmt.Errorf("the columns of table %q are not all known, through broken code or an unknown embedded type; "+
						"see ormls check, or leave it out with --exclude", table.Name)
				}
				m := &model{want: table, declared: statement.Table}
				all.list, all.byKey[server.Key(table.Name)], taken[table] = append(all.list, m), m, true
			}
			if taken[table] {
				all.statements = append(all.statements, creation{statement, table})
			}
		}
		for _, table := range group.Tables {
			if name := server.Name(table.Schema, table.Name); table.View && !server.Matches(exclude, name) {
				all.views[server.Key(name)] = table
			}
		}
		all.enums = append(all.enums, builder.Enums...)
	}
	return all, nil
}

// declaredColumn returns nil for a column that the model does not have.
func (p *planner) declaredColumn(m *model, name string) *schema.Column {
	if i := slices.IndexFunc(m.declared.Columns, func(c *schema.Column) bool { return p.SameName(c.Name, name) }); i >= 0 {
		return m.declared.Columns[i]
	}
	return nil
}

// knowsType is false when only running the code could tell a column's type.
func (p *planner) knowsType(m *model, name string) bool {
	column := p.declaredColumn(m, name)
	if column == nil || column.Type == nil {
		return column == nil
	}
	_, certain := column.Type.SQL(p.Dialect)
	return certain
}

// OneDatabase returns the groups that can describe a database. It fails if they are several registries.
func OneDatabase(groups []*engine.Group) ([]*engine.Group, error) {
	fitting := slices.DeleteFunc(slices.Clone(groups), func(g *engine.Group) bool {
		return g.Registry != nil && g.Registry.Dialect.Real() && g.Registry.Dialect != g.Dialect
	})
	if len(fitting) > 0 {
		groups = fitting
	}
	var registries []string
	for _, group := range groups {
		if group.Registry != nil && len(group.Tables) > 0 {
			registries = append(registries, group.Registry.Name)
		}
	}
	if len(registries) > 1 {
		return nil, fmt.Errorf("each registry is a database of its own; choose one of %s with --registry", strings.Join(registries, ", "))
	}
	return groups, nil
}
