package database

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// An Address is where a database is. It may hold a password, so it is never printed.
type Address struct {
	Dialect dialect.Dialect

	url  *url.URL // of a server
	path string   // of a SQLite file
	text string
}

const forms = "write postgres://user@host/database, mysql://user@host/database, sqlite://path, or env:NAME for a variable that holds one of those"

var schemes = map[string]dialect.Dialect{
	"postgres": dialect.PostgreSQL, "postgresql": dialect.PostgreSQL,
	"mysql": dialect.MySQL, "mariadb": dialect.MySQL, "sqlite": dialect.SQLite, "sqlite3": dialect.SQLite,
}

// ParseAddress reads a URL, or env:NAME. Its errors never quote the text: in a malformed URL, any
// part may be the password.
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
	text = strings.TrimSpace(text)
	scheme, rest, found := strings.Cut(text, "://")
	address := &Address{Dialect: schemes[strings.ToLower(scheme)], text: text}
	switch {
	case !found || address.Dialect == dialect.Unknown:
		return nil, errors.New("that is not the URL of a supported database; " + forms)
	case address.Dialect == dialect.SQLite:
		return address, address.setPath(rest)
	}
	return address, address.setServer(rest)
}

func notInVariable(r rune) bool {
	return r != '_' && (r < '0' || r > '9') && (r|0x20 < 'a' || r|0x20 > 'z')
}

// setPath drops the options that follow a path, since the file is only ever opened to be read.
func (a *Address) setPath(path string) error {
	if _, err := os.Stat(path); err != nil {
		path, _, _ = strings.Cut(path, "?")
		if decoded, err := url.PathUnescape(path); err == nil {
			path = decoded
		}
	}
	if a.path = path; path == "" {
		return errors.New("the URL names no file; write sqlite://app.db or sqlite:///absolute/path/app.db")
	}
	return nil
}

func (a *Address) setServer(rest string) error {
	const encode = "percent-encode any @ : / ? # % or space in the user name, the password and the options"
	if before, after, found := strings.Cut(rest, "@tcp("); found { // as the MySQL driver's own addresses have it
		rest = before + "@" + strings.Replace(after, ")", "", 1)
	}
	// An unescaped / ? or # in a password would make its start the port of another host.
	if end := strings.IndexAny(rest, "/?#"); end >= 0 && strings.ContainsAny(rest[end:], "@#") {
		return errors.New("the URL is ambiguous; " + encode)
	}
	parsed, err := url.Parse(a.Dialect.String() + "://" + rest)
	if err != nil {
		return errors.New("the URL is malformed; check its port, and " + encode)
	}
	options, err := url.ParseQuery(parsed.RawQuery)
	if err != nil {
		return errors.New("the URL's options are malformed; " + encode)
	}
	socket := "socket"
	if a.Dialect == dialect.PostgreSQL {
		socket = "host"
	}
	if a.url = parsed; parsed.Hostname() == "" && options.Get(socket) == "" {
		return fmt.Errorf("the URL names no host; give one, or a socket's path as ?%s=", socket)
	}
	return nil
}

// passwords match one in the user part of a URL or a driver's address, and one among options.
var passwords = sync.OnceValue(func() []*regexp.Regexp {
	return []*regexp.Regexp{
		regexp.MustCompile(`(?s)^(?:[^/@]*://)?[^:/]*:(.+)@`),
		regexp.MustCompile(`(?s)://[^:/]*:([^@]+)@`),
		regexp.MustCompile(`(?i)(?:pass|passwd|password|pwd|key)\s*=\s*('[^']+'|[^&\s]+)`),
	}
})

// Redact returns an error without the passwords of some texts, each of which may be a URL.
func Redact(err error, texts ...string) error {
	if err == nil {
		return nil
	}
	var secrets []string
	for _, text := range texts {
		for _, pattern := range passwords() {
			for _, match := range pattern.FindAllStringSubmatch(text, -1) {
				decoded, _ := url.PathUnescape(match[1])
				quoted := fmt.Sprintf("%q", match[1])
				secrets = append(secrets, match[1], decoded, quoted[1:len(quoted)-1])
			}
		}
	}
	slices.SortFunc(secrets, func(a, b string) int { return len(b) - len(a) })
	var pairs []string
	for _, secret := range slices.DeleteFunc(secrets, func(secret string) bool { return secret == "" }) {
		pairs = append(pairs, secret, "*****")
	}
	if message := strings.NewReplacer(pairs...).Replace(err.Error()); message != err.Error() {
		return errors.New(message)
	}
	return err
}
