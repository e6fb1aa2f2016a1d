package orm

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// Metadata is the tables of a registry. Generated code declares one for each: BaseMetadata for Base.
type Metadata struct{ ddl *mapping.Metadata }

func (db *DB) statements(metadata *Metadata) ([]mapping.Statement, error) {
	if metadata == nil || metadata.ddl == nil {
		return nil, errors.New("orm: the metadata is empty; pass one that ormls generate declared, such as BaseMetadata")
	}
	return [...][]mapping.Statement{metadata.ddl.PostgreSQL, metadata.ddl.MySQL, metadata.ddl.SQLite}[db.dialect-1], nil
}

// CreateAll runs the statements that "ormls ddl" prints for a registry. A table that exists is left as it is.
// Except on MySQL, whose DDL commits itself, a failure creates nothing.
func (db *DB) CreateAll(ctx context.Context, metadata *Metadata) error {
	statements, err := db.statements(metadata)
	if err != nil {
		return err
	}
	failed, err := db.runDDL(ctx, statements)
	if err == nil || failed < 0 {
		return err
	}
	// Only now is it worth asking what exists.
	type object struct{ table, enum string }
	done, existing := 0, map[object]bool{}
	if db.dialect == MySQL {
		done = failed
	}
	for i, s := range statements {
		if _, asked := existing[object{s.Table, s.Type}]; !asked {
			existing[object{s.Table, s.Type}] = i >= done && db.exists(ctx, s)
		}
	}
	exists := func(s mapping.Statement) bool { return existing[object{s.Table, s.Type}] }
	if exists(statements[failed]) {
		_, err = db.runDDL(ctx, slices.DeleteFunc(slices.Clone(statements[done:]), exists))
	}
	return err
}

func (db *DB) exists(ctx context.Context, s mapping.Statement) bool {
	st := db.statement()
	if s.Type != "" {
		st.write("SELECT CAST(NULL AS ").tableName(s.Type).write(")")
	} else {
		st.write("SELECT 1 FROM ").tableName(s.Table).write(" WHERE 1 = 0")
	}
	_, err := db.exec(ctx, db.pool, st.String())
	return err == nil
}

// runDDL runs statements in one transaction. It returns the index of the one that failed, or -1.
func (db *DB) runDDL(ctx context.Context, statements []mapping.Statement) (failed int, err error) {
	s := db.Session()
	defer s.Close()
	if err := s.begin(ctx); err != nil {
		return -1, err
	}
	for i, statement := range statements {
		if _, err := db.exec(ctx, s.tx, statement.SQL); err != nil {
			return i, fmt.Errorf("orm: %s: %w", unescape(statement.Table+statement.Type), withCause(ctx, err))
		}
	}
	return -1, s.Commit(ctx)
}

// DropAll drops those of a registry's tables and enum types that exist, with their rows.
func (db *DB) DropAll(ctx context.Context, metadata *Metadata) error {
	created, err := db.statements(metadata)
	if err != nil {
		return err
	}
	var tables, types []string
	for _, s := range created {
		if s.Type != "" {
			types = append(types, s.Type)
		} else {
			tables = union(tables, []string{s.Table})
		}
	}
	slices.Reverse(tables)
	drop := func(kind string, names ...string) mapping.Statement {
		st := db.statement().write("DROP " + kind + " IF EXISTS ")
		for i, name := range names {
			st.comma(i).tableName(name)
		}
		return mapping.Statement{Table: names[0], SQL: st.String()}
	}
	var statements []mapping.Statement
	switch {
	case len(tables) == 0:
		return nil
	case db.dialect == MySQL:
		return db.dropUnchecked(ctx, drop("TABLE", tables...).SQL)
	case db.dialect == PostgreSQL:
		statements = append(statements, drop("TABLE", tables...)) // together, since they may refer to each other
		if len(types) > 0 {
			statements = append(statements, drop("TYPE", types...))
		}
	default:
		statements = append(statements, mapping.Statement{SQL: "PRAGMA defer_foreign_keys = ON"})
		for _, name := range tables {
			statements = append(statements, drop("TABLE", name))
		}
	}
	_, err = db.runDDL(ctx, statements)
	return err
}

// dropUnchecked drops tables that may refer to each other, which MariaDB allows only with its checks off.
func (db *DB) dropUnchecked(ctx context.Context, drop string) error {
	conn, err := db.pool.Conn(ctx)
	if err != nil {
		return fmt.Errorf("orm: %w", err)
	}
	defer discard(conn) // the setting must not reach another user of the pool
	for _, text := range []string{"SET FOREIGN_KEY_CHECKS = 0", drop} {
		if _, err := db.exec(ctx, conn, text); err != nil {
			return fmt.Errorf("orm: %w", withCause(ctx, err))
		}
	}
	return nil
}

// discard closes a connection instead of returning it to its pool.
func discard(conn *sql.Conn) {
	_ = conn.Raw(func(any) error { return driver.ErrBadConn })
}
