package database

import (
	"database/sql"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

const (
	password = "hunter2-Secret"

	oneModel = `package models

import "github.com/ormls/ormls/orm"

type Note struct {
	orm.Base ` + "`orm:\"table:note\"`" + `
	ID       orm.Mapped[int] ` + "`orm:\"primary_key;autoincrement:false\"`" + `
}
`
)

var servers = []dialect.Dialect{dialect.PostgreSQL, dialect.MySQL}

func wantFailure(t *testing.T, got result, cause string) {
	t.Helper()
	if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, cause) ||
		strings.Contains(got.stderr, "hunter2") || strings.Contains(got.stderr, "Secret") {
		t.Errorf("want status 2 with %q and no password, got %s", cause, got)
	}
}

func bothFail(t *testing.T, cause string, arguments ...string) {
	t.Helper()
	dir := module(t, oneModel)
	for _, command := range []string{"reflect", "diff"} {
		wantFailure(t, ormls(t, dir, append([]string{command}, arguments...)...), cause)
	}
}

// listen returns the address of a loopback listener that hands each connection to serve.
func listen(t *testing.T, serve func(net.Conn)) (string, io.Closer) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			connection, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				defer connection.Close()
				serve(connection)
			}()
		}
	}()
	return listener.Addr().String(), listener
}

func urlAt(d dialect.Dialect, address string) string {
	return fmt.Sprintf("%s://app:%s@%s/app", d, password, address)
}

func TestSilentServerTimesOut(t *testing.T) {
	address, _ := listen(t, func(c net.Conn) { _, _ = io.Copy(io.Discard, c) })
	for _, d := range servers {
		bothFail(t, "did not answer within 200ms", urlAt(d, address), "--timeout", "200ms")
	}
}

func TestLockedSQLiteTimesOut(t *testing.T) {
	db := dbtest.New(t, dialect.SQLite)
	db.Run(t, "CREATE TABLE note (id integer PRIMARY KEY)", "BEGIN EXCLUSIVE")
	bothFail(t, "did not answer within 500ms", db.URL, "--timeout", "500ms")
}

func TestUnreachableServer(t *testing.T) {
	hangsUp, _ := listen(t, func(net.Conn) {})
	closed, listener := listen(t, func(net.Conn) {})
	listener.Close()
	for _, d := range servers {
		bothFail(t, "refused", urlAt(d, closed))
		bothFail(t, "cannot open the "+d.Title()+" database", urlAt(d, hangsUp))
	}
}

func withUser(t *testing.T, db *dbtest.Database, user *url.Userinfo) *url.URL {
	parsed, err := url.Parse(db.URL)
	if err != nil {
		t.Fatal(err)
	}
	parsed.User = user
	return parsed
}

func TestRefusingServer(t *testing.T) {
	for d, causes := range map[dialect.Dialect][2]string{
		dialect.PostgreSQL: {`role "stranger" does not exist`, `database "absent" does not exist`},
		dialect.MySQL:      {"Access denied for user 'stranger'", "Unknown database 'absent'"},
	} {
		db := dbtest.New(t, d)
		bothFail(t, causes[0], withUser(t, db, url.UserPassword("stranger", password)).String())
		bothFail(t, causes[1], strings.Replace(db.URL, db.Name, "absent", 1))
	}
}

func TestBadURLShowsNoPassword(t *testing.T) {
	address, _ := listen(t, func(net.Conn) {})
	for text, cause := range map[string]string{
		"postgres://app:hunter2/Secret@HOST/app":                       "ambiguous",
		"mysql://app:hunter2#Secret@HOST/app":                          "ambiguous",
		"postgres://app:hunter2%zzSecret@HOST/app":                     "malformed",
		"oracle://app:hunter2-Secret@HOST/app":                         "not the URL of a supported database",
		"app:hunter2-Secret@tcp(HOST)/app?tls=maybe":                   "options are not valid",
		"app:hunter2-Secret@tcp(HOST)":                                 "not the URL of a supported database",
		"host=127.0.0.1 port=PORT password=hunter2-Secret sslmode=huh": "sslmode",
		"postgres://app:hunter2-Secret@HOST/app?sslmode=maybe":         "sslmode",
		"postgres://app@HOST/app?password=hunter2-Secret&sslmode=huh":  "sslmode",
		"mysql://app:hunter2-Secret@HOST/app?tls=maybe":                "options are not valid",
		"mysql://app@HOST/app?hunter2-Secret":                          "unknown option",
		"mysql://app:hunter2-Secret@/app":                              "names no host",
		"env:postgres://app:hunter2-Secret@HOST/app":                   "name of an environment variable",
		"sqlite://app:hunter2-Secret@HOST/app":                         "does not exist",
	} {
		bothFail(t, cause, strings.NewReplacer("HOST", address, "PORT", strings.TrimPrefix(address, "127.0.0.1:")).Replace(text))
	}
	misplaced := urlAt(dialect.PostgreSQL, address)
	bothFail(t, "only the first argument", misplaced, misplaced)
	bothFail(t, "invalid argument", "--timeout", misplaced)
	bothFail(t, "unknown", "--url="+misplaced)
	bothFail(t, "unknown", "-u"+misplaced)
}

