package catalog

import (
	"testing"

	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestMatches(t *testing.T) {
	server := Server{Dialect: dialect.PostgreSQL, DefaultSchema: "public"}
	for pattern, want := range map[string]bool{
		"wp_users": true, "public.wp_users": true, "wp_*": true, "*_u*s": true, "public.*": true, "*": true,
		"wp_": false, "users": false, "audit.*": false, "pub*": false, "wp_users*s": false, "WP_USERS": false,
	} {
		if server.Matches(Patterns{pattern}, Name{Name: "wp_users"}) != want {
			t.Errorf("%s: want %t", pattern, want)
		}
	}
}

// FuzzAdd checks that no SQL, which a tag may hold, makes the reading panic or hang.
func FuzzAdd(f *testing.F) {
	f.Add("CREATE TABLE t (a int DEFAULT -1 CHECK (a BETWEEN 1 AND 2), b text COLLATE x REFERENCES u (c) ON DELETE SET NULL, PRIMARY KEY (a DESC))")
	f.Add("CREATE TABLE `t` (a enum('a','b') COMMENT 'it\\'s', INDEX i (a(2)) USING HASH, CONSTRAINT c UNIQUE (a)) ENGINE=x")
	f.Add(`CREATE TABLE t (a int GENERATED ALWAYS AS IDENTITY (START WITH -1), b $x$, PRIMARY KEY (), CHECK (case "`)
	f.Fuzz(func(t *testing.T, statement string) {
		for _, d := range []dialect.Dialect{dialect.PostgreSQL, dialect.MySQL, dialect.SQLite} {
			builder := NewBuilder(Server{Dialect: d})
			table := builder.Add(statement)
			if table != nil && builder.Table(table.Name) != table {
				t.Errorf("%s: table %q cannot be found", d, table.Name)
			}
			canonical.Default(d, coltype.Resolve(statement, d), statement)
		}
	})
}
