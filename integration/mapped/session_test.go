package mapped_test

import (
	"database/sql"
	"encoding/json"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
)

// A printed is one entry of the JSON of ormls ddl or ormls sql.
type printed struct {
	Kind, SQL, Model, Field, InsertID string
	Parameters, Results               []string
}

// A session stores and loads the values of package models, with nothing but what the binary prints.
type session struct {
	t          *testing.T
	db         *dbtest.Database
	statements []printed
	loaded     map[string]any // the value of each old(Field)
}

// eachSession runs a test on each database, once the tables exist.
func eachSession(t *testing.T, test func(t *testing.T, s *session)) {
	t.Helper()
	dir := ormtest.Module(t, map[string]string{"models.go": ormtest.Read(t, "models/models.go")})
	dbtest.Each(t, func(t *testing.T, db *dbtest.Database) {
		ask := func(name string) (entries []printed) {
			var stderr strings.Builder
			command := exec.CommandContext(t.Context(), ormtest.Binary(t), name, "--format", "json", "--dialect", db.Dialect.String())
			command.Dir, command.Stderr = dir, &stderr
			output, err := command.Output()
			if err != nil || stderr.Len() > 0 {
				t.Fatalf("ormls %s: %v\n%s", name, err, &stderr)
			}
			if err := json.Unmarshal(output, &entries); err != nil {
				t.Fatal(err)
			}
			return entries
		}
		for _, statement := range ask("ddl") {
			db.Run(t, statement.SQL)
		}
		test(t, &session{t: t, db: db, statements: ask("sql"), loaded: map[string]any{}})
	})
}

func (s *session) find(model any, kind, field string) (found []printed) {
	s.t.Helper()
	name := reflect.TypeOf(model).Elem().Name()
	for _, statement := range s.statements {
		if strings.HasSuffix(statement.Model, "."+name) && statement.Kind == kind && statement.Field == field {
			found = append(found, statement)
		}
	}
	if len(found) == 0 {
		s.t.Fatalf("%s has no %s %s", name, kind, field)
	}
	return found
}

// A member is a field of a composite.
type member struct {
	composite reflect.Value // a *Mapped
	name      string
}

func (m member) get() reflect.Value { return m.composite.MethodByName("Get").Call(nil)[0] }

func (m member) Scan(src any) error {
	var number sql.NullInt64
	err := number.Scan(src)
	value := reflect.New(m.get().Type()).Elem()
	value.Set(m.get())
	value.FieldByName(m.name).SetInt(number.Int64)
	m.composite.MethodByName("Set").Call([]reflect.Value{value})
	return err
}

// target returns what a result is scanned into, or nil when it is no field of the model's own.
func target(model any, selector string) sql.Scanner {
	name, rest, dotted := strings.Cut(selector, ".")
	field := reflect.ValueOf(model).Elem().FieldByName(name)
	if !field.IsValid() || name == "_" {
		return nil
	}
	if !dotted {
		return field.Addr().Interface().(sql.Scanner)
	}
	if m := (member{field.Addr(), rest}); m.get().Kind() == reflect.Struct {
		return m
	}
	return nil
}

func (s *session) arguments(model any, statement printed) []any {
	values := make([]any, len(statement.Parameters))
	for i, selector := range statement.Parameters {
		switch field := target(model, selector).(type) {
		case nil:
			values[i] = s.loaded[selector]
		case member:
			values[i] = field.get().FieldByName(field.name).Interface()
		default:
			values[i] = field
		}
	}
	return values
}

// others has, as text, the results of a row that are no fields of the model's own. It leaves out NULLs.
type others = map[string]string

func scan(rows *sql.Rows, model any, results []string) (others, error) {
	targets := make([]any, len(results))
	for i, selector := range results {
		if targets[i] = target(model, selector); targets[i] == nil {
			targets[i] = new(sql.NullString)
		}
	}
	err := rows.Scan(targets...)
	rest := others{}
	for i, selector := range results {
		if text, ok := targets[i].(*sql.NullString); ok && text.Valid && selector != "_" {
			rest[selector] = text.String
		}
	}
	return rest, err
}

// write runs a model's statements of one kind, up to the first that changes no row. It reports whether all did.
func (s *session) write(kind string, model any) bool {
	s.t.Helper()
	for _, statement := range s.find(model, kind, "") {
		if s.execute(model, statement) != 1 {
			return false
		}
	}
	return true
}

func (s *session) execute(model any, statement printed) (changed int64) {
	s.t.Helper()
	if len(statement.Results) > 0 {
		eachRow(s.t, s.db, statement.SQL, s.arguments(model, statement), func(rows *sql.Rows) error {
			changed++
			_, err := scan(rows, model, statement.Results)
			return err
		})
		return changed
	}
	result, err := s.db.ExecContext(s.t.Context(), statement.SQL, s.arguments(model, statement)...)
	if err == nil && statement.InsertID != "" {
		id, _ := result.LastInsertId()
		err = target(model, statement.InsertID).Scan(id)
	}
	if err == nil {
		changed, err = result.RowsAffected()
	}
	if err != nil {
		s.t.Fatalf("%v\n%s", err, statement.SQL)
	}
	return changed
}

func (s *session) must(kind string, models ...any) {
	s.t.Helper()
	for _, model := range models {
		if !s.write(kind, model) {
			s.t.Fatalf("the %s of %+v changes no row", kind, model)
		}
	}
}

func fetch[T any](s *session, statement printed, arguments ...any) (models []T, rest []others) {
	s.t.Helper()
	eachRow(s.t, s.db, statement.SQL, arguments, func(rows *sql.Rows) error {
		var model T
		other, err := scan(rows, &model, statement.Results)
		models, rest = append(models, model), append(rest, other)
		return err
	})
	return models, rest
}

func selectAll[T any](s *session) ([]T, []others) {
	s.t.Helper()
	return fetch[T](s, s.find(new(T), "select", "")[0])
}

func related[T any](s *session, owner any, field string) ([]T, []others) {
	s.t.Helper()
	statement := s.find(owner, "relationship", field)[0]
	return fetch[T](s, statement, s.arguments(owner, statement)...)
}

// expect checks that a model's SELECT gives exactly some values, in any order, and returns its other results.
func expect[T any](s *session, want ...T) []others {
	s.t.Helper()
	got, rest := selectAll[T](s)
	ordered := make([]others, len(want))
	for i := range want {
		for j := range got {
			if reflect.DeepEqual(got[j], want[i]) {
				ordered[i] = rest[j]
			}
		}
		if ordered[i] == nil {
			s.t.Fatalf("got  %+v\nwant %+v", got, want)
		}
	}
	if len(got) != len(want) {
		s.t.Fatalf("got  %+v\nwant %+v", got, want)
	}
	return ordered
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}
