package dbtest

import (
	"fmt"
	"path/filepath"
	"sync"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A product is what differs between the database servers.
type product struct {
	setup, serve string   // the programs
	places       []string // patterns of the directories that may hold them, besides PATH
	account      string   // that runs them when the tests run as root
	stopSignal   string   // ends the server at once

	setupArguments func(dir string) []string
	serveArguments func(dir, port string) []string

	driver string
	system string // a database that always exists
	drop   string // the statement that removes the database %s
	locate func(port, database string) (url, dsn string)
}

var servers = map[dialect.Dialect]func() (*server, error){
	dialect.PostgreSQL: sync.OnceValues(postgresql.start),
	dialect.MySQL:      sync.OnceValues(mariadb.start),
}

var postgresql = &product{
	setup: "initdb", serve: "postgres", account: "postgres", stopSignal: "QUIT",
	places: []string{"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/opt/homebrew/opt/postgresql*/bin"},
	setupArguments: func(dir string) []string {
		return []string{"-D", filepath.Join(dir, "data"), "-U", "postgres", "--auth=trust", "--no-sync", "--encoding=UTF8", "--locale=C"}
	},
	serveArguments: func(dir, port string) []string {
		return []string{
			"-D", filepath.Join(dir, "data"), "-h", "127.0.0.1", "-p", port, "-k", "", "-F",
			"-c", "synchronous_commit=off", "-c", "full_page_writes=off", "-c", "autovacuum=off", "-c", "shared_buffers=32MB",
		}
	},
	driver: "pgx", system: "postgres", drop: "DROP DATABASE %s WITH (FORCE)",
	locate: func(port, database string) (url, dsn string) {
		url = fmt.Sprintf("postgres://postgres@127.0.0.1:%s/%s?sslmode=disable", port, database)
		return url, url
	},
}

var mariadb = &product{
	setup: "mariadb-install-db", serve: "mariadbd", account: "mysql", stopSignal: "KILL",
	places: []string{"/usr/sbin", "/usr/libexec", "/usr/local/sbin"},
	setupArguments: func(dir string) []string {
		return append(mariadbSettings(dir), "--auth-root-authentication-method=normal", "--skip-test-db", "--skip-name-resolve")
	},
	serveArguments: func(dir, port string) []string {
		return append(mariadbSettings(dir), "--bind-address=127.0.0.1", "--port="+port, "--skip-name-resolve",
			"--socket="+filepath.Join(dir, "socket"), "--pid-file="+filepath.Join(dir, "pid"), "--character-set-server=utf8mb4")
	},
	driver: "mysql", system: "mysql", drop: "SET STATEMENT foreign_key_checks=0 FOR DROP DATABASE %s",
	locate: func(port, database string) (url, dsn string) {
		return fmt.Sprintf("mysql://root@127.0.0.1:%s/%s", port, database),
			fmt.Sprintf("root@tcp(127.0.0.1:%s)/%s?parseTime=true", port, database)
	},
}

// mariadbSettings trade durability for speed.
func mariadbSettings(dir string) []string {
	return []string{
		"--no-defaults", "--datadir=" + filepath.Join(dir, "data"), "--tmpdir=" + dir, "--debug-no-sync",
		"--innodb-flush-method=nosync", "--innodb-flush-log-at-trx-commit=0", "--innodb-doublewrite=0",
		"--innodb-file-per-table=0", "--innodb-use-native-aio=0", "--innodb-buffer-pool-size=32M", "--innodb-log-file-size=16M",
	}
}
