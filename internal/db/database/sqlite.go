package database

import (
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ariga.io/atlas/sql/sqlite"
	"github.com/ncruces/go-sqlite3/driver"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

func sqliteSystem() *system {
	amend := replacing(
		// Atlas searches the CREATE statements with patterns that quoted text and letter case mislead,
		// so it is not shown them; completeSQLite reads what only they hold.
		"sqlite_master.sql,", "'',", "`m`.`sql`", "''", "`hidden`", "0", "JOIN sqlite_master AS m ON il.name = m.name", "WHERE 0",
		"NOT LIKE 'sqlite_%'", "NOT GLOB 'sqlite_*'", "NOT LIKE 'libsql_%'", "NOT NULL",
		// It would fail on a key that names no column, or names one in another letter case.
		"`to`, `table`", sqliteTargets,
	)
	return &system{open: openSQLite, identify: identifySQLite, atlas: sqlite.Open, list: sqliteTables, complete: completeSQLite,
		amend: func(query string) string {
			// It puts a name between quotes without escaping it.
			start, end := strings.Index(query, "('"), strings.LastIndex(query, "')")
			if start < 0 || end < start {
				return amend(query)
			}
			return amend(query[:start+2]) + strings.ReplaceAll(query[start+2:end], "'", "''") + amend(query[end:])
		},
	}
}

const (
	sqliteTables = `
WITH v AS MATERIALIZED (SELECT name FROM sqlite_master WHERE sql LIKE 'CREATE VIRTUAL TABLE%')
SELECT name, CASE
	WHEN type = 'virtual' THEN 'virtual table'
	WHEN type = 'view' THEN 'view'
	WHEN type = 'shadow' OR EXISTS (
		SELECT 1 FROM v WHERE substr(t.name, 1, length(v.name)) = v.name
		AND substr(t.name, length(v.name) + 1) IN
			('_data', '_idx', '_content', '_docsize', '_config', '_segments', '_segdir', '_stat', '_node', '_parent', '_rowid')
	) THEN 'internal table'
	ELSE 'table' END
FROM pragma_table_list t WHERE schema = ? AND name NOT GLOB 'sqlite_*'`

	sqliteTargets = `
coalesce((SELECT c.name FROM pragma_table_info(pragma_foreign_key_list."table") c
	WHERE c.name = "to" COLLATE NOCASE OR "to" IS NULL AND c.pk = seq + 1), "to", ''),
coalesce((SELECT m.name FROM sqlite_master m WHERE m.type = 'table' AND m.name = "table" COLLATE NOCASE), "table")`

	sqliteStatements = `
SELECT CASE type WHEN 'trigger' THEN (
	SELECT t.name FROM sqlite_master t WHERE t.type IN ('table', 'view') AND t.name = m.tbl_name COLLATE NOCASE
) ELSE tbl_name END, type, name, sql
FROM sqlite_master m WHERE sql NOT NULL AND ? = 'main' ORDER BY type <> 'table', rowid`
)

func openSQLite(address *Address) (*sql.DB, error) {
	switch info, err := os.Stat(address.path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the SQLite database %q does not exist", address.path)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%q is not a file", address.path)
	}
	path, err := filepath.Abs(address.path)
	if err != nil {
		return nil, err
	}
	file := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: "mode=ro"}
	if restsInWALMode(path) {
		file.RawQuery += "&immutable=1"
	}
	return driver.Open(file.String())
}

// restsInWALMode reports whether a database uses a write-ahead log and nobody has it open. An ordinary
// reader would then create the log's two files, and could not remove them.
func restsInWALMode(path string) bool {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return false
	}
	if _, err := os.Stat(path + "-wal"); !errors.Is(err, fs.ErrNotExist) {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	const versionOffset, walVersion = 18, 2
	var version [1]byte
	_, err = file.ReadAt(version[:], versionOffset)
	return err == nil && version[0] == walVersion
}

func identifySQLite(r *Reader) error {
	r.DefaultSchema, r.FoldsTables = "main", true
	_, err := r.rows("SELECT count(*) FROM sqlite_master") // fails if the file is no database
	return err
}

// completeSQLite adds what SQLite keeps only in the text of its CREATE statements.
func completeSQLite(r *Reader, schema string, tables map[string]*catalog.Table) error {
	written := catalog.NewBuilder(r.Server)
	err := r.eachRow(tables, sqliteStatements, schema, func(table *catalog.Table, row []string) {
		if kind, name, statement := row[0], row[1], row[2]; kind == "trigger" {
			table.Triggers = append(table.Triggers, catalog.Trigger{Name: name, SQL: statement})
		} else if table.Kind == catalog.BaseTable {
			written.Add(sqltext.Read(r.Dialect, statement).String())
		}
	})
	for name, table := range tables {
		if definition := written.Table(table.Name); definition != nil {
			r.addDefinition(table, definition)
			continue
		}
		// A view that is broken, or a table of a module that we lack, has no columns to show.
		columns, _ := r.rows(`SELECT name, type FROM pragma_table_info(?)`, name)
		for _, row := range columns {
			table.Columns = append(table.Columns, &catalog.Column{Name: row[0], Type: row[1], Nullable: true})
		}
	}
	return errors.Join(err, r.ctx.Err())
}

func (r *Reader) addDefinition(table, definition *catalog.Table) {
	table.PrimaryKey, table.Indexes, table.Checks = definition.PrimaryKey, definition.Indexes, definition.Checks
	for _, column := range table.Columns {
		if written := r.Column(definition, column.Name); written != nil {
			column.Type, column.Default, column.Collation = written.Type, written.Default, written.Collation
			column.Computed, column.Stored, column.Serial = written.Computed, written.Stored, written.Serial
		}
	}
	slices.Reverse(table.ForeignKeys) // SQLite lists the last first
	for i, key := range table.ForeignKeys {
		if key.Name = ""; len(definition.ForeignKeys) == len(table.ForeignKeys) {
			key.Name, key.Options = definition.ForeignKeys[i].Name, definition.ForeignKeys[i].Options
		}
	}
}
