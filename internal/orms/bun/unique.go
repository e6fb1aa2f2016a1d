package bun

import (
	"maps"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A unique is one UNIQUE constraint.
type unique struct {
	name   string
	fields []*field
	span   source.Span
}

// uniques returns the constraints in Bun's order: the unnamed ones, then the others by name. Within
// each, a struct's own fields come before embedded ones.
func (s *flatStruct) uniques() []unique {
	var single []unique
	var groups map[string]unique
	add := func(f *field) {
		options := f.all("unique")
		for _, option := range options {
			names := []string{option.Value.S}
			if len(options) == 1 {
				names = strings.Split(option.Value.S, ",")
			}
			for _, name := range names {
				if name == "" {
					single = append(single, unique{fields: []*field{f}, span: option.Span})
					continue
				}
				if !s.version.lastFieldWins {
					name = f.prefix + name
				}
				if groups == nil {
					groups = map[string]unique{}
				}
				groups[name] = unique{name, append(groups[name].fields, f), groups[name].span.Or(option.Span)}
			}
		}
	}
	for i := range s.fields {
		if f := &s.fields[i]; (f.kind == columnField || f.kind == relationshipField) && (f.via < 0 || s.version.lastFieldWins) {
			add(f)
		}
	}
	for _, f := range s.live {
		if f.via >= 0 && !s.version.lastFieldWins && !s.version.embeddedNotUnique {
			add(f)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		single = append(single, groups[name])
	}
	return single
}

func (m *model) addUniques() {
	table := m.out.Table
	for _, u := range m.uniques() {
		if columns := m.columnsOf(u.fields); columns != nil {
			table.Uniques = append(table.Uniques, &schema.Key{Name: u.name, Columns: columns, Span: u.span})
		}
	}
	for _, f := range m.live {
		if f.stored() && f.sqlType.says(" unique") {
			table.Uniques = append(table.Uniques, &schema.Key{Columns: m.columnsOf([]*field{f}), Span: f.tag.Span("type")})
		}
	}
}
