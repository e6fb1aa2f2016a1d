package database

import (
	"cmp"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

var postgresSystem = system{
	identify: identifyPostgres, define: definePostgres,
	schemas: postgresSchemas, tables: postgresTables, others: postgresOthers,
}

func identifyPostgres(r *Reader) error {
	const query = `
SELECT current_database(), coalesce(current_schema(), ''), set_config('standard_conforming_strings', 'on', true),
	set_config('datestyle', 'ISO', true), set_config('intervalstyle', 'postgres', true), set_config('jit', 'off', true),
	array_to_string(ARRAY(SELECT quote_ident(name) FROM unnest(current_schemas(false)) name), ', ')`
	ignored := new(string)
	return r.tx.QueryRowContext(r.ctx, query).Scan(&r.Database, &r.DefaultSchema, ignored, ignored, ignored, ignored, &r.SearchPath)
}

func definePostgres(r *Reader, schema string, tables map[string]*catalog.Table) error {
	if _, err := r.Enums(); err != nil {
		return err
	}
	builder := catalog.NewBuilder(r.Server)
	for _, table := range tables {
		builder.Put(table)
	}
	for _, step := range []struct {
		query string
		visit func(table *catalog.Table, row []string)
	}{
		{postgresColumns, r.addPostgresColumn},
		{postgresConstraints, func(table *catalog.Table, row []string) {
			name, definition, targetSchema, target, disabled := row[0], row[1], row[2], row[3], row[4]
			builder.Add("ALTER TABLE " + table.Name.SQL(r.Dialect) + " ADD CONSTRAINT " + r.Dialect.Quote(name) + " " + definition)
			if target != "" {
				key := table.ForeignKeys[len(table.ForeignKeys)-1]
				key.Target, key.Off = r.Name(targetSchema, target), cmp.Or(key.Off, disabled)
			}
		}},
		{postgresIndexes, func(table *catalog.Table, row []string) {
			if builder.Add(row[0]) == table {
				table.Indexes[len(table.Indexes)-1].Off = row[1]
			}
		}},
		{postgresFeatures, func(table *catalog.Table, row []string) {
			switch feature, name, text := row[0], row[1], row[2]; feature {
			case "trigger":
				table.Triggers = append(table.Triggers, catalog.Trigger{Name: name, SQL: text})
			case "comment":
				table.Comment = text
			case "query":
				table.SQL = text
			default:
				table.Notes = append(table.Notes, source.Words(feature, name))
			}
		}},
	} {
		if err := r.eachRow(tables, step.query, schema, step.visit); err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) addPostgresColumn(table *catalog.Table, row []string) {
	column := &catalog.Column{
		Name: row[0], Type: row[1], Base: row[2], Required: row[3] == "true", Nullable: row[4] != "true",
		Collation: row[5], Comment: row[6], Enum: r.enums[r.Name(row[7], row[8])],
	}
	table.Columns = append(table.Columns, column)
	value, generated, identity, sequence := sqltext.Read(r.Dialect, row[9]), row[10], row[11], row[12]
	switch {
	case generated != "":
		column.Computed, column.Stored = value.Unwrapped().String(), generated == "s"
	case identity != "":
		column.Identity = &catalog.Identity{Always: identity == "a"}
		column.Identity.Start, _ = strconv.ParseInt(row[13], 10, 64)
		column.Identity.Increment, _ = strconv.ParseInt(row[14], 10, 64)
	case sequence != "" && row[9] == "nextval("+r.Dialect.Literal(sequence)+"::regclass)" &&
		coltype.Resolve(column.ValueType(), r.Dialect).Family == coltype.Integer:
		column.Serial, column.Sequence = true, sequence
	default:
		column.Default = value.String()
	}
}

// Enums returns the enum types of every schema. Only PostgreSQL has any.
func (r *Reader) Enums() (map[catalog.Name]*catalog.Enum, error) {
	if r.enums != nil || r.Dialect != dialect.PostgreSQL {
		return r.enums, nil
	}
	r.enums = map[catalog.Name]*catalog.Enum{}
	rows, err := r.Rows(postgresEnums)
	for _, row := range rows {
		enum := &catalog.Enum{Name: r.Name(row[0], row[1])}
		enum.Uses, _ = strconv.Atoi(row[2])
		err = errors.Join(err, json.Unmarshal([]byte(row[3]), &enum.Labels))
		r.enums[enum.Name] = enum
	}
	return r.enums, err
}

// IsDefaultClass reports whether an operator class is the one that an index gets unasked.
func (r *Reader) IsDefaultClass(name string) bool {
	rows, _ := r.Rows("SELECT 1 FROM pg_opclass WHERE opcname = $1 AND opcdefault", name)
	return len(rows) > 0
}
