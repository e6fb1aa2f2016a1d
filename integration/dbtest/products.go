package dbtest

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Product is a database system in one version.
type Product struct {
	Name    string // of its subtests
	Dialect dialect.Dialect

	setup, serve, client string   // the programs
	places               []string // patterns of the directories that may hold them
	pinned               bool     // it is looked for only there, since PATH may have another version
	account              string   // that runs the server when the tests run as root; none means root
	stopSignal           string   // ends the server at once

	setupArguments  func(dir string) []string
	serveArguments  func(dir, port string) []string
	clientArguments func(db *Database, keepGoing bool) []string

	driver string
	system string // a database that always exists
	create string // the statement that makes the database %s
	drop   string // the statements that remove it
	locate func(port, database string) (url, dsn string)

	once   sync.Once
	server *server
	err    error
}

// The products. MySQL and PostgreSQL18 are those that .ci/setup/databases.sh installs, and the others the system's.
var (
	PostgreSQL   = postgresql("postgresql", false, "/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/opt/homebrew/opt/postgresql*/bin")
	PostgreSQL18 = postgresql("postgresql-18", true, "/var/cache/ormls-ci/postgresql-18/bin", cached("postgresql-18"))

	MariaDB = &Product{
		Name: "mariadb", Dialect: dialect.MySQL,
		setup: "mariadb-install-db", serve: "mariadbd", client: "mariadb", account: "mysql", stopSignal: "KILL",
		places: []string{"/usr/sbin", "/usr/libexec", "/usr/local/sbin"},
		setupArguments: func(dir string) []string {
			return append(mariadbSettings(dir), "--auth-root-authentication-method=normal", "--skip-test-db", "--skip-name-resolve")
		},
		serveArguments: func(dir, port string) []string {
			return append(mariadbSettings(dir), append(mysqlListening(dir, port), "--skip-name-resolve")...)
		},
		clientArguments: mysqlClient, driver: "mysql", system: "mysql", locate: locateMySQL,
		create: "CREATE DATABASE %s", drop: mysqlDrop,
	}

	MySQL = &Product{
		Name: "mysql-8.4", Dialect: dialect.MySQL,
		setup: "mysqld", serve: "mysqld", client: "mysql", stopSignal: "KILL", places: []string{cached("mysql-8.4")}, pinned: true,
		setupArguments: func(dir string) []string { return append(mysqlSettings(dir), "--initialize-insecure") },
		serveArguments: func(dir, port string) []string {
			return append(mysqlSettings(dir), append(mysqlListening(dir, port), "--mysqlx=OFF", "--collation-server=utf8mb4_0900_ai_ci")...)
		},
		clientArguments: mysqlClient, driver: "mysql", system: "mysql", locate: locateMySQL,
		create: "CREATE DATABASE %s COLLATE utf8mb4_0900_ai_ci", drop: mysqlDrop,
	}

	SQLite = &Product{
		Name: "sqlite", Dialect: dialect.SQLite, client: "sqlite3",
		clientArguments: func(db *Database, keepGoing bool) []string {
			return append(flagIf(!keepGoing, "-bail"), "-batch", "-init", os.DevNull, db.Name)
		},
	}
)

// Products lists every product.
var Products = []*Product{PostgreSQL, PostgreSQL18, MariaDB, MySQL, SQLite}

// cached returns the directory of the programs that .ci/setup/databases.sh installs under a name.
func cached(name string) string {
	home, _ := os.UserCacheDir()
	return filepath.Join(cmp.Or(os.Getenv("ORMLS_CACHE"), filepath.Join(home, "ormls-ci")), name, "bin")
}

func flagIf(set bool, flag string) []string {
	if set {
		return []string{flag}
	}
	return nil
}

func postgresql(name string, pinned bool, places ...string) *Product {
	return &Product{
		Name: name, Dialect: dialect.PostgreSQL, places: places, pinned: pinned,
		setup: "initdb", serve: "postgres", client: "psql", account: "postgres", stopSignal: "QUIT",
		setupArguments: func(dir string) []string {
			return []string{"-D", filepath.Join(dir, "data"), "-U", "postgres", "--auth=trust", "--no-sync", "--encoding=UTF8", "--locale=C"}
		},
		serveArguments: func(dir, port string) []string {
			return []string{
				"-D", filepath.Join(dir, "data"), "-h", "127.0.0.1", "-p", port, "-k", "", "-F",
				"-c", "synchronous_commit=off", "-c", "full_page_writes=off", "-c", "autovacuum=off", "-c", "shared_buffers=32MB", "-c", "jit=off",
			}
		},
		clientArguments: func(db *Database, keepGoing bool) []string {
			return append(flagIf(!keepGoing, "--set=ON_ERROR_STOP=1"), "--no-psqlrc", "--quiet", db.URL)
		},
		driver: "pgx", system: "postgres", create: "CREATE DATABASE %s", drop: "DROP DATABASE %s WITH (FORCE)",
		locate: func(port, database string) (url, dsn string) {
			url = fmt.Sprintf("postgres://postgres@127.0.0.1:%s/%s?sslmode=disable", port, database)
			return url, url
		},
	}
}

const mysqlDrop = "SET foreign_key_checks = 0; DROP DATABASE %s"

func locateMySQL(port, database string) (url, dsn string) {
	return fmt.Sprintf("mysql://root@127.0.0.1:%s/%s", port, database), fmt.Sprintf("root@tcp(127.0.0.1:%s)/%s?parseTime=true", port, database)
}

func mysqlClient(db *Database, keepGoing bool) []string {
	return append([]string{"--no-defaults", "--host=127.0.0.1", "--port=" + db.Product.server.port, "--user=root", db.Name}, flagIf(keepGoing, "--force")...)
}

func mysqlListening(dir, port string) []string {
	return []string{
		"--bind-address=127.0.0.1", "--port=" + port, "--character-set-server=utf8mb4",
		"--socket=" + filepath.Join(dir, "socket"), "--pid-file=" + filepath.Join(dir, "pid"),
	}
}

// innodbSettings trade durability for speed.
func innodbSettings(dir string) []string {
	return []string{
		"--no-defaults", "--datadir=" + filepath.Join(dir, "data"), "--tmpdir=" + dir,
		"--innodb-flush-method=nosync", "--innodb-flush-log-at-trx-commit=0", "--innodb-doublewrite=0",
		"--innodb-file-per-table=0", "--innodb-use-native-aio=0", "--innodb-buffer-pool-size=32M",
	}
}

func mariadbSettings(dir string) []string {
	return append(innodbSettings(dir), "--debug-no-sync", "--innodb-log-file-size=16M")
}

func mysqlSettings(dir string) []string {
	return append(innodbSettings(dir), append(flagIf(os.Geteuid() == 0, "--user=root"),
		"--innodb-redo-log-capacity=16M", "--innodb-log-writer-threads=OFF", "--skip-log-bin", "--performance-schema=OFF", "--tls-version=")...)
}
