// This program calls every function of the suites in cases.go on two rows a table, with made-up arguments.
package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"reflect"
	"strings"
	"time"
	"unsafe"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

type suite struct {
	name      string
	bun       bool
	models    []any // or a function that migrates
	functions map[string]any
}

type outcome struct {
	Failure string
	Effect  string
}

const text = "it's"

var (
	ctx   = context.Background()
	pool  *sql.DB
	given []any // for the parameters that they fit
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	pool = must(sql.Open("pgx", os.Args[1]+"&default_query_exec_mode=describe_exec")) // the suites share the text of statements
	pool.SetMaxOpenConns(1)                                                           // which keeps its search path
	outcomes := map[string]map[string]outcome{}
	for _, s := range suites {
		must(pool.Exec(fmt.Sprintf("CREATE SCHEMA %s; SET search_path = %[1]s", s.name)))
		create(s)
		reset, dump := scripts()
		outcomes[s.name] = map[string]outcome{}
		for name, function := range s.functions {
			// A row to create must have no key, and one to update must have one.
			for _, key := range []int64{1, 0} {
				watchdog := time.AfterFunc(time.Minute, func() { panic(s.name + "." + name + " hangs") })
				must(pool.Exec(reset))
				o := call(reflect.ValueOf(function), key)
				var rows string
				if err := pool.QueryRow(dump).Scan(&rows); err != nil {
					panic(err)
				}
				watchdog.Stop()
				o.Effect += rows
				if outcomes[s.name][name] = o; !strings.Contains(o.Failure, "23505") {
					break
				}
			}
		}
	}
	if err := os.WriteFile(os.Args[2], must(json.Marshal(outcomes)), 0o644); err != nil {
		panic(err)
	}
}

func create(s suite) {
	dialector := postgres.New(postgres.Config{Conn: pool})
	// A panic would leave GORM's own transaction open, and the only connection with it.
	config := &gorm.Config{Logger: logger.Discard, DisableForeignKeyConstraintWhenMigrating: true, SkipDefaultTransaction: true}
	gormDB := must(gorm.Open(dialector, config))
	bunDB := bun.NewDB(pool, pgdialect.New())
	query := url.Values{"name": {text}}
	given = []any{ctx, dialector, gormDB, bunDB, &http.Request{URL: &url.URL{RawQuery: query.Encode()}, Form: query}}
	for _, model := range s.models {
		if migrate, ok := model.(func(*gorm.DB) error); ok {
			must(0, migrate(gormDB))
		} else if s.bun {
			must(bunDB.NewCreateTable().Model(model).Exec(ctx))
		} else {
			must(0, gormDB.AutoMigrate(model))
		}
	}
}

// scripts returns the SQL that gives every table its two rows, and the query that prints them all.
func scripts() (reset, dump string) {
	rows := must(pool.Query(`SELECT table_name, string_agg(quote_ident(column_name), ','), string_agg(CASE
			WHEN column_name = 'deleted_at' THEN 'NULL::timestamptz'
			WHEN data_type = 'text' THEN $$(ARRAY['it''s', 'other'])[n]$$
			WHEN data_type = 'character varying' THEN $$(ARRAY['it''s', 'other'])[n]$$
			WHEN data_type = 'boolean' THEN 'true'
			WHEN data_type = 'jsonb' THEN $$'{}'::jsonb$$
			WHEN data_type LIKE 'timestamp%' THEN $$'2001-01-01'::timestamptz$$
			ELSE 'n' END, ','), bool_or(column_name = 'id')
		FROM information_schema.columns WHERE table_schema = current_schema() AND is_generated = 'NEVER' GROUP BY 1 ORDER BY 1`))
	dump = "SELECT concat('rows'"
	for rows.Next() {
		var table, columns, values string
		var numbered bool
		if err := rows.Scan(&table, &columns, &values, &numbered); err != nil {
			panic(err)
		}
		reset += fmt.Sprintf("DELETE FROM %s; INSERT INTO %[1]s (%s) SELECT %s FROM generate_series(1, 2) n;", table, columns, values)
		if numbered {
			reset += fmt.Sprintf("SELECT setval('%s_id_seq', 2);", table)
		}
		dump += fmt.Sprintf(", (SELECT array_agg(t::text ORDER BY t::text) FROM %s t)", table)
	}
	return reset, dump + ")"
}

func call(function reflect.Value, key int64) (o outcome) {
	defer func() {
		if problem := recover(); problem != nil {
			o = outcome{Failure: fmt.Sprint("panic: ", problem)}
		}
	}()
	var args []reflect.Value
	for parameter := range function.Type().Ins() {
		args = append(args, madeUp(parameter, key))
	}
	for _, value := range append(function.Call(args), args...) {
		if err, failed := value.Interface().(error); failed {
			o.Failure = err.Error()
		} else if kind := reflect.Indirect(value).Kind(); kind == reflect.Slice || value.Kind() == reflect.Struct {
			o.Effect += string(must(json.Marshal(value.Interface())))
		}
	}
	return o
}

func madeUp(t reflect.Type, key int64) reflect.Value {
	value := reflect.New(t).Elem()
	for _, g := range given {
		if reflect.TypeOf(g).AssignableTo(t) {
			value.Set(reflect.ValueOf(g))
			return value
		}
	}
	switch {
	case t.Kind() == reflect.String:
		value.SetString(text)
	case value.CanInt() || value.CanUint():
		value.Set(reflect.ValueOf(1).Convert(t))
	case t.Kind() == reflect.Slice:
		value.Set(reflect.Append(value, madeUp(t.Elem(), key)))
	case t.Kind() == reflect.Pointer:
		value.Set(reflect.New(t.Elem()))
		if row := value.Elem(); row.Kind() == reflect.Struct {
			fill(row, key)
		}
	}
	return value
}

// fill gives a row its key, and a repository its handle.
func fill(row reflect.Value, key int64) {
	if id := row.FieldByName("ID"); id.IsValid() {
		id.Set(reflect.ValueOf(key).Convert(id.Type()))
	}
	if db := row.FieldByName("db"); db.IsValid() {
		reflect.NewAt(db.Type(), unsafe.Pointer(db.UnsafeAddr())).Elem().Set(madeUp(db.Type(), key))
	}
}
