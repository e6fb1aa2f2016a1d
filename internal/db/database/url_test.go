package database

import (
	"errors"
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestParseAddress(t *testing.T) {
	for _, c := range []struct {
		text    string
		dialect dialect.Dialect
		place   string
	}{
		{"postgresql://app:a%40b@db.example:5433/app?sslmode=disable", dialect.PostgreSQL, "db.example:5433"},
		{"postgres:///app?host=/run/postgresql", dialect.PostgreSQL, ""},
		{"MariaDB://app@db.example/app", dialect.MySQL, "db.example"},
		{"mysql://app:pw@tcp(db.example:3307)/app", dialect.MySQL, "db.example:3307"},
		{"sqlite://data/my%20app.db?cache=shared", dialect.SQLite, "data/my app.db"},
		{" sqlite3:///var/app.db\n", dialect.SQLite, "/var/app.db"},
	} {
		address, err := ParseAddress(c.text)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		place := address.path
		if address.url != nil {
			place = address.url.Host
		}
		if address.Dialect != c.dialect || place != c.place {
			t.Errorf("%s: got %s at %q", c.text, address.Dialect, place)
		}
	}
}

func TestRedact(t *testing.T) {
	for _, c := range [][3]string{
		{"postgres://app:s%40cret@host/db", "no s%40cret, no s@cret", "no *****, no *****"},
		{"app:s3cret@tcp(host)/db", "bad s3cret", "bad *****"},
		{"postgres://host/db?sslpassword=s3cret&x=1", "bad s3cret", "bad *****"},
		{`mysql://app:a"b@host`, `bad "a\"b"`, `bad "*****"`},
		{"postgres://app@host:5432/db", "host:5432 refused app", "host:5432 refused app"},
	} {
		if got := Redact(errors.New(c[1]), c[0]).Error(); got != c[2] {
			t.Errorf("%s: got %q, want %q", c[0], got, c[2])
		}
	}
}
