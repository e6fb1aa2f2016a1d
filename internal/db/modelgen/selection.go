package modelgen

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/db/database"
	"github.com/ormls/ormls/internal/source/spell"
)

// A Selection chooses tables. The zero Selection takes all that the URL stands for.
type Selection struct {
	Schemas          []string
	Include, Exclude catalog.Patterns
}

// Read inspects the chosen tables. A schema or an included pattern that matches nothing is an error.
func (s Selection) Read(r *database.Reader) (*catalog.Catalog, error) {
	schemas, err := s.schemas(r)
	if err != nil {
		return nil, err
	}
	all := &catalog.Catalog{Server: r.Server}
	var seen []catalog.Name
	for _, schema := range schemas {
		tables, err := r.Inspect(schema, func(name catalog.Name) bool {
			seen = append(seen, name)
			return (len(s.Include) == 0 || r.Matches(s.Include, name)) && !r.Matches(s.Exclude, name)
		})
		if err != nil {
			return nil, err
		}
		if all.Tables = append(all.Tables, tables...); len(s.Include) > 0 {
			continue
		}
		others, err := r.Others(schema)
		if err != nil {
			return nil, err
		}
		all.Others = append(all.Others, others...)
	}
	for _, pattern := range s.Include {
		if !slices.ContainsFunc(seen, func(name catalog.Name) bool { return r.Matches(catalog.Patterns{pattern}, name) }) {
			names := make([]string, len(seen))
			for i, name := range seen {
				names[i] = name.Name
			}
			return nil, missing("table", pattern, names)
		}
	}
	slices.SortStableFunc(all.Tables, func(a, b *catalog.Table) int { return cmp.Compare(a.Name.Schema, b.Name.Schema) })
	return all, nil
}

func (s Selection) schemas(r *database.Reader) ([]string, error) {
	if len(s.Schemas) == 0 {
		return r.Scope()
	}
	existing, err := r.Schemas()
	if err != nil {
		return nil, err
	}
	for _, schema := range s.Schemas {
		if !slices.Contains(existing, schema) {
			return nil, missing("schema", schema, existing)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(s.Schemas))), nil
}

func missing(kind, name string, existing []string) error {
	if nearest, ok := spell.Nearest(name, existing); ok {
		return fmt.Errorf("the database has no %s %q; did you mean %q?", kind, name, nearest)
	}
	return fmt.Errorf("the database has no %s %q", kind, name)
}
