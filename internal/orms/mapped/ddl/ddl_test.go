package ddl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/ddl"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func tables(t *testing.T, source string) []*schema.Table {
	t.Helper()
	return ormtest.Snapshot(t, ormtest.Module(t, map[string]string{"models.go": source}), engine.Options{}).Schema.Tables
}

func TestStatements(t *testing.T) {
	sections, _ := ormtest.Archive(t, "testdata/ddl.txtar")
	declared := tables(t, sections["models.go"])
	for _, d := range dialect.All {
		if got, want := engine.SQLText(ddl.Statements(declared, d)), sections[d.String()+".sql"]; got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", d, got, want)
		}
	}
}

func TestNotes(t *testing.T) {
	declared := tables(t, `package models

import "github.com/ormls/ormls/orm"

type Target struct {
	orm.Base "orm:\"table:target\""
	ID orm.Mapped[int] "orm:\"primary_key\""
}

type Odd struct {
	orm.Base "orm:\"table:odd;schema:app\""
	ID orm.Mapped[int] "orm:\"primary_key;foreign_key:target.id\""
	A orm.Mapped[Missing]
	B orm.Mapped[string] "orm:\"type:JSONB\""
	_ orm.Index "orm:\"fields:B;using:gin\""
}
`)
	for d, wanted := range map[dialect.Dialect][]string{
		dialect.Generic: {`-- the type of column "a" is not known`, "a " + schema.UnknownType},
		dialect.MySQL:   {`-- MySQL looks for "target" in schema "app"`, `-- column "b": MySQL has no type JSONB`, `-- MySQL has no index method "gin"`},
		dialect.SQLite:  {`-- the foreign key to "target" is left out`, "PRIMARY KEY (id)\n);\n\n-- SQLite has no index method"},
	} {
		got := engine.SQLText(ddl.Statements(declared, d))
		for _, want := range wanted {
			if !strings.Contains(got, want) {
				t.Errorf("%s has no %s in\n%s", d, want, got)
			}
		}
	}
}

func TestDefault(t *testing.T) {
	for text, want := range map[string]string{ // for each of dialect.All
		"TRUE":                 "1 | true | true | 1 | 1",
		"now()":                "now() | now() | (now()) | CURRENT_TIMESTAMP | CURRENT_TIMESTAMP",
		"7":                    "7 | 7 | 7 | 7 | 7",
		"1.5":                  "1.5 | 1.5 | (1.5) | (1.5) | 1.5",
		"'a b'":                "'a b' | 'a b' | 'a b' | 'a b' | 'a b'",
		"(1)":                  "(1) | (1) | (1) | (1) | (1)",
		"CURRENT_TIMESTAMP(3)": "CURRENT_TIMESTAMP(3) | CURRENT_TIMESTAMP(3) | CURRENT_TIMESTAMP(3) | (CURRENT_TIMESTAMP(3)) | CURRENT_TIMESTAMP(3)",
	} {
		var got []string
		for _, d := range dialect.All {
			got = append(got, ddl.Default(&schema.Column{Default: text}, d))
		}
		if strings.Join(got, " | ") != want {
			t.Errorf("%s:\n got %s\nwant %s", text, strings.Join(got, " | "), want)
		}
	}
}

func TestSortTablesFollowsALongChain(t *testing.T) {
	chain := make([]*schema.Table, 10_000)
	for i := len(chain) - 1; i >= 0; i-- {
		chain[i] = &schema.Table{Name: fmt.Sprint("t", i)}
		if i+1 < len(chain) {
			chain[i].ForeignKeys = []*schema.ForeignKey{{Target: chain[i+1]}, {Target: chain[i]}, {Target: &schema.Table{Name: "elsewhere"}}}
		}
	}
	ordered, _ := schema.SortTables(chain)
	for i, table := range chain {
		if got := ordered[len(chain)-1-i]; got != table {
			t.Fatalf("%s stands where %s should", got.Name, table.Name)
		}
	}
}
