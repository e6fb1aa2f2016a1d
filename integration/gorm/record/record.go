// Package record runs GORM's migrations against an empty database that only takes notes.
package record

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"gorm.io/driver/mysql"
	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/driver/sqlserver"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

// A Migration is the set-up of one package of models.
type Migration struct {
	Config func() *gorm.Config
	Run    func(*gorm.DB) error
}

// An Outcome is what one migration did in one dialect.
type Outcome struct {
	Statements []string
	Failure    string // GORM's error or panic
}

// Print writes, as JSON, the Outcome of each migration by its name and then by ormls's name of the dialect.
func Print(migrations map[string]Migration) error {
	logger.Default = logger.Discard // GORM prints its parser's errors there
	dialectors := map[string]func(*sql.DB) gorm.Dialector{
		"postgresql": func(db *sql.DB) gorm.Dialector { return postgres.New(postgres.Config{Conn: db}) },
		"mysql":      func(db *sql.DB) gorm.Dialector { return mysql.New(mysql.Config{Conn: db}) },
		"sqlite":     func(db *sql.DB) gorm.Dialector { return &sqlite.Dialector{Conn: db} },
		"mssql":      func(db *sql.DB) gorm.Dialector { return sqlserver.New(sqlserver.Config{Conn: db}) },
	}
	outcomes := map[string]map[string]*Outcome{}
	for name, migration := range migrations {
		outcomes[name] = map[string]*Outcome{}
		for dialect, dialector := range dialectors {
			outcomes[name][dialect] = migration.record(dialector)
		}
	}
	return json.NewEncoder(os.Stdout).Encode(outcomes)
}

func (m Migration) record(dialector func(*sql.DB) gorm.Dialector) (outcome *Outcome) {
	outcome = &Outcome{}
	pool := sql.OpenDB(connection{outcome})
	defer pool.Close()
	defer func() {
		if cause := recover(); cause != nil {
			outcome.Failure = fmt.Sprint("panic: ", cause)
		}
	}()
	db, err := gorm.Open(dialector(pool), m.Config())
	if err == nil {
		err = m.Run(db)
	}
	if err != nil {
		outcome.Failure = err.Error()
	}
	return outcome
}

// A connection notes what it is told to execute, and answers that no table exists.
type connection struct{ outcome *Outcome }

func (c connection) Connect(context.Context) (driver.Conn, error) { return c, nil }
func (connection) Driver() driver.Driver                          { return nil }
func (connection) Close() error                                   { return nil }
func (connection) Prepare(string) (driver.Stmt, error)            { return nil, driver.ErrSkip }
func (connection) Begin() (driver.Tx, error)                      { return nil, driver.ErrSkip }

func (c connection) ExecContext(_ context.Context, query string, _ []driver.NamedValue) (driver.Result, error) {
	c.outcome.Statements = append(c.outcome.Statements, query)
	return driver.RowsAffected(0), nil
}

func (connection) QueryContext(_ context.Context, query string, _ []driver.NamedValue) (driver.Rows, error) {
	if strings.Contains(strings.ToLower(query), "version()") {
		return &oneValue{value: "8.4.0"}, nil // recent enough for MySQL's driver and for SQLite's
	}
	return &oneValue{value: "0"}, nil
}

type oneValue struct {
	value string
	read  bool
}

func (*oneValue) Columns() []string { return []string{"value"} }
func (*oneValue) Close() error      { return nil }

func (r *oneValue) Next(row []driver.Value) error {
	if r.read {
		return io.EOF
	}
	row[0], r.read = r.value, true
	return nil
}
