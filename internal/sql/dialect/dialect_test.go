package dialect_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestParse(t *testing.T) {
	for name, want := range map[string]dialect.Dialect{
		"generic": dialect.Generic, "postgresql": dialect.PostgreSQL, " Postgres ": dialect.PostgreSQL, "MariaDB": dialect.MySQL,
		"mysql": dialect.MySQL, "sqlite3": dialect.SQLite, "sqlserver": dialect.MSSQL, "mssql": dialect.MSSQL,
	} {
		if got, err := dialect.Parse(name); got != want || err != nil {
			t.Errorf("Parse(%q) = %v, %v; want %v", name, got, err, want)
		}
	}
	for _, name := range []string{"", "oracle"} {
		if _, err := dialect.Parse(name); err == nil || !strings.Contains(err.Error(), "generic, postgresql, mysql, sqlite, mssql") {
			t.Errorf("Parse(%q): %v; want an error that lists the dialects", name, err)
		}
	}
}

func TestSpelling(t *testing.T) {
	quote := func(name string) func(dialect.Dialect) string {
		return func(d dialect.Dialect) string { return d.Quote(name) }
	}
	literal := func(text string) func(dialect.Dialect) string {
		return func(d dialect.Dialect) string { return d.Literal(text) }
	}
	for name, test := range map[string]struct {
		spell func(dialect.Dialect) string
		want  string // for each of dialect.All
	}{
		"plain":            {quote("a_1$"), "a_1$ | a_1$ | a_1$ | a_1$ | a_1$"},
		"reserved":         {quote("order"), "\"order\" | \"order\" | `order` | \"order\" | [order]"},
		"reserved by some": {quote("user"), `"user" | "user" | user | user | [user]`},
		"MariaDB's word":   {quote("body"), "body | body | `body` | body | body"},
		"capitals":         {quote("Name"), "\"Name\" | \"Name\" | `Name` | \"Name\" | [Name]"},
		"a digit first":    {quote("1a"), "\"1a\" | \"1a\" | `1a` | \"1a\" | [1a]"},
		"not ASCII":        {quote("é"), "\"é\" | \"é\" | `é` | \"é\" | [é]"},
		"quotes":           {quote("\"`]"), "\"\"\"`]\" | \"\"\"`]\" | `\"``]` | \"\"\"`]\" | [\"`]]]"},
		"apostrophe":       {literal(`'\`), `'''\' | '''\' | '''\\' | '''\' | '''\'`},
		"Unicode text":     {literal("é"), "'é' | 'é' | 'é' | 'é' | N'é'"},
		"schema": {
			func(d dialect.Dialect) string { return d.Qualify("a.b", "t") },
			"\"a.b\".t | \"a.b\".t | `a.b`.t | \"a.b\".t | a.b.t",
		},
		"true":        {func(d dialect.Dialect) string { return d.Bool(true) }, "1 | true | true | 1 | 1"},
		"false":       {func(d dialect.Dialect) string { return d.Bool(false) }, "0 | false | false | 0 | 0"},
		"placeholder": {func(d dialect.Dialect) string { return d.Placeholder(2) }, "? | $2 | ? | ? | @p2"},
	} {
		var got []string
		for _, d := range dialect.All {
			got = append(got, test.spell(d))
		}
		if strings.Join(got, " | ") != test.want {
			t.Errorf("%s:\n got %s\nwant %s", name, strings.Join(got, " | "), test.want)
		}
	}
}

func TestNameTooLong(t *testing.T) {
	accents := strings.Repeat("é", 40)
	if !dialect.PostgreSQL.NameTooLong(accents) || dialect.MySQL.NameTooLong(accents) {
		t.Error("PostgreSQL should count bytes, and MySQL characters")
	}
	for d, limit := range map[dialect.Dialect]int{dialect.PostgreSQL: 63, dialect.MySQL: 64, dialect.MSSQL: 128} {
		if d.NameTooLong(strings.Repeat("a", limit)) || !d.NameTooLong(strings.Repeat("a", limit+1)) {
			t.Errorf("the limit of %s is not %d", d, limit)
		}
	}
	if dialect.SQLite.NameTooLong(strings.Repeat("a", 1000)) {
		t.Error("SQLite has no limit")
	}
}

func TestShorten(t *testing.T) {
	// As SQLAlchemy 2.0 names this index.
	name := "ix_" + strings.Repeat("t", 40) + "_" + strings.Repeat("c", 40)
	if got, want := dialect.PostgreSQL.Shorten(name), name[:55]+"_f9ac"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := dialect.MSSQL.Shorten(name); got != name {
		t.Errorf("a name that fits became %s", got)
	}
	wide := strings.Repeat("語", 70)
	for _, d := range []dialect.Dialect{dialect.PostgreSQL, dialect.MySQL} {
		if a, b := d.Shorten(wide+"a"), d.Shorten(wide+"b"); a == b || d.NameTooLong(a) || !utf8.ValidString(a) {
			t.Errorf("%s: got %q and %q", d, a, b)
		}
	}
}