func TestNoCommandShowsAPassword(t *testing.T) {
	dir := module(t, oneModel)
	for _, text := range []string{"postgres://app:hunter2//Secret@db.invalid/app", "app:hunter2-Secret@tcp(db.invalid)/app", "user=app password=hunter2-Secret"} {
		for _, command := range [][]string{nil, {"check"}, {"ddl"}, {"sql"}, {"diagram"}, {"explain"}, {"version"}, {"ddl", "--model"}, {"check", "--dialect"}} {
			wantFailure(t, ormls(t, dir, append(command, text)...), "")
		}
		if got := ormls(t, dir, "help", text); strings.Contains(got.String(), "Secret") {
			t.Error(got)
		}
	}
}

// TestConnectionStrings gives each database the string that its Go driver takes, and those of other tools.
func TestConnectionStrings(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, db *dbtest.Database) {
		db.Run(t, "CREATE TABLE note (id integer PRIMARY KEY)")
		texts := []string{db.DSN}
		switch server := withUser(t, db, nil); db.Dialect {
		case dialect.PostgreSQL:
			t.Setenv("PGHOST", server.Hostname())
			t.Setenv("PGPORT", server.Port())
			t.Setenv("PGUSER", "postgres")
			texts = append(texts, "postgres:///"+db.Name, db.URL+"&pool_max_conns=5&x-migrations-table=m&schema=public&pgbouncer=true",
				fmt.Sprintf("host=%s user=postgres dbname=%s port=%s sslmode=disable TimeZone=UTC", server.Hostname(), db.Name, server.Port()))
		case dialect.MySQL:
			texts = append(texts, db.DSN+"&charset=utf8mb4&loc=Local&time_zone=%27%2B00%3A00%27", "mysql://"+db.DSN+"&x-no-lock=true")
		default:
			texts = append(texts, db.Name, "file:"+db.Name+"?cache=shared&mode=rwc", "sqlite:"+db.Name)
		}
		for _, text := range texts {
			if got := ormls(t, "", "reflect", text); got.status != 0 || !strings.Contains(got.stdout, "type Note struct") {
				t.Errorf("%s: %s", text, got)
			}
		}
	})
}

func TestURLFromTheEnvironment(t *testing.T) {
	db := dbtest.New(t, dialect.MySQL)
	const awkward = password + " @/:?#%"
	db.Run(t, "CREATE TABLE note (id integer PRIMARY KEY)", "CREATE USER reader IDENTIFIED BY '"+awkward+"'", "GRANT SELECT ON "+db.Name+".* TO reader")
	t.Cleanup(func() { db.Run(t, "DROP USER reader") })
	t.Setenv("APP_DATABASE", withUser(t, db, url.UserPassword("reader", awkward)).String())
	if got := ormls(t, "", "reflect", "env:APP_DATABASE"); got.status != 0 || !strings.Contains(got.stdout, "type Note struct") ||
		strings.Contains(got.String(), "hunter2") {
		t.Error(got)
	}
	if got := ormls(t, module(t, oneModel), "diff", "env:APP_DATABASE"); got != (result{}) {
		t.Error(got)
	}
	t.Setenv("APP_DATABASE", withUser(t, db, url.UserPassword("reader", password)).String())
	bothFail(t, "Access denied", "env:APP_DATABASE")
	t.Setenv("APP_DATABASE", "")
	bothFail(t, "APP_DATABASE is empty or not set", "env:APP_DATABASE")
}

func TestTableWithoutPrivilege(t *testing.T) {
	db := dbtest.New(t, dialect.PostgreSQL)
	db.Run(t, "CREATE TABLE note (id integer PRIMARY KEY)", "CREATE ROLE guest LOGIN")
	t.Cleanup(func() { db.Run(t, "DROP ROLE guest") })
	guest := withUser(t, db, url.User("guest")).String()
	wantFailure(t, ormls(t, module(t, oneModel), "diff", guest), `no privilege on table "note"`)
	if got := ormls(t, "", "reflect", guest); got.status != 0 || !strings.Contains(got.stdout, `Table "note" is left out`) {
		t.Error(got)
	}
}

func TestMissingSQLiteFileIsNotCreated(t *testing.T) {
	dir := t.TempDir()
	for _, options := range []string{"", "?mode=rwc"} {
		bothFail(t, "does not exist", "sqlite://"+filepath.Join(dir, "absent.db")+options)
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("%s was created", entries[0].Name())
	}
	bothFail(t, "is not a file", "sqlite://"+dir)
	ormtest.Write(t, filepath.Join(dir, "text"), strings.Repeat("no database\n", 100))
	bothFail(t, "not a database", "sqlite://"+filepath.Join(dir, "text"))
}

func TestSQLiteFileIsUntouched(t *testing.T) {
	for _, journal := range []string{"delete", "wal"} {
		path := filepath.Join(t.TempDir(), "odd name #1 100%.db")
		db, err := sql.Open("sqlite", path)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := db.Exec("PRAGMA journal_mode = " + journal + "; CREATE TABLE note (id integer PRIMARY KEY, extra text)"); err != nil {
			t.Fatal(err)
		}
		check := func() {
			before := ormtest.Read(t, path)
			if got := ormls(t, module(t, oneModel), "diff", "sqlite://"+path); got.status != 1 || !strings.Contains(got.stdout, `"note.extra"`) {
				t.Errorf("%s: %s", journal, got)
			}
			if before != ormtest.Read(t, path) {
				t.Errorf("%s: the file has changed", journal)
			}
		}
		check() // while its owner has it open
		db.Close()
		check()
		if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
			t.Errorf("%s: the directory now has %v", journal, entries)
		}
	}
}
