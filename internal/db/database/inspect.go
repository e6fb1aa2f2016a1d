package database

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ariga.io/atlas/sql/mysql"
	"ariga.io/atlas/sql/postgres"
	atlas "ariga.io/atlas/sql/schema"
	"ariga.io/atlas/sql/sqlite"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// Scope returns the schemas that the URL stands for: the one that it names, else all of them.
func (r *Reader) Scope() ([]string, error) {
	if r.scoped {
		return []string{r.DefaultSchema}, nil
	}
	return r.Schemas()
}

// Schemas returns the names of the schemas that are not the server's own.
func (r *Reader) Schemas() ([]string, error) {
	realm, err := r.Atlas.InspectRealm(r.ctx, &atlas.InspectRealmOption{Mode: atlas.InspectSchemas})
	if err != nil {
		return nil, err
	}
	var names []string
	for _, schema := range realm.Schemas {
		names = append(names, schema.Name)
	}
	return names, nil
}

// Inspect returns the tables and views of a schema that are wanted, by name. The empty schema is the
// connection's own, and one that does not exist has no tables.
func (r *Reader) Inspect(schema string, wanted func(catalog.Name) bool) ([]*catalog.Table, error) {
	if schema = cmp.Or(schema, r.DefaultSchema); schema == "" {
		return nil, errors.New("the connection has no current schema; name one in the URL, as /database for MySQL or ?search_path= for PostgreSQL")
	}
	tables, err := r.inspect(schema, wanted)
	if err != nil {
		return nil, fmt.Errorf("reading schema %q: %w", schema, err)
	}
	return tables, nil
}

func (r *Reader) inspect(schema string, wanted func(catalog.Name) bool) ([]*catalog.Table, error) {
	rows, err := r.rows(r.system.list, schema)
	if err != nil {
		return nil, err
	}
	var tables []*catalog.Table
	var baseTables []string
	byName := map[string]*catalog.Table{}
	for _, row := range rows {
		if table := (&catalog.Table{Name: r.Name(schema, row[0]), Kind: catalog.Kind(row[1])}); wanted(table.Name) {
			tables, byName[row[0]] = append(tables, table), table
			if table.Kind == catalog.BaseTable {
				baseTables = append(baseTables, row[0])
			}
		}
	}
	if len(tables) == 0 {
		return nil, nil
	}
	slices.SortFunc(tables, func(a, b *catalog.Table) int { return strings.Compare(a.Name.Name, b.Name.Name) })
	if err := r.inspectTables(schema, baseTables, byName); err != nil {
		return nil, err
	}
	return tables, r.system.complete(r, schema, byName)
}

func (r *Reader) inspectTables(schema string, names []string, tables map[string]*catalog.Table) error {
	if len(names) == 0 {
		return nil
	}
	inspected, err := r.Atlas.InspectSchema(r.ctx, schema, &atlas.InspectOptions{Mode: atlas.InspectTables, Tables: names})
	if err != nil {
		return err
	}
	for _, name := range names {
		if from, ok := inspected.Table(name); ok {
			r.convertTable(from, tables[name])
		} else {
			tables[name].Kind = catalog.Hidden
		}
	}
	return nil
}

// attribute returns the first attribute of a type, or an empty one.
func attribute[T any](attributes []atlas.Attr) (*T, bool) {
	for _, candidate := range attributes {
		if found, ok := any(candidate).(*T); ok {
			return found, true
		}
	}
	return new(T), false
}

