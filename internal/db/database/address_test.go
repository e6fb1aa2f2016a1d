package database

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestParseAddress(t *testing.T) {
	t.Setenv("PGPORT", "")
	for _, c := range []struct {
		text    string
		dialect dialect.Dialect
		place   string
	}{
		{"postgresql://app:a%40b@db.example:5433/app?sslmode=disable", dialect.PostgreSQL, "db.example:5433"},
		{"postgres:///app?host=/run/postgresql", dialect.PostgreSQL, "/run/postgresql:5432"},
		{"MariaDB://app@db.example/app", dialect.MySQL, "db.example:3306"},
		{"mysql://app:pw@tcp(db.example:3307)/app", dialect.MySQL, "db.example:3307"},
		{"sqlite://data/my%20app.db?cache=shared", dialect.SQLite, "data/my app.db"},
		{"app:p@ss/w?rd@tcp(db.example:3307)/app?parseTime=True&loc=Local", dialect.MySQL, "db.example:3307"},
		{"file:pw@unix(/run/mysqld.sock)/app", dialect.MySQL, "/run/mysqld.sock"},
		{"app:pw@(db.example:3307)/app", dialect.MySQL, "db.example:3307"},
		{"app:pw@/app", dialect.MySQL, "127.0.0.1:3306"},
		{"jdbc:mysql://db.example/app?useSSL=false&serverTimezone=UTC", dialect.MySQL, "db.example:3306"},
		{"host=db.example user=app password='a b' port=6432 pool_max_conns=4", dialect.PostgreSQL, "db.example:6432"},
		{"postgresql+psycopg://db.example/app", dialect.PostgreSQL, "db.example:5432"},
		{"file:app.db?_fk=1", dialect.SQLite, "app.db"},
		{"data/app.sqlite3", dialect.SQLite, "data/app.sqlite3"},
		{" sqlite3:///var/app.db\n", dialect.SQLite, "/var/app.db"},
	} {
		address, err := ParseAddress(c.text)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		place := address.path
		if address.postgres != nil {
			place = fmt.Sprint(address.postgres.Host, ":", address.postgres.Port)
		} else if address.mysql != nil {
			place = address.mysql.Addr
		}
		if address.Dialect != c.dialect || place != c.place {
			t.Errorf("%s: got %s at %q", c.text, address.Dialect, place)
		}
	}
}

func TestAPasswordWithASpaceIsNotSentAsASetting(t *testing.T) {
	if _, err := ParseAddress("host=db.example password=open sesame user=app"); err == nil || strings.Contains(err.Error(), "sesame") {
		t.Errorf("got %v", err)
	}
}

func TestUnknownOptions(t *testing.T) {
	for text, fails := range map[string]bool{
		"postgres://db.example/app?keepalives=1&read_timeout=5s&serverVersion=16&pool=5&sslcompression=0&charset=utf8": false,
		"mysql://db.example/app?connectTimeout=1000&sslaccept=strict&sql_mode=ANSI&loc=Local&pool=5&multiStatements=1": false,

		"postgres://db.example/app?serch_path=aux": true, "postgres://db.example/app?ssl_mode=require": true,
		"mysql://db.example/app?tsl=true": true, "mysql://db.example/app?ssl-ca=ca.pem": true,
	} {
		address, err := ParseAddress(text)
		if (err != nil) != fails {
			t.Errorf("%s: got the error %v", text, err)
		} else if !fails && address.postgres != nil && address.postgres.RuntimeParams["keepalives"] != "" {
			t.Errorf("%s: the server would get %v", text, address.postgres.RuntimeParams)
		}
	}
}

func TestRedact(t *testing.T) {
	for _, c := range [][3]string{
		{"postgres://app:s%40cret@host/db", "no app:s%40cret@host, no app:s@cret@host", "no app:*****@host, no app:*****@host"},
		{"app:s3cret@tcp(host)/db", "bad app:s3cret@tcp(host)/db", "bad app:*****@tcp(host)/db"},
		{"postgres://host/db?sslpassword=s3cret&x=1", "bad sslpassword=s3cret&x=1", "bad sslpassword=*****&x=1"},
		{`mysql://app:a"b@host`, `bad "app:a\"b@host"`, `bad "app:*****@host"`},
		{"postgres://app@host:5432/db", "host:5432 refused app", "host:5432 refused app"},
		{"postgres://app:1@127.0.0.1:1/db", "127.0.0.1:1 refused", "127.0.0.1:1 refused"},
		{"users.password=password_hash", "--rename users.password=password_hash", "--rename users.password=password_hash"},
		{"--url=password=s3cret", "bad password=s3cret", "bad password=*****"},
		{"file:app.db?_pragma_key=s3cret", "bad _pragma_key=s3cret", "bad _pragma_key=*****"},
		{"postgres://app:a,b@host/db", `no schema "postgres://app:a"`, `no schema "postgres://app:*****"`},
		{"postgres://postgres:postgres@host/db", "user=postgres is unknown", "user=postgres is unknown"},
	} {
		if got := Redact(errors.New(c[1]), c[0]).Error(); got != c[2] {
			t.Errorf("%s: got %q, want %q", c[0], got, c[2])
		}
	}
}
