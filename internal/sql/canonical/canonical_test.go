package canonical

import (
	"testing"

	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

const pg, my, lite = dialect.PostgreSQL, dialect.MySQL, dialect.SQLite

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
		column := coltype.Resolve(c.column, c.d)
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