func (r *Reader) convertTable(from *atlas.Table, table *catalog.Table) {
	charset, _ := attribute[atlas.Charset](from.Attrs)
	collation, _ := attribute[atlas.Collation](from.Attrs)
	for _, a := range from.Attrs {
		switch a := a.(type) {
		case *atlas.Comment:
			table.Comment = a.Text
		case *atlas.Check:
			table.Checks = append(table.Checks, &catalog.Check{Name: a.Name, SQL: r.tidy(a.Expr)})
		case *mysql.Engine:
			table.Engine, table.Charset, table.Collation = a.V, charset.V, collation.V
		case *sqlite.WithoutRowID:
			table.WithoutRowID = true
		case *sqlite.Strict:
			table.Strict = true
		}
	}
	for _, column := range from.Columns {
		table.Columns = append(table.Columns, r.convertColumn(column, collation.V))
	}
	if from.PrimaryKey != nil {
		table.PrimaryKey = r.convertIndex(from.PrimaryKey)
	}
	for _, index := range from.Indexes {
		table.Indexes = append(table.Indexes, r.convertIndex(index))
	}
	for _, key := range from.ForeignKeys {
		table.ForeignKeys = append(table.ForeignKeys, &catalog.ForeignKey{
			Name: key.Symbol, Columns: columnNames(key.Columns),
			Target: r.Name(key.RefTable.Schema.Name, key.RefTable.Name), TargetColumns: columnNames(key.RefColumns),
			OnDelete: r.Action(string(key.OnDelete)), OnUpdate: r.Action(string(key.OnUpdate)),
		})
	}
}

func columnNames(columns []*atlas.Column) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	return names
}

func (r *Reader) tidy(sql string) string { return sqltext.Read(r.Dialect, sql).Unwrapped().String() }

func (r *Reader) convertColumn(from *atlas.Column, tableCollation string) *catalog.Column {
	column := &catalog.Column{Name: from.Name, Type: from.Type.Raw, Nullable: from.Type.Null}
	switch value := from.Default.(type) {
	case *atlas.Literal:
		column.Default = sqltext.Read(r.Dialect, value.V).String()
	case *atlas.RawExpr:
		column.Default = sqltext.Read(r.Dialect, value.X).String()
	}
	for _, a := range from.Attrs {
		switch a := a.(type) {
		case *atlas.Comment:
			column.Comment = a.Text
		case *atlas.GeneratedExpr:
			column.Computed, column.Stored = r.tidy(a.Expr), !strings.EqualFold(a.Type, "virtual")
		case *atlas.Collation:
			if charset, _ := attribute[atlas.Charset](from.Attrs); a.V != tableCollation {
				column.Charset, column.Collation = charset.V, a.V
			}
		case *postgres.Identity:
			column.Identity = &catalog.Identity{Always: a.Generation == "ALWAYS", Start: a.Sequence.Start, Increment: a.Sequence.Increment}
		case *mysql.AutoIncrement:
			column.Serial = true
		case *mysql.OnUpdate:
			column.OnUpdate = a.A
		}
	}
	return column
}

func (r *Reader) convertIndex(from *atlas.Index) *catalog.Index {
	index := &catalog.Index{Name: from.Name, Unique: from.Unique, Constraint: r.Dialect == dialect.MySQL && from.Unique}
	var options []string
	for _, a := range from.Attrs {
		switch a := a.(type) {
		case *postgres.IndexType:
			index.SetMethod(a.T)
		case *mysql.IndexType:
			index.SetMethod(a.T)
		case *postgres.IndexPredicate:
			index.Where = r.tidy(a.P)
		case *postgres.Constraint:
			index.Constraint, index.Exclusion = index.Constraint || a.IsUnique(), index.Exclusion || a.IsExclude()
		case *postgres.IndexInclude:
			options = append(options, "INCLUDE ("+strings.Join(columnNames(a.Columns), ", ")+")")
		case *postgres.IndexNullsDistinct:
			options = append(options, "NULLS NOT DISTINCT")
		}
	}
	index.Options = strings.Join(options, " ")
	for _, part := range from.Parts {
		index.Keys = append(index.Keys, r.convertKey(part))
	}
	return index
}

func (r *Reader) convertKey(part *atlas.IndexPart) catalog.Key {
	key := catalog.Key{Descending: part.Desc}
	if expression, ok := part.X.(*atlas.RawExpr); ok {
		key.SetSubject(sqltext.Read(r.Dialect, expression.X))
	} else {
		key.Column = part.C.Name
	}
	for _, a := range part.Attrs {
		switch a := a.(type) {
		case *postgres.IndexColumnProperty:
			key.NullsMoved = a.NullsFirst != part.Desc
		case *postgres.IndexOpClass:
			key.Modifier = a.String()
		case *mysql.SubPart:
			key.Modifier = fmt.Sprintf("(%d)", a.Len)
		}
	}
	return key
}
