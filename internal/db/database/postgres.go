package database

import (
	"database/sql"
	"errors"
	"slices"
	"strconv"
	"strings"

	"ariga.io/atlas/sql/postgres"
	atlas "ariga.io/atlas/sql/schema"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

func postgresSystem() *system {
	return &system{
		open: openPostgres, identify: identifyPostgres, atlas: postgres.Open, list: postgresTables, complete: completePostgres,
		// Atlas misreads the partition key of a table that has dropped a column, and we need none.
		amend: replacing("t4.partattrs AS", "NULL AS"),
	}
}

func openPostgres(address *Address) (*sql.DB, error) {
	config, err := pgx.ParseConfig(address.url.String())
	if err != nil {
		// pgx's own message quotes the URL.
		return nil, errors.Join(errors.New("the URL's options are not valid for PostgreSQL"), errors.Unwrap(err))
	}
	config.DefaultQueryExecMode = pgx.QueryExecModeExec // named statements do not pass a connection pooler
	return stdlib.OpenDB(*config), nil
}

func identifyPostgres(r *Reader) error {
	const query = "SELECT coalesce(current_schema(), ''), set_config('standard_conforming_strings', 'on', true)"
	return r.tx.QueryRowContext(r.ctx, query).Scan(&r.DefaultSchema, new(string))
}

const postgresTables = `
SELECT c.relname, CASE
	WHEN c.relispartition OR EXISTS (
		SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e'
	) THEN 'internal table'
	WHEN c.relkind = 'v' THEN 'view' WHEN c.relkind = 'm' THEN 'materialized view' WHEN c.relkind = 'f' THEN 'foreign table'
	ELSE 'table' END
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = $1 AND c.relkind IN ('r', 'p', 'v', 'm', 'f')`

// postgresColumns has the columns of views, and the exact text of what Atlas simplifies.
const postgresColumns = `
SELECT c.relname, a.attname, format_type(a.atttypid, a.atttypmod), pg_get_expr(d.adbin, d.adrelid), a.attnotnull::text,
	(SELECT s.objid::regclass::text FROM pg_depend s JOIN pg_class q ON q.oid = s.objid AND q.relkind = 'S'
		WHERE s.classid = 'pg_class'::regclass AND s.refobjid = c.oid AND s.refobjsubid = a.attnum AND s.deptype = 'a' LIMIT 1),
	en.nspname, e.typname
FROM pg_attribute a
JOIN pg_class c ON c.oid = a.attrelid
JOIN pg_namespace n ON n.oid = c.relnamespace
JOIN pg_type t ON t.oid = a.atttypid
LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
LEFT JOIN pg_type e ON e.typtype = 'e' AND e.oid = CASE WHEN t.typelem <> 0 THEN t.typelem ELSE t.oid END
LEFT JOIN pg_namespace en ON en.oid = e.typnamespace
WHERE n.nspname = $1 AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND a.attnum > 0 AND NOT a.attisdropped
ORDER BY c.oid, a.attnum`

// postgresFeatures has what a table has beyond any model.
const postgresFeatures = `
SELECT c.relname, f.feature, f.name FROM (
	SELECT tgrelid, 'trigger', tgname::text FROM pg_trigger WHERE NOT tgisinternal
	UNION ALL SELECT polrelid, 'the policy', polname::text FROM pg_policy
	UNION ALL SELECT ev_class, 'the rule', rulename::text FROM pg_rewrite WHERE rulename <> '_RETURN'
	UNION ALL SELECT conrelid, 'the deferring of constraint', conname::text FROM pg_constraint WHERE condeferrable AND contype <> 't'
	UNION ALL SELECT conrelid, 'copy', conname::text FROM pg_constraint WHERE contype = 'f' AND conparentid <> 0
	UNION ALL SELECT conrelid, 'the NOT VALID of constraint', conname::text FROM pg_constraint WHERE NOT convalidated
	UNION ALL SELECT conrelid, 'the details of constraint', conname::text FROM pg_constraint
		WHERE confmatchtype = 'f' OR contype = 'c' AND connoinherit OR contype = 'f' AND pg_get_constraintdef(oid) ~ 'SET (NULL|DEFAULT) \('
	UNION ALL SELECT indrelid, 'the collation in index', indexrelid::regclass::text FROM pg_index WHERE pg_get_indexdef(indexrelid) LIKE '% COLLATE %'
	UNION ALL SELECT oid, 'the table being', 'UNLOGGED' FROM pg_class WHERE relpersistence = 'u' AND relkind = 'r'
	UNION ALL SELECT partrelid, 'the partitioning by', pg_get_partkeydef(partrelid) FROM pg_partitioned_table
	UNION ALL SELECT inhrelid, 'the inheritance from', inhparent::regclass::text FROM pg_inherits
) f (relation, feature, name)
JOIN pg_class c ON c.oid = f.relation JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = $1 ORDER BY 2, 3`

const postgresEnumUses = `
SELECT n.nspname, e.typname, count(*)::text
FROM pg_type e JOIN pg_namespace n ON n.oid = e.typnamespace
JOIN pg_attribute a ON a.atttypid IN (e.oid, e.typarray) AND NOT a.attisdropped
JOIN pg_class c ON c.oid = a.attrelid AND c.relkind NOT IN ('i', 'I')
WHERE e.typtype = 'e' GROUP BY 1, 2`

func completePostgres(r *Reader, schema string, tables map[string]*catalog.Table) error {
	enums, err := r.Enums()
	if err != nil {
		return err
	}
	err = r.eachRow(tables, postgresColumns, schema, func(table *catalog.Table, row []string) {
		name, fullType, value, notNull, sequence, enum := row[0], row[1], row[2], row[3], row[4], r.Name(row[5], row[6])
		column := r.Column(table, name)
		if column == nil {
			column = &catalog.Column{Name: name}
			table.Columns = append(table.Columns, column)
		}
		column.Type, column.Nullable, column.Enum, column.Default = fullType, notNull != "true", enums[enum], ""
		if sequence != "" && value == "nextval("+r.Dialect.Literal(sequence)+"::regclass)" {
			column.Serial, column.Sequence = true, sequence
		} else if column.Computed == "" {
			column.Default = sqltext.Read(r.Dialect, value).String()
		}
	})
	if err != nil {
		return err
	}
	return r.eachRow(tables, postgresFeatures, schema, func(table *catalog.Table, row []string) {
		switch row[0] {
		case "trigger":
			table.Triggers = append(table.Triggers, catalog.Trigger{Name: row[1]})
		case "copy": // a key to a partitioned table has one for each partition
			table.ForeignKeys = slices.DeleteFunc(table.ForeignKeys, func(key *catalog.ForeignKey) bool { return key.Name == row[1] })
		default:
			table.Notes = append(table.Notes, row[0]+" "+row[1])
		}
	})
}

// Enums returns the enum types of every schema. Only PostgreSQL has any.
func (r *Reader) Enums() (map[catalog.Name]*catalog.Enum, error) {
	if r.enums != nil || r.Dialect != dialect.PostgreSQL {
		return r.enums, nil
	}
	realm, err := r.Atlas.InspectRealm(r.ctx, &atlas.InspectRealmOption{Mode: atlas.InspectTypes})
	if err != nil {
		return nil, err
	}
	r.enums = map[catalog.Name]*catalog.Enum{}
	for _, schema := range realm.Schemas {
		for _, object := range schema.Objects {
			if enum, ok := object.(*atlas.EnumType); ok {
				name := r.Name(schema.Name, enum.T)
				r.enums[name] = &catalog.Enum{Name: name, Labels: enum.Values}
			}
		}
	}
	uses, err := r.rows(postgresEnumUses)
	for _, row := range uses {
		if enum := r.enums[r.Name(row[0], row[1])]; enum != nil {
			enum.Uses, _ = strconv.Atoi(row[2])
		}
	}
	return r.enums, err
}

// Equivalent reports whether PostgreSQL reads two expressions over a table's columns alike. Its
// planner writes each out in a normal form; nothing is executed, and the table is not touched.
// An expression that it rejects equals no other.
func (r *Reader) Equivalent(table *catalog.Table, a, b string) (bool, error) {
	if r.Dialect != dialect.PostgreSQL || !selfContained(a) || !selfContained(b) {
		return false, nil
	}
	var columns []string
	for _, column := range table.Columns {
		columns = append(columns, r.Dialect.Quote(column.Name)+" "+column.Type)
	}
	from := " FROM json_to_record('{}') AS " + r.Dialect.Quote(table.Name.Name) + " (" + strings.Join(columns, ", ") + ")"
	if _, err := r.tx.ExecContext(r.ctx, "SAVEPOINT comparison"); err != nil {
		return false, err
	}
	explain := func(expression string) string {
		plan, _ := r.rows("EXPLAIN (VERBOSE, COSTS OFF, FORMAT YAML) SELECT (" + sqltext.Read(r.Dialect, expression).String() + ")" + from)
		if len(plan) == 0 {
			return ""
		}
		text, _, _ := strings.Cut(plan[0][0], "\n  Query Identifier:")
		return text
	}
	first := explain(a)
	same := first != "" && first == explain(b)
	_, err := r.tx.ExecContext(r.ctx, "ROLLBACK TO SAVEPOINT comparison; RELEASE SAVEPOINT comparison")
	return same, err
}

// selfContained reports whether SQL stays inside the parentheses that are put around it, and reads no table.
func selfContained(sql string) bool {
	depth := 0
	for _, token := range sqltext.Tokens(sql) {
		switch {
		case token.Is("("):
			depth++
		case token.Is(")"):
			depth--
		}
		if depth < 0 || token.Is(";") || token.Is("select") || token.Is("table") {
			return false
		}
	}
	return depth == 0
}
