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

	"github.com/ncruces/go-sqlite3/driver"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

var sqliteSystem = system{identify: identifySQLite, define: defineSQLite, schemas: "SELECT 'main'", tables: sqliteTables}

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

	sqliteStatements = `
SELECT CASE type WHEN 'trigger' THEN (
	SELECT t.name FROM sqlite_master t WHERE t.type IN ('table', 'view') AND t.name = m.tbl_name COLLATE NOCASE
) ELSE tbl_name END, type, name, sql
FROM sqlite_master m WHERE sql NOT NULL AND ? = 'main' ORDER BY type <> 'table', type = 'trigger', rowid`
)

func openSQLite(name string) (*sql.DB, error) {
	switch info, err := os.Stat(name); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the SQLite database %q does not exist", name)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%q is not a file", name)
	}
	path, err := filepath.Abs(name)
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
	_, err := r.Rows("SELECT count(*) FROM sqlite_master") // fails if the file is no database
	return err
}

// defineSQLite reads the text of the CREATE statements, which is all that SQLite keeps.
func defineSQLite(r *Reader, schema string, tables map[string]*catalog.Table) error {
	statements, triggers := map[*catalog.Table][]string{}, map[*catalog.Table][]catalog.Trigger{}
	if err := r.eachRow(tables, sqliteStatements, schema, func(table *catalog.Table, row []string) {
		if kind, name, statement := row[0], row[1], row[2]; kind == "trigger" {
			triggers[table] = append(triggers[table], catalog.Trigger{Name: name, SQL: statement})
		} else {
			statements[table] = append(statements[table], statement)
		}
	}); err != nil {
		return err
	}
	for name, table := range tables {
		// A view that is broken, or a table of a module that we lack, has no columns to show.
		columns, _ := r.Rows(`SELECT name, type, "notnull" FROM pragma_table_xinfo(?) WHERE hidden <> 1`, name)
		if table.Kind != catalog.BaseTable {
			for _, row := range columns {
				table.Columns = append(table.Columns, &catalog.Column{Name: row[0], Type: row[1], Nullable: true})
			}
		} else if err := r.readDefinition(table, statements[table]...); err != nil {
			return err
		} else if !slices.EqualFunc(table.Columns, columns, func(column *catalog.Column, row []string) bool { return column.Name == row[0] }) {
			return errors.Join(fmt.Errorf("the definition of table %q is not understood", name), r.ctx.Err())
		}
		for _, key := range table.ForeignKeys {
			r.resolveSQLiteKey(key)
		}
		if table.Triggers = triggers[table]; len(statements[table]) > 0 {
			table.SQL = statements[table][0]
		}
	}
	return r.ctx.Err()
}

// resolveSQLiteKey gives a key that names no columns those of its target's primary key.
func (r *Reader) resolveSQLiteKey(key *catalog.ForeignKey) {
	if key.TargetColumns != nil {
		return
	}
	if rows, _ := r.Rows("SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk", key.Target.Name); len(rows) == len(key.Columns) {
		key.TargetColumns = slices.Concat(rows...)
	}
}

// TriggersAfter returns the text, by name, that SQLite's triggers will have after some renames. SQLite
// itself works that out, on an empty copy of the schema in memory.
func (r *Reader) TriggersAfter(renames []string) (map[string]string, error) {
	schema, err := r.Rows("SELECT sql FROM sqlite_master WHERE sql NOT NULL ORDER BY type <> 'table', type = 'trigger', rowid")
	if err != nil {
		return nil, err
	}
	db, err := driver.Open(":memory:")
	if err != nil {
		return nil, err
	}
	defer db.Close()
	scratch := &Reader{ctx: r.ctx}
	if scratch.tx, err = db.BeginTx(r.ctx, nil); err != nil {
		return nil, err
	}
	defer func() { _ = scratch.tx.Rollback() }()
	for _, row := range schema {
		// SQLite's own tables cannot be made; if another is missed, a rename says so.
		_, _ = scratch.tx.ExecContext(r.ctx, standIn(row[0]))
	}
	for _, rename := range renames {
		if _, err := scratch.tx.ExecContext(r.ctx, rename); err != nil {
			return nil, fmt.Errorf("SQLite refuses %s: %w", rename, err)
		}
	}
	rows, err := scratch.Rows("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
	triggers := map[string]string{}
	for _, row := range rows {
		triggers[row[0]] = row[1]
	}
	return triggers, err
}

// standIn turns the statement of a virtual table, whose module we may lack, into that of a plain table
// with the columns that a full-text index has. It returns any other statement as it is.
func standIn(statement string) string {
	p := sqltext.Read(dialect.SQLite, statement)
	if !p.Take("create", "virtual", "table") {
		return statement
	}
	name := p.Next().String()
	p.Take("using")
	p.Next()
	columns := []string{name, "rank", "docid"}
	for _, argument := range p.Group().Split(",") {
		if column := argument.Next().String(); !argument.Starts("=") && !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	return "CREATE TABLE " + name + " (" + strings.Join(columns, ", ") + ")"
}
