package bun

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// TableAlias returns the name that a table has in the queries on its model.
func TableAlias(table *schema.Table) string {
	if detail, ok := table.Detail.(*tableDetail); ok {
		return detail.alias
	}
	return table.Name
}

// RelationAlias returns the name that the table of a relation has where Bun joins it.
func RelationAlias(relation *schema.Field) string {
	if table := relation.Model.Table; table != nil {
		if detail, ok := table.Detail.(*tableDetail); ok {
			return detail.fields[slices.Index(relation.Model.Fields, relation)].column
		}
	}
	return snakeCase(relation.Name)
}
