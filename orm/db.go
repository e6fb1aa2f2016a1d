package orm

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"
)

// A Dialect is the SQL of one database.
type Dialect uint8

// The databases that a [DB] runs on.
const (
	PostgreSQL Dialect = iota + 1
	MySQL              // and MariaDB
	SQLite
)

func (d Dialect) String() string {
	if d < PostgreSQL || d > SQLite {
		return fmt.Sprintf("Dialect(%d)", uint8(d))
	}
	return [...]string{"PostgreSQL", "MySQL", "SQLite"}[d-1]
}

// A DB opens sessions on a database. It is safe for concurrent use.
type DB struct {
	pool      *sql.DB
	dialect   Dialect
	observers []func(context.Context, Statement)
	listeners []listener
	heard     Event        // by some listener
	keyStep   atomic.Int64 // MySQL's auto_increment_increment, once it is known
}

// An Option configures a [DB].
type Option func(*DB)

// NewDB returns a DB on a pool, which stays the caller's to close. It sends nothing. It fails when the
// generated code of some package no longer matches its models.
func NewDB(pool *sql.DB, dialect Dialect, options ...Option) (*DB, error) {
	if pool == nil {
		return nil, errors.New("orm: NewDB needs a *sql.DB, and got nil")
	}
	if dialect < PostgreSQL || dialect > SQLite {
		return nil, fmt.Errorf("orm: unknown dialect %d; use orm.PostgreSQL, orm.MySQL or orm.SQLite", uint8(dialect))
	}
	if err := currentCatalog().err; err != nil {
		return nil, err
	}
	db := &DB{pool: pool, dialect: dialect}
	for _, option := range options {
		option(db)
	}
	return db, nil
}

// A Statement is one that has run.
type Statement struct {
	SQL       string
	Arguments []any
	Duration  time.Duration // until its last row was read
	Err       error
}

// LogValue implements [slog.LogValuer]. It leaves out the arguments, which may be secrets.
func (s Statement) LogValue() slog.Value {
	attributes := []slog.Attr{slog.String("sql", s.SQL), slog.Duration("duration", s.Duration)}
	if s.Err != nil {
		attributes = append(attributes, slog.Any("error", s.Err))
	}
	return slog.GroupValue(attributes...)
}

// OnStatement has a function called after each statement, on the goroutine that ran it. The start and the
// end of a transaction are not statements.
//
//	orm.OnStatement(func(ctx context.Context, s orm.Statement) { slog.DebugContext(ctx, "orm", "statement", s) })
func OnStatement(report func(context.Context, Statement)) Option {
	return func(db *DB) { db.observers = append(db.observers, report) }
}

// Session returns a new session, which the caller must close. It takes a connection at its first statement.
func (db *DB) Session() *Session { return &Session{db: db} }

// SessionIn returns a session that works inside the caller's transaction, and never ends it. The session's
// first write sets a savepoint; its Commit releases that, and its Rollback or a failure goes back to it.
func (db *DB) SessionIn(tx *sql.Tx) *Session {
	s := &Session{db: db, transaction: transaction{tx: tx, joined: true}}
	if tx == nil {
		s.problem = errors.New("orm: SessionIn needs a *sql.Tx, and got nil")
		s.joined = false
	}
	return s
}

// Transact runs work in a new session and commits it. It rolls back if work returns an error or panics.
func (db *DB) Transact(ctx context.Context, work func(*Session) error) error {
	s := db.Session()
	defer s.Close() // after a failure, that failure is the error that matters
	if err := work(s); err != nil {
		return err
	}
	return s.Commit(ctx)
}

// An executor is a pool, a connection or a transaction.
type executor interface {
	ExecContext(ctx context.Context, query string, arguments ...any) (sql.Result, error)
}

func (db *DB) exec(ctx context.Context, on executor, text string, arguments ...any) (sql.Result, error) {
	start := db.now()
	result, err := on.ExecContext(ctx, text, arguments...)
	db.report(ctx, Statement{SQL: text, Arguments: arguments, Err: err}, start)
	return result, err
}

func (db *DB) now() (start time.Time) {
	if db.observers != nil {
		start = time.Now()
	}
	return start
}

func (db *DB) report(ctx context.Context, s Statement, start time.Time) {
	if db.observers != nil {
		s.Duration = time.Since(start)
	}
	for _, observer := range db.observers {
		observer(ctx, s)
	}
}
