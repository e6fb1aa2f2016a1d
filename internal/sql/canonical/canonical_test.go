package canonical

import (
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
)

const pg, my, lite = dialect.PostgreSQL, dialect.MySQL, dialect.SQLite

func TestTypes(t *testing.T) {
	for _, c := range []struct {
		d            dialect.Dialect
		from, to     string
		same, widens bool
	}{
		{pg, "character varying(20)[]", "VARCHAR(20) ARRAY", true, true},
		{pg, "double precision", "FLOAT", true, false},
		{pg, "timestamp(6) with time zone", "timestamptz", true, true},
		{pg, "timestamp", "timestamp(0)", false, false},
		{pg, `"char"`, "char", false, false},
		{pg, "varchar(20)", "varchar(10)", false, false},
		{pg, "varchar(20)", "text", false, true},
		{pg, "integer", "bigint", false, true},
		{pg, "bigint", "double precision", false, false},
		{pg, "numeric(10,2)", "numeric(10,3)", false, false},
		{pg, "numeric(10,2)", "numeric", false, true},
		{my, "int(11)", "INTEGER", true, true},
		{my, "tinyint(1)", "BOOL", true, true},
		{my, "int unsigned", "int", false, false},
		{my, "int unsigned", "bigint", false, true},
		{my, "text", "TEXT(1000)", true, false},
		{my, "varchar(100)", "tinytext", false, false},
		{my, "enum('a','b')", "ENUM('b','c','a')", false, true},
		{my, "enum('a','b')", "enum('a','B')", false, false},
		{lite, "text", "VARCHAR(20)", true, true},
		{lite, "varchar(30)", "VARCHAR(20)", false, true},
		{lite, "text", "integer", false, false},
	} {
		from, to := ParseType(c.d, c.from), ParseType(c.d, c.to)
		if same := SameType(c.d, from, to); same != c.same {
			t.Errorf("%s: %s and %s: same is %t", c.d, c.from, c.to, same)
		} else if !same && Widens(c.d, from, to) != c.widens {
			t.Errorf("%s: %s to %s: widens is %t", c.d, c.from, c.to, !c.widens)
		}
	}
}

func TestDefaults(t *testing.T) {
	for _, c := range []struct {
		d            dialect.Dialect
		column, a, b string
		same         bool
	}{
		{pg, "text", "'a'::text", "('a')", true},
		{pg, "text", "'a'", "'A'", false},
		{pg, "text", "'1.0'", "'1'", false},
		{pg, "text", "NULL::text", "", true},
		{pg, "text", "'NULL'", "", false},
		{pg, "text", "''", "", false},
		{pg, "numeric", "'-1.50'::numeric", "-1.5", true},
		{pg, "timestamp", "now()", "'now()'", false},
		{my, "varchar(9)", `'it\'s'`, `"it's"`, true},
		{my, "datetime(3)", "current_timestamp(3)", "NOW(3)", true},
		{my, "bit(3)", "b'101'", "5", true},
		{lite, "numeric", "true", "1", true},
		{lite, "integer", "1", "-1", false},
	} {
		column := ParseType(c.d, c.column)
		if a, b := Default(c.d, column, c.a), Default(c.d, column, c.b); (a == b) != c.same {
			t.Errorf("%s: %s is %s, and %s is %s", c.d, c.a, a, c.b, b)
		}
	}
}

func TestExpressions(t *testing.T) {
	for _, c := range []struct {
		d    dialect.Dialect
		a, b string
		same bool
	}{
		{my, "`a` <> 1 and lcase(`b`) = _utf8mb4'x'", "(A != 1) AND (LOWER(b) = 'x')", true},
		{my, "a <= 1 or b is not null", "NOT (a > 1 AND b IS NULL)", true},
		{my, "a = 'x'", "a = 'X'", false},
		{lite, "(a + b) * c", "a + b * c", false},
		{lite, "a - (b - c)", "a - b - c", false},
		{lite, "(a or b) and c", "a or b and c", false},
		{pg, `"A" > 0`, "A > 0", false},
	} {
		if a, b := Expression(c.d, c.a), Expression(c.d, c.b); (a == b) != c.same {
			t.Errorf("%s: %s is %s, and %s is %s", c.d, c.a, a, c.b, b)
		}
	}
}
