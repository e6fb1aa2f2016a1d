package query

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Title says what a statement is for: "Engineer: insert into employee".
func (s *Statement) Title() string {
	switch s.Kind {
	case Relationship:
		return fmt.Sprintf("%s.%s: %s", s.Model.Name(), s.Field.Name, Direction(s.Field.Relationship))
	case Insert:
		return s.Model.Name() + ": insert into " + s.Table.QualifiedName()
	case Update:
		return s.Model.Name() + ": update " + s.Table.QualifiedName()
	case Delete:
		return s.Model.Name() + ": delete from " + s.Table.QualifiedName()
	}
	return s.Model.Name() + ": select"
}

// Direction names the form of a relationship: one-to-many, many-to-one, one-to-one or many-to-many.
// It is empty when that is not known.
func Direction(r *schema.Relationship) string {
	backIsSingle := r.Back != nil && r.Back.Relationship != nil && !r.Back.Relationship.Collection
	switch {
	case r.Direction == schema.ManyToMany:
		return "many-to-many"
	case r.Direction == schema.OneToMany && r.Collection:
		return "one-to-many"
	case r.Direction == schema.OneToMany, r.Direction == schema.ManyToOne && backIsSingle:
		return "one-to-one"
	case r.Direction == schema.ManyToOne:
		return "many-to-one"
	}
	return ""
}

// Annotated returns the statements of some models with their titles and parameters among the notes,
// ready for engine.SQLText.
func Annotated(models []*schema.Model, d dialect.Dialect) []schema.Statement {
	var annotated []schema.Statement
	for _, model := range models {
		for _, s := range Statements(model, d) {
			notes := []string{s.Title()}
			if len(s.Parameters) > 0 {
				notes = append(notes, "parameters: "+strings.Join(s.Parameters, ", "))
			}
			if s.InsertID != "" {
				notes = append(notes, "the last insert id is "+s.InsertID)
			}
			annotated = append(annotated, schema.Statement{SQL: s.SQL, Table: s.Table, Notes: append(notes, s.Notes...)})
		}
	}
	return annotated
}
