package coltype

import (
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
)

const postgres, maria, sqlite = dialect.PostgreSQL, dialect.MySQL, dialect.SQLite

func TestComparisons(t *testing.T) {
	for _, c := range []struct {
		d            dialect.Dialect
		from, to     string
		same, widens bool
	}{
		{postgres, "character varying(20)[]", "VARCHAR(20) ARRAY", true, true},
		{postgres, "double precision", "FLOAT", true, false},
		{postgres, "timestamp(6) with time zone", "timestamptz", true, true},
		{postgres, "timestamp", "timestamp(0)", false, false},
		{postgres, `"char"`, "char", false, false},
		{postgres, "varchar(20)", "varchar(10)", false, false},
		{postgres, "varchar(20)", "text", false, true},
		{postgres, "integer", "bigint", false, true},
		{postgres, "bigint", "double precision", false, false},
		{postgres, "numeric(10,2)", "numeric(10,3)", false, false},
		{postgres, "numeric(10,2)", "numeric", false, true},
		{maria, "int(11)", "INTEGER", true, true},
		{maria, "tinyint(1)", "BOOL", true, true},
		{maria, "int unsigned", "int", false, false},
		{maria, "int unsigned", "bigint", false, true},
		{maria, "text", "TEXT(1000)", true, false},
		{maria, "varchar(100)", "tinytext", false, false},
		{maria, "enum('a','b')", "ENUM('b','c','a')", false, true},
		{maria, "enum('a','b')", "enum('a','B')", false, false},
		{maria, "float", "longtext", false, false},
		{maria, "bit(8)", "longtext", false, false},
		{maria, "binary(4)", "binary(8)", false, false},
		{maria, "int", "double(5,2)", false, false},
		{maria, "set('a','b')", "set('b','a')", false, false},
		{postgres, "timestamptz", "text", false, false},
		{postgres, "integer[]", "bigint[]", false, true},
		{postgres, "interval day", "interval", false, false},
		{postgres, "geometry(Point,4326)", "geometry(Polygon,4326)", false, false},
		{sqlite, "integer", "text", false, false},
		{sqlite, "text", "VARCHAR(20)", true, true},
		{sqlite, "varchar(30)", "VARCHAR(20)", false, true},
		{sqlite, "text", "integer", false, false},
	} {
		from, to := Resolve(c.from, c.d), Resolve(c.to, c.d)
		if same := SameType(c.d, from, to); same != c.same {
			t.Errorf("%s: %s and %s: same is %t", c.d, c.from, c.to, same)
		} else if !same && Widens(c.d, from, to) != c.widens {
			t.Errorf("%s: %s to %s: widens is %t", c.d, c.from, c.to, !c.widens)
		}
	}
}
