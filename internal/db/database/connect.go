// Package database reads the schema of a live PostgreSQL, MySQL or SQLite database. Everything
// happens in one read-only transaction, and no error holds a password.
package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"

	"ariga.io/atlas/sql/migrate"
	atlas "ariga.io/atlas/sql/schema"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Reader is an open, read-only view of a database. It is for one goroutine.
type Reader struct {
	catalog.Server
	Atlas migrate.Driver // for this server's version; it can run no statement

	scoped bool // the URL names a schema
	ctx    context.Context
	tx     *sql.Tx
	system *system
	enums  map[catalog.Name]*catalog.Enum
}

// A system is what differs between the databases.
type system struct {
	open     func(*Address) (*sql.DB, error)
	identify func(*Reader) error // fills in the Server
	atlas    func(atlas.ExecQuerier) (migrate.Driver, error)
	amend    func(query string) string // mends one of Atlas's queries
	list     string                    // selects the name and the kind of the tables in a schema
	complete func(r *Reader, schema string, tables map[string]*catalog.Table) error
}

func systemOf(d dialect.Dialect) *system {
	return map[dialect.Dialect]func() *system{dialect.PostgreSQL: postgresSystem, dialect.MySQL: mysqlSystem, dialect.SQLite: sqliteSystem}[d]()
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
	r := &Reader{Server: catalog.Server{Dialect: address.Dialect}, ctx: ctx, system: systemOf(address.Dialect)}
	db, err := r.system.open(address)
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
	r.scoped = r.Dialect == dialect.PostgreSQL && address.url.Query().Has("search_path") || r.Dialect != dialect.PostgreSQL && r.DefaultSchema != ""
	if r.Atlas, err = r.system.atlas(atlasConnection{r}); err != nil {
		return err
	}
	return use(r)
}

// atlasConnection is all that Atlas gets of the connection: queries, under our time-out.
type atlasConnection struct{ r *Reader }

func (c atlasConnection) QueryContext(_ context.Context, query string, arguments ...any) (*sql.Rows, error) {
	return c.r.tx.QueryContext(c.r.ctx, c.r.system.amend(query), arguments...)
}

func (atlasConnection) ExecContext(context.Context, string, ...any) (sql.Result, error) {
	return nil, errors.New("the connection is read-only")
}

// rows runs a query and returns its values as text, with NULL as the empty text.
func (r *Reader) rows(query string, arguments ...any) ([][]string, error) {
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
	rows, err := r.rows(query, schema)
	for _, row := range rows {
		if table := tables[row[0]]; table != nil {
			visit(table, row[1:])
		}
	}
	return err
}

// replacing returns a function that replaces each old text by the new one after it.
func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
