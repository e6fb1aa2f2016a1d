// Package database reads the schema of a live PostgreSQL, MySQL or SQLite database. Everything
// happens in one read-only transaction, and no error holds a password.
package database

import (
	"context"
	"database/sql"
	"fmt"
	"path/filepath"
	"time"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Reader is an open, read-only view of a database. It is for one goroutine.
type Reader struct {
	catalog.Server
	Database           string // its name, or that of its file
	SearchPath         string // PostgreSQL's, as SQL
	ReadOnlySetting    string // what MySQL or MariaDB calls the variable that forbids changes
	NeedsUniqueTargets bool   // MySQL refuses a foreign key to what is no unique key, as it does from 8.4 on

	scoped     bool // the address names a schema
	ctx        context.Context
	tx         *sql.Tx
	system     *system
	enums      map[catalog.Name]*catalog.Enum
	collations map[string]string // the default of each character set of MySQL's
}

// A system is what differs between the databases. Each has the server write out its definitions, and
// reads those with the parser that reads the models' DDL.
type system struct {
	identify func(*Reader) error // fills in the Server
	schemas  string              // selects the schemas that are not the server's own
	tables   string              // selects the name and the kind of the tables in a schema
	others   string              // selects the kind and the name of what else is in a schema
	define   func(r *Reader, schema string, tables map[string]*catalog.Table) error
}

func systemOf(d dialect.Dialect) *system {
	return map[dialect.Dialect]*system{dialect.PostgreSQL: &postgresSystem, dialect.MySQL: &mysqlSystem, dialect.SQLite: &sqliteSystem}[d]
}

// Read connects to a database, calls use, and disconnects. All of that must fit in the time-out.
func Read(ctx context.Context, address *Address, timeout time.Duration, use func(*Reader) error) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	err := read(ctx, address, use)
	if deadline, _ := ctx.Deadline(); err != nil && !time.Now().Before(deadline) {
		err = fmt.Errorf("timed out: %s did not answer within %s; --timeout allows longer", address.Dialect.Title(), timeout)
	}
	return Redact(err, address.text)
}

func read(ctx context.Context, address *Address, use func(*Reader) error) error {
	r := &Reader{Server: catalog.Server{Dialect: address.Dialect}, ctx: ctx, system: systemOf(address.Dialect), Database: filepath.Base(address.path)}
	db, err := address.open()
	if err != nil {
		return err
	}
	defer db.Close()
	if r.tx, err = db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true}); err == nil {
		defer func() { _ = r.tx.Rollback() }()
		err = r.system.identify(r)
	}
	if err != nil {
		return fmt.Errorf("cannot open the %s database: %w", r.Dialect.Title(), err)
	}
	r.scoped = address.postgres != nil && address.postgres.RuntimeParams["search_path"] != "" || address.postgres == nil && r.DefaultSchema != ""
	return use(r)
}

// Rows runs a query and returns its values as text, with NULL as the empty text.
func (r *Reader) Rows(query string, arguments ...any) ([][]string, error) {
	rows, err := r.tx.QueryContext(r.ctx, query, arguments...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	values, targets := make([]sql.NullString, len(columns)), make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	var all [][]string
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		row := make([]string, len(values))
		for i, value := range values {
			row[i] = value.String
		}
		all = append(all, row)
	}
	return all, rows.Err()
}

// eachRow runs a query whose first column is a table's name, and visits the rows of known tables.
func (r *Reader) eachRow(tables map[string]*catalog.Table, query, schema string, visit func(table *catalog.Table, row []string)) error {
	rows, err := r.Rows(query, schema)
	for _, row := range rows {
		if table := tables[row[0]]; table != nil {
			visit(table, row[1:])
		}
	}
	return err
}
