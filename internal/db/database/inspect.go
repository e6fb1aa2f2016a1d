package database

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
)

// Scope returns the schemas that the address stands for: the one that it names, else all of them.
func (r *Reader) Scope() ([]string, error) {
	if r.scoped {
		return []string{r.DefaultSchema}, nil
	}
	return r.Schemas()
}

// Schemas returns the names of the schemas that are not the server's own.
func (r *Reader) Schemas() ([]string, error) {
	rows, err := r.Rows(r.system.schemas)
	return slices.Concat(rows...), err
}

// Others describes what a schema holds besides tables and views, such as its functions.
func (r *Reader) Others(schema string) ([]string, error) {
	if r.system.others == "" {
		return nil, nil
	}
	rows, err := r.Rows(r.system.others, schema)
	var all []string
	for _, row := range rows {
		all = append(all, fmt.Sprintf("the %s %q", row[0], r.Name(schema, row[1])))
	}
	return slices.Compact(slices.Sorted(slices.Values(all))), err
}

// Inspect returns the tables and views of a schema that are wanted, by name. The empty schema is the
// connection's own, and one that does not exist has no tables.
func (r *Reader) Inspect(schema string, wanted func(catalog.Name) bool) ([]*catalog.Table, error) {
	if schema = cmp.Or(schema, r.DefaultSchema); schema == "" {
		return nil, errors.New("the connection has no current schema; name one in the URL, as /database for MySQL or ?search_path= for PostgreSQL")
	}
	rows, err := r.Rows(r.system.tables, schema)
	var tables []*catalog.Table
	byName := map[string]*catalog.Table{}
	for _, row := range rows {
		if table := (&catalog.Table{Name: r.Name(schema, row[0]), Kind: catalog.Kind(row[1])}); wanted(table.Name) {
			tables, byName[row[0]] = append(tables, table), table
		}
	}
	slices.SortFunc(tables, func(a, b *catalog.Table) int { return strings.Compare(a.Name.Name, b.Name.Name) })
	if err == nil && len(tables) > 0 {
		err = r.system.define(r, schema, byName)
	}
	if err != nil {
		return nil, fmt.Errorf("reading schema %q: %w", schema, err)
	}
	return tables, nil
}

// readDefinition fills in a table from its CREATE TABLE and the statements that add to it.
func (r *Reader) readDefinition(table *catalog.Table, statements ...string) error {
	builder := catalog.NewBuilder(r.Server)
	for _, statement := range statements {
		builder.Add(statement)
	}
	if len(builder.Tables) != 1 {
		return fmt.Errorf("the definition of table %q is not understood", table.Name)
	}
	name := table.Name
	*table = *builder.Tables[0]
	table.Name = name
	return nil
}
