package diagnostics

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// Renamed is the fields that were seen to change their names while a workspace was open, oldest first.
// It only chooses among fixes, and no finding rests on it.
type Renamed []renamedField

type renamedField struct {
	model         string // its ID
	index, fields int    // the field's place among how many
	old           string // the name of its column, or of a relation
}

// mostRenamed bounds the history; typing a name adds an entry for each letter.
const mostRenamed = 200

// Since returns r with the fields that have other names in now than in before.
func (r Renamed) Since(before, now *schema.Schema) Renamed {
	if before == now {
		return r
	}
	for i, model := range now.Models {
		if len(before.Models) != len(now.Models) || before.Models[i] == model || model.ORM == schema.Mapped {
			continue
		}
		if was := before.Models[i]; len(was.Fields) == len(model.Fields) && was.Name() == model.Name() {
			r = r.with(was, model)
		}
	}
	return r[max(len(r)-mostRenamed, 0):]
}

func (r Renamed) with(was, model *schema.Model) Renamed {
	for i, old := range was.Fields {
		if model.Fields[i].Name == old.Name || model.Field(old.Name) != nil {
			continue
		}
		if old.Relationship != nil {
			r = append(slices.Clip(r), renamedField{model.ID(), i, len(was.Fields), old.Name})
		} else if len(old.Columns) > 0 {
			r = append(slices.Clip(r), renamedField{model.ID(), i, len(was.Fields), old.Columns[0].Name})
		}
	}
	return r
}

// in returns the renames that still hold in a schema.
func (r Renamed) in(s *schema.Schema) (all []rename) {
	if len(r) == 0 {
		return nil
	}
	byID := map[string][]renamedField{}
	for _, f := range r {
		byID[f.model] = append(byID[f.model], f)
	}
	for _, model := range s.Models {
		for _, f := range byID[model.ID()] {
			if len(model.Fields) != f.fields || model.Table == nil || model.Table.Column(f.old) != nil || model.Field(f.old) != nil {
				continue
			}
			if field := model.Fields[f.index]; field.Relationship != nil || namesItsColumn(field) {
				all = append(all, rename{field, f.old})
			}
		}
	}
	return all
}
