package mapped_test

import (
	"database/sql"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A workspace is a module with one package for each case.
type workspace struct {
	*engine.Snapshot
	cases map[string]map[string]string // the files of each
}

func load(t *testing.T, cases map[string]map[string]string, d dialect.Dialect) *workspace {
	t.Helper()
	files := map[string]string{}
	for name, sections := range cases {
		files[name+"/models.go"] = sections["models.go"]
	}
	return &workspace{ormtest.Snapshot(t, ormtest.Module(t, files), engine.Options{Dialect: d}), cases}
}

func (w *workspace) names() []string { return slices.Sorted(maps.Keys(w.cases)) }

func (w *workspace) groups(name string, d dialect.Dialect) []*engine.Group {
	return w.Select(engine.Filter{Dialect: d, File: func(path string) bool { return filepath.Base(filepath.Dir(path)) == name }})
}

func conformance(t *testing.T) *workspace {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(ormtest.Repository(), "testdata", "conformance", "mapped", "*.txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no conformance cases: %v", err)
	}
	cases := map[string]map[string]string{}
	for _, path := range append(paths, filepath.Join(ormtest.Repository(), "internal", "orms", "mapped", "ddl", "testdata", "ddl.txtar")) {
		if files, _ := ormtest.Archive(t, path); !strings.Contains(files["models.go"], "// want") {
			cases[strings.TrimSuffix(filepath.Base(path), ".txtar")] = files
		}
	}
	return load(t, cases, dialect.Unknown)
}

func TestSelectsReturnTheRowsOfSQLAlchemys(t *testing.T) {
	w, compared := conformance(t), 0
	expectation := regexp.MustCompile(`(?m)^-- (\w+)\n(.*)`)
	for _, name := range w.names() {
		files := w.cases[name]
		if files["select.sql"] == "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			db := dbtest.New(t, dialect.SQLite)
			db.Run(t, files["rows.sql"])
			selects := map[string]string{}
			for _, group := range w.groups(name, dialect.SQLite) {
				for _, model := range group.Models {
					selects[model.Name()] = query.Statements(model, dialect.SQLite)[0].SQL
				}
			}
			for _, match := range expectation.FindAllStringSubmatch(files["select.sql"], -1) {
				compared++
				if got, want := valueSets(t, db, selects[match[1]]), valueSets(t, db, match[2]); !slices.Equal(got, want) {
					t.Errorf("%s:\n%s\ngives %q, but\n%s\ngives %q", match[1], selects[match[1]], got, match[2], want)
				}
			}
		})
	}
	if compared == 0 {
		t.Error("no SELECT was compared")
	}
}

// valueSets returns a query's rows in a form in which neither their order nor that of the columns counts.
func valueSets(t *testing.T, db *dbtest.Database, text string) []string {
	t.Helper()
	var sets []string
	for _, row := range queryRows(t, db, text) {
		values := make([]string, len(row))
		for i, value := range row {
			values[i] = fmt.Sprintf("%#v", value)
		}
		slices.Sort(values)
		sets = append(sets, strings.Join(values, " "))
	}
	slices.Sort(sets)
	return sets
}

func queryRows(t *testing.T, db *dbtest.Database, text string, arguments ...any) (table [][]any) {
	t.Helper()
	eachRow(t, db, text, arguments, func(rows *sql.Rows) error {
		columns, err := rows.Columns()
		if err != nil {
			return err
		}
		row, pointers := make([]any, len(columns)), make([]any, len(columns))
		for i := range row {
			pointers[i] = &row[i]
		}
		table = append(table, row)
		return rows.Scan(pointers...)
	})
	return table
}

func eachRow(t *testing.T, db *dbtest.Database, text string, arguments []any, visit func(*sql.Rows) error) {
	t.Helper()
	rows, err := db.QueryContext(t.Context(), text, arguments...)
	if err == nil {
		defer rows.Close()
		for err == nil && rows.Next() {
			err = visit(rows)
		}
	}
	if err == nil {
		err = rows.Err()
	}
	if err != nil {
		t.Fatalf("%s: %v\n%s\nwith %v", db.Dialect.Title(), err, text, arguments)
	}
}

func TestDatabasesTakeTheCleanCases(t *testing.T) {
	w := conformance(t)
	for _, d := range dbtest.Dialects {
		t.Run(d.String(), func(t *testing.T) {
			t.Parallel()
			for _, name := range w.names() {
				// A case has no section for a dialect that cannot express it.
				if w.cases[name][d.String()+".sql"] == "" {
					continue
				}
				t.Run(name, func(t *testing.T) {
					groups := w.groups(name, d)
					if len(groups) == 0 {
						t.Fatal("the case has no tables")
					}
					for _, group := range groups {
						db := dbtest.New(t, d)
						create(t, db, group)
						explainQueries(t, db, group)
					}
				})
			}
		})
	}
}

// create runs a group's DDL, after making the schemas that it takes for granted.
func create(t *testing.T, db *dbtest.Database, group *engine.Group) {
	t.Helper()
	made := map[string]bool{"": true}
	for _, table := range group.Tables {
		if !made[table.Schema] {
			made[table.Schema] = true
			db.CreateSchema(t, table.Schema)
		}
	}
	for _, statement := range group.DDL() {
		db.Run(t, statement.SQL)
	}
}

// explainQueries has the database compile each statement of a group's models.
func explainQueries(t *testing.T, db *dbtest.Database, group *engine.Group) {
	t.Helper()
	for _, table := range group.Tables {
		for _, column := range table.Columns {
			// PostgreSQL's own system columns are the only ones that exist already.
			if column.System && db.Dialect != dialect.PostgreSQL {
				db.Run(t, "ALTER TABLE "+db.Dialect.Qualify(table.Schema, table.Name)+" ADD "+db.Dialect.Quote(column.Name)+" INTEGER")
			}
		}
	}
	for _, model := range group.Models {
		for _, s := range query.Statements(model, db.Dialect) {
			queryRows(t, db, "EXPLAIN "+s.SQL, make([]any, len(s.Parameters))...)
		}
	}
}
