package database

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

var update = flag.Bool("update", false, "rewrite the expected code in testdata/schemas")

// TestSchemas reflects databases that were made by hand. Unless a case says "Copy: no", a database
// made from the code must reflect to the same declarations.
func TestSchemas(t *testing.T) {
	b := newBuild(t)
	eachArchive(t, "testdata/schemas", func(t *testing.T, path string, files map[string]string, comment string) {
		name := header(comment, "Product")[0]
		product := dbtest.Products[slices.IndexFunc(dbtest.Products, func(p *dbtest.Product) bool { return p.Name == name })]
		schemas := header(comment, "Schemas")
		db := withSchemas(t, product, schemas)
		execute(t, db, files["schema.sql"])
		code, dir := b.reflect(t, db, schemaFlags(db, schemas)...)
		if *update {
			before, _, _ := strings.Cut(ormtest.Read(t, path), "-- models.go --\n")
			ormtest.Write(t, path, before+"-- models.go --\n"+code)
		} else if code != files["models.go"] {
			t.Errorf("the code differs from the case's; -update rewrites that:\n%s", code)
		}
		wantNoDrift(t, db, dir, "--drop-tables", "--exclude", "nothing") // no struct can stand for a table without columns
		b.reflect(t, db, append(schemaFlags(db, schemas), "--tables")...)
		if header(comment, "Copy") != nil {
			return
		}
		second := withSchemas(t, product, schemas)
		create(t, second, dir)
		if again, _ := b.reflect(t, second); declarations(again) != declarations(code) {
			t.Errorf("the copy reflects to other code:\n%s", again)
		}
	})
}

func declarations(code string) string {
	var lines []string
	for line := range strings.Lines(code) {
		if !strings.HasPrefix(line, "//") {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "")
}

func TestReflectOptions(t *testing.T) {
	b := newBuild(t)
	dbtest.Each(t, func(t *testing.T, db *dbtest.Database) {
		execute(t, db, `
			CREATE TABLE wp_users (id integer PRIMARY KEY, name varchar(20) NOT NULL);
			CREATE TABLE wp_posts (id integer PRIMARY KEY, user_id integer, FOREIGN KEY (user_id) REFERENCES wp_users (id));
			CREATE TABLE migrations (version integer);`)
		for _, c := range []struct{ flags, present, absent string }{
			{"--package legacy", "package legacy,type WpUser struct,type Migrations struct", ""},
			{"--strip-prefix wp_", "type User struct,table:wp_users,orm.Mapped[[]*Post]", "WpUser"},
			{"--include wp_* --exclude *users", `type WpPost struct,to "wp_users"`, "type WpUser,Migrations"},
			{"--tables", "type WpUsers struct,orm.Table[Base],foreign_key:wp_users.id", "orm.Mapped"},
		} {
			code, _ := b.reflect(t, db, strings.Fields(c.flags)...)
			for text := range strings.SplitSeq(c.present, ",") {
				if !strings.Contains(code, text) {
					t.Errorf("%s: no %q in:\n%s", c.flags, text, code)
				}
			}
			for text := range strings.SplitSeq(c.absent, ",") {
				if text != "" && strings.Contains(code, text) {
					t.Errorf("%s: %q in:\n%s", c.flags, text, code)
				}
			}
		}
		wantFailure(t, ormls(t, "", "reflect", db.URL, "--include", "wp_user"), `no table "wp_user"; did you mean "wp_users"?`)
		wantFailure(t, ormls(t, "", "reflect", db.URL, "--schema", "absent"), `no schema "absent"`)
		wantFailure(t, ormls(t, "", "reflect", db.URL, "--package", "func"), "cannot be the name of a Go package")
	})
}

func TestOwnModelOverReflectedTables(t *testing.T) {
	db := dbtest.New(t, dialect.SQLite)
	db.Run(t, "CREATE TABLE users (id integer PRIMARY KEY, name text NOT NULL, bio text)")
	dir := module(t, `package models

import "github.com/ormls/ormls/orm"

type User struct {
	Base
	_    orm.From[Users]
	ID   orm.Mapped[int]
	Name orm.Mapped[string]
}
`)
	if got := ormls(t, dir, "reflect", db.URL, "--tables", "--output", "tables.go"); got != (result{}) {
		t.Fatal(got)
	}
	ormtest.Go(t, dir, "build", "./...")
	if got := ormls(t, dir, "check"); got.status != 0 {
		t.Error(got)
	}
	wantNoDrift(t, db, dir)

	written := ormtest.Read(t, filepath.Join(dir, "tables.go"))
	wantFailure(t, ormls(t, dir, "reflect", "sqlite://absent.db", "--output", "tables.go"), "does not exist")
	if now, _ := os.ReadFile(filepath.Join(dir, "tables.go")); string(now) != written {
		t.Errorf("a failure changed the file to:\n%s", now)
	}
}
