package database

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-sql-driver/mysql"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

var mysqlSystem = system{
	identify: identifyMySQL, define: defineMySQL,
	schemas: `
SELECT SCHEMA_NAME FROM information_schema.SCHEMATA
WHERE SCHEMA_NAME NOT IN ('information_schema', 'mysql', 'performance_schema', 'sys') ORDER BY 1`,
	tables: `
SELECT TABLE_NAME, CASE TABLE_TYPE WHEN 'VIEW' THEN 'view' WHEN 'SEQUENCE' THEN 'internal table' ELSE 'table' END
FROM information_schema.TABLES WHERE TABLE_SCHEMA = ?`,
	others: `
SELECT kind, name FROM (
	SELECT ROUTINE_SCHEMA AS place, IF(ROUTINE_TYPE = 'FUNCTION', 'function', 'procedure') AS kind, ROUTINE_NAME AS name
	FROM information_schema.ROUTINES
	UNION ALL SELECT EVENT_SCHEMA, 'event', EVENT_NAME FROM information_schema.EVENTS
	UNION ALL SELECT TABLE_SCHEMA, 'sequence', TABLE_NAME FROM information_schema.TABLES WHERE TABLE_TYPE = 'SEQUENCE'
) others WHERE place = ?`,
}

func identifyMySQL(r *Reader) error {
	const query = "SELECT COALESCE(DATABASE(), ''), VERSION() LIKE '%MariaDB%', @@lower_case_table_names > 0, @@collation_database"
	if err := r.tx.QueryRowContext(r.ctx, query).Scan(&r.DefaultSchema, &r.MariaDB, &r.FoldsTables, &r.Collation); err != nil {
		return err
	}
	r.Database, r.ReadOnlySetting = r.DefaultSchema, "tx_read_only"
	if !r.MariaDB { // or a string in an expression is listed with ? for each byte that is not in utf8mb3
		if _, err := r.tx.ExecContext(r.ctx, "SET character_set_results = binary"); err != nil {
			return err
		}
	}
	charsets, err := r.Rows("SELECT CHARACTER_SET_NAME, DEFAULT_COLLATE_NAME FROM information_schema.CHARACTER_SETS")
	if err != nil {
		return err
	}
	r.collations = map[string]string{}
	for _, row := range charsets {
		r.collations[row[0]] = row[1]
	}
	rows, err := r.Rows("SHOW VARIABLES WHERE Variable_name IN ('transaction_read_only', 'restrict_fk_on_non_standard_key')")
	for _, row := range rows {
		if row[0] == "transaction_read_only" {
			r.ReadOnlySetting = row[0]
		} else {
			r.NeedsUniqueTargets = row[1] == "ON"
		}
	}
	return err
}

const (
	mysqlViewColumns = `
SELECT TABLE_NAME, COLUMN_NAME, COLUMN_TYPE, IS_NULLABLE FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = ? ORDER BY ORDINAL_POSITION`

	mysqlViews = `SELECT TABLE_NAME, VIEW_DEFINITION FROM information_schema.VIEWS WHERE TABLE_SCHEMA = ?`

	mysqlTriggers = `
SELECT EVENT_OBJECT_TABLE, TRIGGER_NAME, ACTION_STATEMENT FROM information_schema.TRIGGERS WHERE EVENT_OBJECT_SCHEMA = ? ORDER BY TRIGGER_NAME`

	mysqlAccessDenied = 1142
)

// defineMySQL reads SHOW CREATE TABLE, since information_schema garbles text and leaves clauses out.
func defineMySQL(r *Reader, schema string, tables map[string]*catalog.Table) error {
	views := map[string]*catalog.Table{}
	for name, table := range tables {
		if table.Kind != catalog.BaseTable {
			views[name] = table
			continue
		}
		rows, err := r.Rows("SHOW CREATE TABLE " + r.Dialect.Qualify(schema, name))
		if refusal, ok := errors.AsType[*mysql.MySQLError](err); ok && refusal.Number == mysqlAccessDenied {
			table.Kind = catalog.Hidden
			continue
		}
		if err != nil {
			return err
		}
		within := *r // a key names a schema only when that is not its table's
		within.DefaultSchema = ""
		if err := within.readDefinition(table, r.inUTF8(rows[0][1])); err != nil {
			return err
		}
		table.Collation = cmp.Or(table.Collation, r.DefaultCollation(table.Charset))
		table.UsualCollation = table.Collation == r.DefaultCollation(table.Charset)
		for _, key := range table.ForeignKeys {
			key.Target = r.Name(cmp.Or(key.Target.Schema, schema), key.Target.Name)
		}
		for _, column := range table.Columns {
			r.simplifyMySQLColumn(table, column)
		}
	}
	err := r.eachRow(tables, mysqlTriggers, schema, func(table *catalog.Table, row []string) {
		table.Triggers = append(table.Triggers, catalog.Trigger{Name: row[0], SQL: row[1]})
	})
	if len(views) == 0 {
		return err
	}
	return errors.Join(err,
		r.eachRow(views, mysqlViews, schema, func(table *catalog.Table, row []string) { table.SQL = row[0] }),
		r.eachRow(views, mysqlViewColumns, schema, func(table *catalog.Table, row []string) {
			table.Columns = append(table.Columns, &catalog.Column{Name: row[0], Type: row[1], Nullable: row[2] == "YES"})
		}),
	)
}

