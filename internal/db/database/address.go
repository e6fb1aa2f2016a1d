package database

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// An Address is where a database is. It may hold a password, so it is never printed.
type Address struct {
	Dialect dialect.Dialect

	postgres *pgx.ConnConfig
	mysql    *mysql.Config
	path     string // of a SQLite file
	text     string
}

var errUnsupported = errors.New("that is not the URL of a supported database; write postgres://user@host/database, " +
	"mysql://user@host/database, a Go driver's connection string, the path of a SQLite file, or env:NAME for a variable that holds one of those")

var errMalformedOptions = errors.New("the URL's options are not valid for PostgreSQL; check each number, and put a value that has spaces in single quotes")

var schemes = map[string]dialect.Dialect{
	"postgres": dialect.PostgreSQL, "postgresql": dialect.PostgreSQL, "pgx": dialect.PostgreSQL, "pgx5": dialect.PostgreSQL,
	"mysql": dialect.MySQL, "mysql2": dialect.MySQL, "mariadb": dialect.MySQL, "maria": dialect.MySQL,
	"sqlite": dialect.SQLite, "sqlite3": dialect.SQLite, "file": dialect.SQLite,
}

// The shapes of the connection strings that are no URL.
var (
	keywordString = lazyPattern(`^[A-Za-z_]+\s*=`)                                            // host=… user=…
	mysqlString   = lazyPattern(`(?s)^(.*@)?((tcp[46]?|unix)\(.*\)|tcp)/|^[^/].*@(\(.*\))?/`) // user:password@tcp(host)/database
	urlString     = lazyPattern(`^(jdbc:)?[A-Za-z0-9+]+://`)
)

func lazyPattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

// ParseAddress reads a URL, a driver's connection string, a path, or env:NAME. Its errors never quote
// the text: in a malformed one, any part may be the password.
func ParseAddress(text string) (*Address, error) {
	if name, ok := strings.CutPrefix(text, "env:"); ok {
		name = strings.TrimPrefix(name, "//")
		if name == "" || strings.ContainsFunc(name, notInVariable) {
			return nil, errors.New("env: must be followed by the name of an environment variable, as in env:DATABASE_URL")
		}
		if text = os.Getenv(name); text == "" {
			return nil, fmt.Errorf("the environment variable %s is empty or not set", name)
		}
	}
	a := &Address{text: strings.TrimSpace(text)}
	return a, a.parse(a.text)
}

func notInVariable(r rune) bool {
	return r != '_' && (r < '0' || r > '9') && (r|0x20 < 'a' || r|0x20 > 'z')
}

