// Package harness runs tests of package orm on each database and driver that it supports.
package harness

import (
	"context"
	"database/sql"
	"strings"
	"sync"
	"testing"

	_ "github.com/mattn/go-sqlite3" // the driver "sqlite3"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/orm"
)

// A Target is a database with a driver.
type Target struct {
	Name    string // of its subtests
	Product *dbtest.Product
	cgo     bool // mattn's driver takes the place of the product's
}

// The targets.
var (
	SQLite       = Target{Name: "sqlite", Product: dbtest.SQLite}
	SQLiteCgo    = Target{Name: "mattn", Product: dbtest.SQLite, cgo: true}
	PostgreSQL   = Target{Name: "postgresql", Product: dbtest.PostgreSQL}
	PostgreSQL18 = Target{Name: "postgresql-18", Product: dbtest.PostgreSQL18}
	MariaDB      = Target{Name: "mariadb", Product: dbtest.MariaDB}
	MySQL        = Target{Name: "mysql-8.4", Product: dbtest.MySQL}

	Targets = []Target{SQLite, SQLiteCgo, PostgreSQL, PostgreSQL18, MariaDB, MySQL}
)

// A DB is a fresh database, which records the statements that its sessions send.
type DB struct {
	*orm.DB
	Pool    *dbtest.Database
	Dialect orm.Dialect
	Target  Target

	mutex sync.Mutex
	sent  []string
}

// Each runs test on each of Targets, as a subtest with a fresh database that has the tables of a registry.
// A nil registry leaves the database empty.
func Each(t *testing.T, registry *orm.Metadata, test func(t *testing.T, db *DB)) {
	t.Helper()
	for _, target := range Targets {
		t.Run(target.Name, func(t *testing.T) { test(t, target.New(t, registry)) })
	}
}

// New returns a fresh database that has the tables of a registry, or none if that is nil.
func (target Target) New(t testing.TB, registry *orm.Metadata, options ...orm.Option) *DB {
	t.Helper()
	db := &DB{Pool: target.Product.New(t), Target: target}
	db.Dialect = map[dialect.Dialect]orm.Dialect{dialect.PostgreSQL: orm.PostgreSQL, dialect.MySQL: orm.MySQL, dialect.SQLite: orm.SQLite}[db.Pool.Dialect]
	if target.cgo {
		useCgo(t, db.Pool)
	}
	var err error
	if db.DB, err = orm.NewDB(db.Pool.DB, db.Dialect, append(options, orm.OnStatement(db.record))...); err != nil {
		t.Fatal(err)
	}
	if registry != nil {
		if err := db.CreateAll(t.Context(), registry); err != nil {
			t.Fatal(err)
		}
	}
	db.Sent()
	return db
}

// useCgo opens a SQLite database again, with mattn's driver.
func useCgo(t testing.TB, pool *dbtest.Database) {
	t.Helper()
	pool.Close()
	pool.Driver, pool.DSN = "sqlite3", pool.Name+"?_foreign_keys=1&_synchronous=off&_busy_timeout=10000"
	var err error
	if pool.DB, err = sql.Open(pool.Driver, pool.DSN); err != nil {
		t.Fatal(err)
	}
	pool.SetMaxOpenConns(1)
	if err := pool.PingContext(t.Context()); err != nil && strings.Contains(err.Error(), "CGO_ENABLED") {
		ormtest.Missing(t, err.Error())
	} else if err != nil {
		t.Fatal(err)
	}
}

func (db *DB) record(_ context.Context, s orm.Statement) {
	db.mutex.Lock()
	defer db.mutex.Unlock()
	db.sent = append(db.sent, s.SQL)
}

// Sent returns the statements that were sent since its last call.
func (db *DB) Sent() []string {
	db.mutex.Lock()
	defer db.mutex.Unlock()
	sent := db.sent
	db.sent = nil
	return sent
}

// WantSent fails the test unless exactly n statements were sent since the last call of it or of Sent.
func (db *DB) WantSent(t testing.TB, n int) {
	t.Helper()
	if sent := db.Sent(); len(sent) != n {
		t.Errorf("%d statements were sent, want %d:\n%.4000s", len(sent), n, strings.Join(sent, "\n"))
	}
}

// Do runs work in a transaction that must commit.
func (db *DB) Do(t testing.TB, work func(s *orm.Session)) {
	t.Helper()
	if err := db.Transact(t.Context(), func(s *orm.Session) error { work(s); return nil }); err != nil {
		t.Fatal(err)
	}
}

// A Result is what a call returned.
type Result[V any] struct {
	value V
	err   error
}

// Must takes the results of a call that has to succeed: Must(query.All(ctx)).In(t).
func Must[V any](value V, err error) Result[V] { return Result[V]{value, err} }

// In returns the value, or ends the test with the error.
func (r Result[V]) In(t testing.TB) V {
	t.Helper()
	if r.err != nil {
		t.Fatal(r.err)
	}
	return r.value
}

// WantError fails the test unless there is an error whose text has each of the parts.
func WantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("there is no error, want one with %q", parts)
		return
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error %q lacks %q", err, part)
		}
	}
}