// foreignString matches a string that names its character set: _latin1'text'.
var foreignString = lazyPattern(`(?s)\b_([a-z0-9]+)('(?:[^'\\]|\\.|'')*')`)

// inUTF8 has the server convert the strings of a definition that it keeps in another character set.
func (r *Reader) inUTF8(definition string) string {
	if utf8.ValidString(definition) {
		return definition
	}
	return foreignString().ReplaceAllStringFunc(definition, func(literal string) string {
		parts := foreignString().FindStringSubmatch(literal)
		if utf8.ValidString(literal) || r.DefaultCollation(parts[1]) == "" {
			return literal
		}
		quoted := sqltext.Read(r.Dialect, parts[2])
		hexadecimal := fmt.Sprintf("_%s 0x%X", parts[1], quoted.Name())
		if rows, _ := r.Rows("SELECT CONVERT(" + hexadecimal + " USING utf8mb4)"); len(rows) > 0 && rows[0][0] != "" && parts[1] != "binary" {
			return r.Dialect.Literal(rows[0][0])
		}
		return hexadecimal
	})
}

func (r *Reader) simplifyMySQLColumn(table *catalog.Table, column *catalog.Column) {
	if column.Collation = cmp.Or(column.Collation, r.DefaultCollation(column.Charset)); column.Collation == table.Collation {
		column.Charset, column.Collation = "", ""
	} else if column.Collation != "" {
		column.Charset, _, _ = strings.Cut(column.Collation, "_")
	}
	if i := slices.IndexFunc(table.Checks, func(check *catalog.Check) bool {
		return check.Column == column.Name && check.SQL == "json_valid(`"+strings.ReplaceAll(column.Name, "`", "``")+"`)"
	}); i >= 0 && column.Type == "longtext" { // which is how MariaDB keeps JSON
		table.Checks, column.Type, column.Charset, column.Collation = slices.Delete(table.Checks, i, i+1), "json", "", ""
	}
	p := sqltext.Read(r.Dialect, column.Default)
	value, constant := canonical.Constant(p)
	switch t := coltype.Resolve(column.Type, r.Dialect); {
	case p.Starts("null"):
		column.Default = ""
	case !constant:
	case t.Family == coltype.Bytes && p.Peek().Kind == sqltext.String:
		if !utf8.ValidString(value) || strings.ContainsFunc(value, source.Unsafe) {
			column.Default = fmt.Sprintf("0x%X", value)
		}
	case t.Family == coltype.Text && p.Peek().Kind == sqltext.Number: // MySQL's way to list a character of four bytes
		if text, err := hex.DecodeString(strings.TrimPrefix(value, "0x")); err == nil && strings.HasPrefix(value, "0x") && utf8.Valid(text) {
			column.Default = r.Dialect.Literal(string(text))
		}
	case t.Family == coltype.Text && r.MariaDB && strings.Contains(value, "?"): // MariaDB's way, so the value has to be asked for
		query := "SELECT DEFAULT(t.%s) FROM (SELECT 1) one LEFT JOIN %s t ON TRUE LIMIT 1"
		if rows, _ := r.Rows(fmt.Sprintf(query, r.Dialect.Quote(column.Name), table.Name.SQL(r.Dialect))); len(rows) > 0 && rows[0][0] != "" {
			column.Default = r.Dialect.Literal(rows[0][0])
		} else {
			table.Notes = append(table.Notes, fmt.Sprintf("any character that MariaDB lists as ? in the default of column %q", column.Name))
		}
	}
}

// DefaultCollation returns the collation that a character set of MySQL's has unasked, or nothing for any other name.
func (r *Reader) DefaultCollation(charset string) string {
	charset = strings.ToLower(charset)
	return cmp.Or(r.collations[charset], r.collations[charset+"mb3"])
}
