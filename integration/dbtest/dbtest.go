// Package dbtest gives tests fresh PostgreSQL, MySQL, MariaDB and SQLite databases. It starts each server
// on first use, on a temporary directory and a loopback port. The server stops and its directory goes
// when the test binary ends, however that ends, so no TestMain is needed.
package dbtest

import (
	"database/sql"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	_ "github.com/go-sql-driver/mysql" // the driver "mysql"
	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	_ "modernc.org/sqlite"             // the driver "sqlite"

	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Dialects lists the databases that New can make. MySQL is served by MariaDB.
var Dialects = []dialect.Dialect{dialect.PostgreSQL, dialect.MySQL, dialect.SQLite}

// A Database is an empty database, with an open connection pool, that lasts until its test ends.
type Database struct {
	*sql.DB
	Product *Product
	Dialect dialect.Dialect
	Name    string // for SQLite, the file's path
	URL     string // as ormls reflect and diff take it
	Driver  string // for sql.Open
	DSN     string // for sql.Open
}

var databases atomic.Int64

// New returns a fresh database of the system's own product for a dialect.
func New(t testing.TB, d dialect.Dialect) *Database {
	t.Helper()
	product := map[dialect.Dialect]*Product{dialect.PostgreSQL: PostgreSQL, dialect.MySQL: MariaDB, dialect.SQLite: SQLite}[d]
	if product == nil {
		t.Fatalf("there is no test database for %s", d.Title())
	}
	return product.New(t)
}

// New returns a fresh database. SQLite's enforces foreign keys, as the others do.
func (p *Product) New(t testing.TB) *Database {
	t.Helper()
	d := p.Dialect
	if d == dialect.SQLite {
		path := filepath.ToSlash(filepath.Join(t.TempDir(), "test.db"))
		dsn := path + "?_pragma=foreign_keys(1)&_pragma=synchronous(off)&_pragma=busy_timeout(10000)"
		db := open(t, &Database{Product: p, Dialect: d, Name: path, URL: "sqlite://" + path, Driver: "sqlite", DSN: dsn})
		db.SetMaxOpenConns(1) // an attached schema belongs to one connection
		return db
	}
	p.once.Do(func() { p.server, p.err = p.start() })
	server, err := p.server, p.err
	if errors.Is(err, errNotInstalled) {
		ormtest.Missing(t, err.Error())
	} else if err != nil {
		t.Fatal(err)
	}
	name := fmt.Sprintf("test_%d", databases.Add(1))
	if _, err := server.admin.ExecContext(t.Context(), fmt.Sprintf(p.create, name)); err != nil {
		t.Fatal(err)
	}
	p.dropAtEnd(t, name)
	url, dsn := server.locate(server.port, name)
	return open(t, &Database{Product: p, Dialect: d, Name: name, URL: url, Driver: server.driver, DSN: dsn})
}

// Each runs test once for each of Dialects, as a subtest with a fresh database.
func Each(t *testing.T, test func(t *testing.T, db *Database)) {
	t.Helper()
	for _, d := range Dialects {
		t.Run(d.String(), func(t *testing.T) { test(t, New(t, d)) })
	}
}

// EachProduct is Each for all of Products.
func EachProduct(t *testing.T, test func(t *testing.T, db *Database)) {
	t.Helper()
	for _, p := range Products {
		t.Run(p.Name, func(t *testing.T) { test(t, p.New(t)) })
	}
}

func (p *Product) dropAtEnd(t testing.TB, name string) {
	t.Cleanup(func() {
		if _, err := p.server.admin.Exec(fmt.Sprintf(p.drop, name)); err != nil {
			t.Errorf("dropping %s: %v", name, err)
		}
	})
}

// Pipe gives a script to the product's own client, and fails if that does. With keepGoing, the client
// goes on after an error, as psql and sqlite3 do by default.
func (db *Database) Pipe(t testing.TB, script string, keepGoing bool) (output string, err error) {
	t.Helper()
	client, err := db.Product.find(db.Product.client)
	if err != nil {
		ormtest.Missing(t, err.Error())
	}
	command := exec.CommandContext(t.Context(), client, db.Product.clientArguments(db, keepGoing)...)
	command.Stdin = strings.NewReader(script)
	printed, err := command.CombinedOutput()
	return string(printed), err
}

func open(t testing.TB, db *Database) *Database {
	t.Helper()
	var err error
	if db.DB, err = sql.Open(db.Driver, db.DSN); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	if err := db.PingContext(t.Context()); err != nil {
		t.Fatal(err)
	}
	return db
}

// Run executes statements in order, and ends the test at the first that fails.
func (db *Database) Run(t testing.TB, statements ...string) {
	t.Helper()
	for _, statement := range statements {
		if _, err := db.Exec(statement); err != nil {
			t.Fatalf("%s rejects this: %v\n%s", db.Dialect.Title(), err, statement)
		}
	}
}

// CreateSchema makes an empty schema. MySQL's schemas are databases of the whole server, so tests
// that use one name there must not run in parallel. SQLite's is attached to this pool only.
func (db *Database) CreateSchema(t testing.TB, name string) {
	t.Helper()
	quoted := db.Dialect.Quote(name)
	switch db.Dialect {
	case dialect.SQLite:
		db.Run(t, "ATTACH DATABASE "+db.Dialect.Literal(filepath.Join(t.TempDir(), "schema.db"))+" AS "+quoted)
	case dialect.MySQL:
		db.Run(t, "CREATE SCHEMA "+quoted)
		db.Product.dropAtEnd(t, quoted)
	default:
		db.Run(t, "CREATE SCHEMA IF NOT EXISTS "+quoted)
	}
}
