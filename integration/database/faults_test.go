package database

import (
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// TestFaults runs the cases in testdata/faults, each on the products that it names. A case has a schema.sql, and:
//
//	Reflects: text that ormls reflect must write. With no models, the code must also show no drift and its DDL must
//	          run in an empty database, followed by any copy.sql.
//	Outcome:  for ormls diff with models.go: empty; runs, and leaves no drift; fails, and leaves the database as it
//	          was, whether or not the client stops at an error; or refused, with exit status 2.
//	Has, Lacks: text that the output must and must not have.
//	Flags, URL: more arguments, and more options in the URL.
//
// Last, then.sql is run, and its last statement must give the rows.
func TestFaults(t *testing.T) {
	b := newBuild(t)
	eachArchive(t, "testdata/faults", func(t *testing.T, _ string, files map[string]string, comment string) {
		eachProduct(t, comment, func(t *testing.T, product *dbtest.Product) {
			db := product.New(t)
			execute(t, db, section(files, product, "schema.sql"))
			if files["models.go"] == "" || lines(comment, "Reflects") != nil {
				code, dir := b.reflect(t, db)
				if wantTexts(t, code, lines(comment, "Reflects"), nil); files["models.go"] == "" {
					wantTexts(t, code, nil, lines(comment, "Lacks"))
					second := product.New(t)
					create(t, second, dir)
					execute(t, second, files["copy.sql"])
					return
				}
			}
			code := files["models.go"]
			if !strings.HasPrefix(code, "package") {
				code = preamble + code
			}
			addressed := *db
			addressed.URL += strings.Join(header(comment, "URL"), "")
			dir, flags := module(t, code), header(comment, "Flags")
			plan := diff(t, &addressed, dir, flags...)
			wantTexts(t, plan.String(), lines(comment, "Has"), lines(comment, "Lacks"))
			switch outcome := header(comment, "Outcome")[0]; {
			case outcome == "empty" && plan.status == 0, outcome == "refused" && plan.status == 2 && plan.stdout == "":
			case outcome == "runs" && plan.status == 1:
				execute(t, db, plan.stdout)
				wantNoDrift(t, &addressed, dir, flags...)
			case outcome == "fails" && plan.status == 1:
				wantNoChange(t, db, plan.stdout)
			default:
				t.Fatalf("want the outcome %s, got %s", outcome, plan)
			}
			wantRows(t, db, section(files, product, "then.sql"), section(files, product, "rows"))
		})
	})
}

func wantTexts(t *testing.T, output string, present, absent []string) {
	t.Helper()
	for _, text := range present {
		if !strings.Contains(output, text) {
			t.Errorf("no %q in:\n%s", text, output)
		}
	}
	for _, text := range absent {
		if strings.Contains(output, text) {
			t.Errorf("%q in:\n%s", text, output)
		}
	}
}

// wantNoChange runs a script that must fail.
func wantNoChange(t *testing.T, db *dbtest.Database, script string) {
	t.Helper()
	before := dump(t, db)
	for _, keepGoing := range []bool{false, true} {
		output, err := db.Pipe(t, script, keepGoing)
		if err == nil && !keepGoing {
			t.Fatalf("this should fail:\n%s", script)
		}
		if after := dump(t, db); after != before {
			t.Fatalf("this has failed:\n%s\n%s\nand has changed the database from:\n%s\nto:\n%s", script, output, before, after)
		}
	}
}

// dump returns the definitions and the rows of a database's tables, in the words of its server.
func dump(t *testing.T, db *dbtest.Database) string {
	t.Helper()
	var out strings.Builder
	tables := "SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE() AND table_type = 'BASE TABLE' ORDER BY 1"
	switch db.Dialect {
	case dialect.SQLite:
		tables = "SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY 1"
		out.WriteString(query(t, db, "SELECT sql FROM sqlite_master ORDER BY name"))
	case dialect.PostgreSQL:
		tables = "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1"
		out.WriteString(query(t, db, `
			SELECT concat_ws(' ', attrelid::regclass, attname, format_type(atttypid, atttypmod), attnotnull, pg_get_expr(adbin, adrelid))
			FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum WHERE attrelid >= 16384 AND attnum > 0
			UNION ALL SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE oid >= 16384
			UNION ALL SELECT enumlabel::text FROM pg_enum ORDER BY 1`))
	}
	for name := range strings.Lines(query(t, db, tables)) {
		name = db.Dialect.Quote(strings.TrimSuffix(name, "\n"))
		if db.Dialect == dialect.MySQL {
			out.WriteString(query(t, db, "SHOW CREATE TABLE "+name))
		}
		out.WriteString(name + ":\n" + sorted(query(t, db, "SELECT * FROM "+name)))
	}
	return out.String()
}
