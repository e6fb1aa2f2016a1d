package bun

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/mysqldialect"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/dialect/sqlitedialect"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A harm is a finding, with the rows whose round trip it says will go wrong.
type harm struct {
	dialect dialect.Dialect
	code    string // empty for a sound model
	step    string // at which it goes wrong
	rows    []any
}

func harms() []harm {
	const pg, mysql, sqlite = dialect.PostgreSQL, dialect.MySQL, dialect.SQLite
	one := func(d dialect.Dialect, code, step string, rows ...any) harm { return harm{d, code, step, rows} }
	return []harm{
		one(pg, "nullability-mismatch", "insert", &NullZeroFlag{}),
		one(sqlite, "nullability-mismatch", "insert", &NullZeroCount{}),
		one(pg, "nullability-mismatch", "insert", &Rootless{ID: 1}),
		one(pg, "unmapped-type", "insert", &Channel{}),
		one(pg, "unmapped-type", "select", &Digest{}),
		one(pg, "unmapped-type", "compare", &Opaque{Day: Day(time.Unix(1e9, 0))}),
		one(pg, "type-mismatch", "insert", &ScalarArray{}),
		one(pg, "type-mismatch", "insert", &ScalarArrayType{}),
		one(pg, "type-mismatch", "insert", &JSONArray{Tags: []string{"a"}}),
		one(pg, "type-mismatch", "insert", &SpelledArray{Tags: []string{"a"}}),
		one(pg, "type-mismatch", "insert", &IntegerHstore{Counts: map[string]int{"a": 1}}),
		one(pg, "type-mismatch", "insert", &LowerHstore{Labels: map[string]string{"a": "b"}}),
		one(pg, "type-mismatch", "insert", &SmallNull{Count: sql.NullInt32{Int32: 1, Valid: true}}),
		one(pg, "type-mismatch", "insert", &Address{IP: netip.MustParseAddr("192.0.2.1")}),
		one(pg, "type-mismatch", "insert", &StructArray{Stops: []struct{ Town string }{{"a"}}}),
		one(pg, "type-mismatch", "insert", &NestedArray{Grid: [][]int{{1}}}),
		one(pg, "type-mismatch", "insert", &PackedJSON{Counts: map[string]int{"a": 1}}),
		one(pg, "dialect-unsupported", "create", &Untyped{}),
		one(mysql, "dialect-unsupported", "create", &UntypedKey{}),
		one(pg, "dialect-unsupported", "create", &DefaultedSerial{}),
		one(mysql, "dialect-unsupported", "create", &DefaultedSerial{}),
		one(mysql, "dialect-unsupported", "create", &LooseCounter{}),
		one(pg, "malformed-tag", "create", &CutDefault{}),
		one(pg, "missing-column", "create", &StrayUnique{}),
		one(pg, "auto-increment", "insert", &LowerSerial{}),
		one(sqlite, "auto-increment", "insert", &LowerSerial{}),
		one(sqlite, "auto-increment", "insert", &LooseCounter{}),
		one(pg, "auto-increment", "insert", &TextSerial{}),
		one(pg, "auto-increment", "insert", &BareIdentity{}, &BareIdentity{}),
		one(pg, "soft-delete", "select", &HiddenRows{}),
		one(pg, "soft-delete", "select", &DeletedFlag{}),
		one(pg, "soft-delete", "delete", &DeletedStamp{}),
		one(pg, "soft-delete", "insert", &DeletedNotNull{}),
		one(pg, "soft-delete", "select", &BornDeleted{}),
		one(pg, "column-conflict", "create", &Shadowed{Title: "a"}),
		one(sqlite, "column-conflict", "compare", &Shadowed{Title: "a"}),
		one(pg, "default-value", "compare", &AlwaysArmed{}),
		one(pg, "foreign-key-type", "select", &NarrowKey{ID: 1, ParentID: 1}),
		one(pg, "relationship-join", "select", &Topic{}),
		one(pg, "", "", &Sound{Title: "a", Tags: []string{"b"}}),
		one(mysql, "", "", &Sound{Title: "a", Tags: []string{"b"}}),
		one(sqlite, "", "", &Sound{Title: "a", Tags: []string{"b"}}),
	}
}

// roundTrip creates a table, and writes, reads and deletes rows. It returns the step that went wrong.
func roundTrip(ctx context.Context, db *bun.DB, rows []any) (step string, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	step = "create"
	if _, err := db.NewCreateTable().Model(rows[0]).WithForeignKeys().Exec(ctx); err != nil {
		return step, err
	}
	goType := reflect.TypeOf(rows[0]).Elem()
	// An INSERT writes the defaults back into its row.
	given := reflect.New(goType).Elem()
	given.Set(reflect.ValueOf(rows[0]).Elem())
	step = "insert"
	for _, row := range rows {
		if _, err := db.NewInsert().Model(row).Exec(ctx); err != nil {
			return step, err
		}
	}
	step = "select"
	loaded := reflect.New(goType).Interface()
	query := db.NewSelect().Model(loaded)
	for name := range db.Table(goType).Relations {
		query.Relation(name)
	}
	if err := query.Scan(ctx); err != nil {
		return step, err
	}
	for _, field := range db.Table(goType).Fields {
		if !field.AutoIncrement && !reflect.DeepEqual(field.Value(reflect.ValueOf(loaded).Elem()).Interface(), field.Value(given).Interface()) {
			return "compare", errors.New(field.GoName + " has changed")
		}
	}
	step = "delete"
	if _, err := db.NewDelete().Model(loaded).WherePK().Exec(ctx); err != nil {
		return step, err
	}
	return "", nil
}

func open(t *testing.T, d dialect.Dialect) *bun.DB {
	database := dbtest.New(t, d)
	switch d {
	case dialect.PostgreSQL:
		database.Run(t, "CREATE EXTENSION hstore")
		return bun.NewDB(database.DB, pgdialect.New())
	case dialect.MySQL:
		return bun.NewDB(database.DB, mysqldialect.New())
	}
	return bun.NewDB(database.DB, sqlitedialect.New())
}

func TestFindingsForetellRealHarm(t *testing.T) {
	dir := ormtest.Module(t, map[string]string{"models.go": ormtest.Read(t, "mistakes_test.go"), ".ormls.yaml": "bun:\n  foreign_keys: true\n"})
	for _, d := range dbtest.Dialects {
		t.Run(d.String(), func(t *testing.T) {
			db, snapshot := open(t, d), ormtest.Snapshot(t, dir, engine.Options{Dialect: d})
			for _, h := range slices.DeleteFunc(harms(), func(h harm) bool { return h.dialect != d }) {
				name := reflect.TypeOf(h.rows[0]).Elem().Name()
				var codes []string
				for _, f := range snapshot.Findings {
					if f.Severity >= finding.Warning && strings.Contains(f.Span.Chunk.Text, "type "+name+" ") {
						codes = append(codes, string(f.Code))
					}
				}
				if strings.Join(codes, " ") != h.code {
					t.Errorf("%s: got the findings %q, want %q", name, codes, h.code)
				}
				if step, err := roundTrip(t.Context(), db, h.rows); step != h.step {
					t.Errorf("%s: went wrong at %q (%v), want %q", name, step, err, h.step)
				}
			}
		})
	}
}
