package ide

import (
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A Member is a column or a relationship of a model, as an outline lists it.
type Member struct {
	Name   string // of the column, or of the relationship's field
	Detail string
	At     source.Location // of the field

	PrimaryKey, Relationship bool
}

// Members returns a model's columns and then its relationships, without those of its parent.
func Members(s *engine.Snapshot, model *schema.Model) []Member {
	var columns, relationships []Member
	for _, field := range model.Fields {
		at, ok := s.Locate(field.Span())
		if !ok {
			at, ok = s.Locate(field.Outermost().Span())
		}
		switch {
		case !ok:
		case field.Kind == schema.ColumnField && len(field.Columns) > 0:
			column := field.Columns[0]
			columns = append(columns, Member{Name: source.OneLine(column.Name), Detail: hint(s, field), At: at, PrimaryKey: column.PrimaryKey})
		case field.Kind == schema.RelationshipField:
			member := Member{Name: field.Name, Detail: hint(s, field), At: at, Relationship: true}
			if member.Detail != "" && field.Relationship.Target != nil {
				member.Detail = field.Relationship.Target.Name() + ": " + member.Detail
			}
			relationships = append(relationships, member)
		}
	}
	return append(columns, relationships...)
}
