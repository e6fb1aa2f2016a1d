package chain

import (
	"slices"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
)

// A Zero is a column to which the code gives a constant zero, in a struct.
type Zero struct {
	calls.Entry
	Column *schema.Column
}

// loaders read a row. A field of any other variable may be cleared on purpose, so that it is not written.
var loaders = []string{"First", "Take", "Last", "Find", "FirstOrCreate"}

// Zeros returns the zeros of a struct literal or of a loaded row. Its fields stand for those of a model that have their names.
func Zeros(v *calls.Value, model *schema.Model) []Zero {
	if model == nil {
		return nil
	}
	return zerosBelow(v, model, nil)
}

func zerosBelow(v *calls.Value, model *schema.Model, via *schema.Field) (zeros []Zero) {
	var entries []calls.Entry
	if v.Kind == calls.Struct && !v.Changed {
		entries = v.Entries
	} else if slices.Contains(loaders, v.FilledBy) {
		entries = v.Assigned
	}
	for _, entry := range entries {
		i := slices.IndexFunc(model.Fields, func(f *schema.Field) bool { return f.Name == entry.Name && (via == nil || f.Via == via) })
		if i < 0 {
			continue
		}
		switch field := model.Fields[i]; {
		case field.Kind == schema.EmbeddedField:
			zeros = append(zeros, zerosBelow(entry.Value, model, field)...)
		case field.Kind == schema.ColumnField && len(field.Columns) > 0 && entry.Zero:
			zeros = append(zeros, Zero{entry, field.Columns[0]})
		}
	}
	return zeros
}