func (a *Address) parse(text string) error {
	scheme, rest, _ := strings.Cut(strings.TrimPrefix(text, "jdbc:"), ":")
	scheme, _, _ = strings.Cut(strings.ToLower(scheme), "+") // as in postgresql+psycopg://
	rest = strings.TrimPrefix(rest, "//")
	path, _, _ := strings.Cut(text, "?")
	switch isURL := urlString().MatchString(text); {
	case isURL && schemes[scheme] == dialect.PostgreSQL:
		return a.setPostgresURL(rest)
	case isURL && schemes[scheme] == dialect.MySQL:
		return a.setMySQLURL(rest)
	case isURL && schemes[scheme] == dialect.Unknown:
		return errUnsupported
	case isFile(text), isFile(path):
		return a.setPath(text)
	case !isURL && keywordString().MatchString(text):
		return a.setPostgres(text)
	case !isURL && mysqlString().MatchString(text):
		return a.setMySQL(text)
	case schemes[scheme] == dialect.SQLite && rest != "" || isURL:
		return a.setPath(rest)
	case slices.Contains([]string{".db", ".db3", ".sqlite", ".sqlite3"}, filepath.Ext(path)) && !strings.ContainsAny(path, "@="):
		return a.setPath(text)
	}
	return errUnsupported
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// setPath drops the options that follow a path, since the file is only ever opened to be read.
func (a *Address) setPath(path string) error {
	if _, err := os.Stat(path); err != nil {
		path, _, _ = strings.Cut(path, "?")
		if decoded, err := url.PathUnescape(path); err == nil && !isFile(path) {
			path = decoded
		}
	}
	if a.Dialect, a.path = dialect.SQLite, path; path == "" {
		return errors.New("the URL names no file; write sqlite://app.db or sqlite:///absolute/path/app.db")
	}
	return nil
}

// parseURL reads what follows the scheme of a server's URL.
func parseURL(rest string) (*url.URL, url.Values, error) {
	const encode = "percent-encode any @ : / ? # % or space in the user name, the password and the options"
	// An unescaped / ? or # in a password would make its start the port of another host.
	if end := strings.IndexAny(rest, "/?#"); end >= 0 && strings.ContainsAny(rest[end:], "@#") {
		return nil, nil, errors.New("the URL is ambiguous; " + encode)
	}
	parsed, err := url.Parse("server://" + rest)
	if err != nil {
		return nil, nil, errors.New("the URL is malformed; check its port, and " + encode)
	}
	options, err := url.ParseQuery(parsed.RawQuery)
	if err != nil {
		return nil, nil, errors.New("the URL's options are malformed; " + encode)
	}
	return parsed, options, nil
}

func (a *Address) setPostgresURL(rest string) error {
	if _, _, err := parseURL(rest); err != nil {
		return err
	}
	return a.setPostgres("postgres://" + rest)
}

// setPostgres takes what the text leaves out from the PG… variables and the password file, as libpq does.
func (a *Address) setPostgres(text string) (err error) {
	if a.postgres, err = pgx.ParseConfig(text); err != nil {
		// pgx's own message quotes the text, and its cause may quote a word of a password.
		if cause := errors.Unwrap(err); cause != nil && !strings.Contains(cause.Error(), `"`) {
			return Redact(fmt.Errorf("the URL's options are not valid for PostgreSQL: %w", cause), text)
		}
		return errMalformedOptions
	}
	a.Dialect = dialect.PostgreSQL
	a.postgres.DefaultQueryExecMode = pgx.QueryExecModeExec // named statements do not pass a connection pooler
	settings := a.postgres.RuntimeParams                    // these go to the server, which refuses any that it does not know
	for name, value := range maps.Clone(settings) {
		switch {
		case strings.ContainsFunc(name, unicode.IsSpace):
			return errMalformedOptions
		case name == "schema", name == "currentSchema":
			settings["search_path"] = cmp.Or(settings["search_path"], value)
			delete(settings, name)
		case !slices.Contains(postgresSettings, name) && !strings.Contains(name, "."):
			if err := checkIgnorable(name, value); err != nil {
				return err
			}
			delete(settings, name)
		}
	}
	settings["client_encoding"] = "UTF8"
	return nil
}

// setMySQL reads the driver's own form, in which nothing is percent-encoded.
func (a *Address) setMySQL(text string) error {
	slash := strings.LastIndex(text, "/")
	name, query, _ := strings.Cut(text[slash+1:], "?")
	given, err := mysql.ParseDSN(text[:slash+1] + name)
	options, queryErr := url.ParseQuery(query)
	if err != nil || queryErr != nil || !strings.HasPrefix(given.Net, "tcp") && given.Net != "unix" {
		return errors.New("the connection string is malformed; write user:password@tcp(host:port)/database, and %2F for a / in an option")
	}
	if a.mysql, err = driverOptions(options); err != nil {
		return err
	}
	a.Dialect = dialect.MySQL
	a.mysql.User, a.mysql.Passwd, a.mysql.Net, a.mysql.Addr, a.mysql.DBName = given.User, given.Passwd, given.Net, given.Addr, given.DBName
	return nil
}

func (a *Address) setMySQLURL(rest string) error {
	if strings.Contains(rest, "@unix(") {
		return a.setMySQL(rest)
	}
	if before, after, found := strings.Cut(rest, "@tcp("); found { // as migration tools have it
		rest = before + "@" + strings.Replace(after, ")", "", 1)
	}
	parsed, options, err := parseURL(rest)
	if err != nil {
		return err
	}
	if parsed.Hostname() == "" && options.Get("socket") == "" {
		return errors.New("the URL names no host; give one, or a socket's path as ?socket=")
	}
	if a.mysql, err = driverOptions(options); err != nil {
		return err
	}
	password, _ := parsed.User.Password()
	a.Dialect, a.mysql.DBName = dialect.MySQL, strings.TrimPrefix(parsed.Path, "/")
	a.mysql.User, a.mysql.Passwd = cmp.Or(parsed.User.Username(), options.Get("user")), cmp.Or(password, options.Get("password"))
	a.mysql.Net, a.mysql.Addr = "tcp", net.JoinHostPort(parsed.Hostname(), cmp.Or(parsed.Port(), "3306"))
	if socket := options.Get("socket"); socket != "" {
		a.mysql.Net, a.mysql.Addr = "unix", socket
	}
	return nil
}

func (a *Address) open() (*sql.DB, error) {
	switch {
	case a.postgres != nil:
		return stdlib.OpenDB(*a.postgres), nil
	case a.mysql != nil:
		connector, err := mysql.NewConnector(a.mysql)
		if err != nil {
			return nil, err
		}
		return sql.OpenDB(connector), nil
	}
	return openSQLite(a.path)
}
