package database

import (
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

const preamble = `package models

import (
	"time"

	"github.com/ormls/ormls/orm"
)

var _ time.Time

type Base struct {
	orm.Base
	_ orm.TypeMap[string] ` + "`orm:\"type:String(50)\"`\n}\n"

// version returns one side of code whose lines may start with - or +, as in a patch.
func version(code string, mark byte) string {
	out := preamble
	for line := range strings.Lines(code) {
		if line[0] == mark {
			out += line[1:]
		} else if line[0] != '+' && line[0] != '-' {
			out += line
		}
	}
	return out
}

// TestChanges makes the old models' tables, runs before.sql and migrates. The last statement of after.sql
// must then give the rows, and the marks must be the losses. It goes back too, unless a case says "Back: no".
func TestChanges(t *testing.T) {
	eachArchive(t, "testdata/changes", func(t *testing.T, _ string, files map[string]string, comment string) {
		before, after := module(t, version(files["models.patch"], '-')), module(t, version(files["models.patch"], '+'))
		flags := header(comment, "Flags")
		eachProduct(t, comment, func(t *testing.T, product *dbtest.Product) {
			db := withSchemas(t, product, header(comment, "Schemas"))
			create(t, db, before)
			execute(t, db, section(files, product, "before.sql"))
			wantNoDrift(t, db, before)
			plan := migrate(t, db, after, flags...)
			if got, want := sorted(losses(plan)), sorted(section(files, product, "losses")); got != want {
				t.Errorf("the losses are:\n%swant:\n%s", got, want)
			}
			wantRows(t, db, section(files, product, "after.sql"), section(files, product, "rows"))
			if header(comment, "Back") == nil {
				migrate(t, db, before, flags...)
			}
		})
	})
}

func sorted(text string) string { return strings.Join(slices.Sorted(strings.Lines(text)), "") }

// losses returns the name in each mark of a plan.
func losses(plan string) string {
	var names strings.Builder
	for line := range strings.Lines(plan) {
		if strings.HasPrefix(line, "-- DATA LOSS: ") {
			names.WriteString(strings.Split(line, `"`)[1] + "\n")
		}
	}
	return names.String()
}

// TestSpellings compares models with databases that say the same in other words.
func TestSpellings(t *testing.T) {
	files, _ := ormtest.Archive(t, "testdata/spellings.txtar")
	dir := module(t, preamble+files["models.go"])
	dbtest.EachProduct(t, func(t *testing.T, db *dbtest.Database) {
		execute(t, db, files[db.Dialect.String()+".sql"])
		wantNoDrift(t, db, dir)
	})
}

func TestTablesWithoutModels(t *testing.T) {
	dir := module(t, oneModel)
	dbtest.Each(t, func(t *testing.T, db *dbtest.Database) {
		execute(t, db, `
			CREATE TABLE owners (id integer PRIMARY KEY);
			CREATE TABLE note (id integer PRIMARY KEY, FOREIGN KEY (id) REFERENCES owners (id));
			CREATE TABLE versions (id integer);
			CREATE TABLE goose_db_version (id integer);
			CREATE VIEW notes AS SELECT id FROM note;`)
		if got := diff(t, db, dir); got.status != 0 || !strings.Contains(got.stderr, `"note.id" to table "owners", which no model mentions`) {
			t.Errorf("want a remark and no drift, got %s", got)
		}
		if got := diff(t, db, dir, "--exclude", "owners"); got != (result{}) {
			t.Errorf("want silence, got %s", got)
		}
		if plan := migrate(t, db, dir, "--drop-tables", "--exclude", "vers*"); losses(plan) != "owners\n" {
			t.Errorf("want only owners dropped:\n%s", plan)
		}
		query(t, db, "SELECT * FROM versions, notes, goose_db_version")
	})
}

func TestModelsThatCannotBeCompared(t *testing.T) {
	db := dbtest.New(t, dialect.SQLite)
	wantFailure(t, diff(t, db, module(t, edited(t, oneModel, "autoincrement", "autoincremnt"))), "the models have errors")
	wantFailure(t, diff(t, db, module(t, oneModel), "--dialect", "mysql"), "another database than the URL")
	wantFailure(t, diff(t, db, module(t, edited(t, oneModel, "table:note", "table:note;schema:app"))), `the schema "app"`)

	dir := ormtest.Module(t, map[string]string{"a/models.go": oneModel, "b/models.go": oneModel})
	wantFailure(t, diff(t, db, dir), "choose one of example.com/app/a, example.com/app/b with --registry")
	migrate(t, db, dir, "./a")
	wantNoDrift(t, db, dir, "--registry", "b")
}
