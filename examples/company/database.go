package main

import (
	"context"
	"database/sql"
	_ "embed"
	"encoding/json"
	"errors"
	"reflect"
	"strings"

	_ "modernc.org/sqlite" // the driver "sqlite"
)

//go:generate ormls ddl --dialect sqlite --output schema.sql .
//go:generate sh -c "ormls sql --dialect sqlite --format json . > statements.json"

var (
	//go:embed schema.sql
	schema string
	//go:embed statements.json
	statements []byte
)

var errStale = errors.New("the row has changed since it was loaded")

// A statement is one entry of ormls sql --format json.
type statement struct {
	Kind, SQL, Model, Field, InsertID string
	Parameters, Results               []string
}

type database struct {
	*sql.DB
	statements []statement
}

// open creates the tables in memory.
func open(ctx context.Context) (*database, error) {
	db := &database{}
	err := json.Unmarshal(statements, &db.statements)
	if err != nil {
		return nil, err
	}
	if db.DB, err = sql.Open("sqlite", ":memory:?_pragma=foreign_keys(1)"); err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1) // each connection would have a database of its own
	if _, err := db.ExecContext(ctx, schema); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

// find returns a model's statements of one kind, in the order in which they run.
func (db *database) find(model any, kind, field string) (found []statement) {
	name := reflect.TypeOf(model).Elem().Name()
	for _, s := range db.statements {
		if strings.HasSuffix(s.Model, "."+name) && s.Kind == kind && s.Field == field {
			found = append(found, s)
		}
	}
	return found
}

// fields returns pointers to the fields that a statement names. Each is a Scanner and a Valuer.
func fields(model any, names ...string) []any {
	pointers := make([]any, len(names))
	for i, name := range names {
		pointers[i] = new(any)
		if name != "_" {
			pointers[i] = reflect.ValueOf(model).Elem().FieldByName(name).Addr().Interface()
		}
	}
	return pointers
}

// write inserts, updates or deletes a model in each of its tables, or in none.
func (db *database) write(ctx context.Context, kind string, model any) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	for _, s := range db.find(model, kind, "") {
		if err := execute(ctx, tx, s, model); err != nil {
			return errors.Join(err, tx.Rollback())
		}
	}
	return tx.Commit()
}

func execute(ctx context.Context, tx *sql.Tx, s statement, model any) error {
	result, err := tx.ExecContext(ctx, s.SQL, fields(model, s.Parameters...)...)
	if err != nil {
		return err
	}
	if changed, err := result.RowsAffected(); err != nil {
		return err
	} else if changed == 0 {
		return errStale
	}
	if s.InsertID == "" {
		return nil
	}
	id, err := result.LastInsertId()
	if err != nil {
		return err
	}
	return fields(model, s.InsertID)[0].(sql.Scanner).Scan(id)
}

// all runs a model's SELECT.
func all[T any](ctx context.Context, db *database) ([]*T, error) {
	return load[T](ctx, db, db.find(new(T), "select", "")[0])
}

// related runs the query of one of owner's relationships.
func related[T any](ctx context.Context, db *database, owner any, field string) ([]*T, error) {
	s := db.find(owner, "relationship", field)[0]
	return load[T](ctx, db, s, fields(owner, s.Parameters...)...)
}

func load[T any](ctx context.Context, db *database, s statement, arguments ...any) ([]*T, error) {
	rows, err := db.QueryContext(ctx, s.SQL, arguments...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var models []*T
	for rows.Next() {
		model := new(T)
		if err := rows.Scan(fields(model, s.Results...)...); err != nil {
			return nil, err
		}
		models = append(models, model)
	}
	return models, rows.Err()
}
