package database

import (
	"strings"
	"testing"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/mysqldialect"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/dialect/sqlitedialect"
	bunschema "github.com/uptrace/bun/schema"
	"gorm.io/driver/mysql"
	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// edited replaces each old text, which must be there, by the new one after it.
func edited(t *testing.T, code string, pairs ...string) string {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(code, pairs[i]) {
			t.Fatalf("no %q in the models", pairs[i])
		}
		code = strings.Replace(code, pairs[i], pairs[i+1], 1)
	}
	return code
}

func TestGORM(t *testing.T) {
	code, b := ormtest.Read(t, "gorm_models_test.go"), newBuild(t)
	dbtest.EachProduct(t, func(t *testing.T, db *dbtest.Database) {
		session, err := gorm.Open(map[dialect.Dialect]gorm.Dialector{
			dialect.PostgreSQL: postgres.New(postgres.Config{Conn: db.DB}),
			dialect.MySQL:      mysql.New(mysql.Config{Conn: db.DB}),
			dialect.SQLite:     sqlite.New(sqlite.Config{Conn: db.DB}),
		}[db.Dialect], &gorm.Config{Logger: logger.Discard})
		if err != nil {
			t.Fatal(err)
		}
		if err := session.AutoMigrate(&Company{}, &Employee{}, &Language{}, &Stock{}); err != nil {
			t.Fatal(err)
		}
		wantNoDrift(t, db, module(t, code), "--drop-tables")
		b.reflect(t, db)

		if err := session.Create(&Company{Name: "Acme", Employees: []Employee{{Age: 30, Languages: []Language{{Code: "go"}}}}}).Error; err != nil {
			t.Fatal(err)
		}
		plan := migrate(t, db, module(t, edited(t, code,
			"size:80;not null;uniqueIndex", "size:120;not null;index", "default:18", "default:21", "age < 150", "age < 130",
			"Ratio ", "Desk *Desk\nEmail string `gorm:\"size:30;unique\"`\nRatio ",
			"type Stock struct", "type Desk struct {\nID uint\nEmployeeID uint64\n}\n\ntype Stock struct")))
		const kept = "SELECT c.name, e.age, l.language_code FROM companies c JOIN employees e ON e.company_id = c.id " +
			"JOIN employee_languages l ON l.employee_id = e.id"
		if rows := query(t, db, kept); rows != "Acme|30|go\n" || strings.Contains(plan, "DATA LOSS") {
			t.Errorf("want the rows kept and no mark, got %q after:\n%s", rows, plan)
		}
	})
}

func createWithBun(t *testing.T, db *dbtest.Database, foreignKeys bool) {
	session := bun.NewDB(db.DB, map[dialect.Dialect]bunschema.Dialect{
		dialect.PostgreSQL: pgdialect.New(), dialect.MySQL: mysqldialect.New(), dialect.SQLite: sqlitedialect.New(),
	}[db.Dialect])
	for _, model := range []any{&Author{}, &Book{}, &Edition{}} {
		creation := session.NewCreateTable().Model(model)
		if foreignKeys {
			creation.WithForeignKeys()
		}
		if _, err := creation.Exec(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}

func TestBun(t *testing.T) {
	code, b := ormtest.Read(t, "bun_models_test.go"), newBuild(t)
	dbtest.EachProduct(t, func(t *testing.T, db *dbtest.Database) {
		createWithBun(t, db, true)
		// Bun's models cannot declare an index, so one must survive.
		db.Run(t, "CREATE UNIQUE INDEX by_hand ON authors (motto)", "INSERT INTO authors (email) VALUES ('a')", "INSERT INTO books (author_id) VALUES (1)")
		wantNoDrift(t, db, module(t, code), "--drop-tables")
		b.reflect(t, db)

		migrate(t, db, module(t, edited(t, code, "default:1", "default:2", "Score ", "Bio string\nScore ", "on_delete:CASCADE", "on_delete:NO ACTION")))
		if rows := query(t, db, "SELECT email, level FROM authors JOIN books ON author_id = authors.id"); rows != "a|1\n" {
			t.Errorf("the rows are now %q", rows)
		}
		if _, err := db.Exec("INSERT INTO authors (email) VALUES ('b')"); err == nil {
			t.Error("the index that was made by hand is gone")
		}
	})
}

func TestBunWithoutForeignKeys(t *testing.T) {
	dir := module(t, ormtest.Read(t, "bun_models_test.go"))
	dbtest.EachProduct(t, func(t *testing.T, db *dbtest.Database) {
		createWithBun(t, db, false)
		wantNoDrift(t, db, dir)
	})
}
