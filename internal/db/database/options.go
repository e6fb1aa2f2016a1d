package database

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/go-sql-driver/mysql"

	"github.com/ormls/ormls/internal/source/spell"
)

// The options that are passed on. Any other is a pool's or another tool's, or does not bear on reading a schema.
var (
	postgresSettings = strings.Fields("search_path options role application_name statement_timeout lock_timeout")
	mysqlSettings    = strings.Fields(`tls timeout readTimeout writeTimeout compress
		allowCleartextPasswords allowFallbackToPlaintext allowNativePasswords allowOldPasswords`)
)

// decisive are the options that say where to connect, and how safely.
var decisive = strings.Fields("search_path schema sslmode tls host port socket dbname database user password")

// checkIgnorable fails for an unknown option that may have been meant to choose the database or to protect the
// connection. It does not quote the name, which may be a piece of a password.
func checkIgnorable(name, value string) error {
	lower := strings.ToLower(name)
	if nearest, ok := spell.Nearest(name, decisive); ok && lower != "sql_mode" {
		return fmt.Errorf("the URL has an unknown option; is it %s, misspelled or for another database?", nearest)
	}
	if value == "" || lower != "sslcompression" && (strings.HasPrefix(lower, "ssl") || strings.HasPrefix(lower, "tls")) {
		return errors.New("the URL has an unknown option that has no value or is about TLS; PostgreSQL takes libpq's ssl… options, and MySQL tls")
	}
	return nil
}

// tlsModes gives the driver's tls for the modes of other clients. Any other mode verifies the server.
var tlsModes = map[string]string{
	"disabled": "false", "disable": "false", "false": "false", "preferred": "preferred", "prefer": "preferred",
	"required": "skip-verify", "require": "skip-verify", "accept_invalid_certs": "skip-verify",
}

// driverOptions returns the options for MySQL's driver.
func driverOptions(options url.Values) (*mysql.Config, error) {
	passed := url.Values{}
	for name := range options {
		switch value := options.Get(name); {
		case slices.Contains(mysqlSettings, name):
			passed.Set(name, value)
		case slices.Contains([]string{"ssl-mode", "ssl_mode", "sslmode", "sslaccept", "ssl", "usessl"}, strings.ToLower(name)):
			passed.Set("tls", cmp.Or(options.Get("tls"), tlsModes[strings.ToLower(value)], "true"))
		case name != "socket" && name != "user" && name != "password":
			if err := checkIgnorable(name, value); err != nil {
				return nil, err
			}
		}
	}
	config, err := mysql.ParseDSN("/?" + passed.Encode())
	if err != nil {
		return nil, fmt.Errorf("the URL's options are not valid for MySQL: %w", err)
	}
	config.TLS, config.Logger = nil, &mysql.NopLogger{}                               // TLS is made anew, for the real host
	config.Params = map[string]string{"sql_mode": "''", "sql_quote_show_create": "1"} // which decide how definitions are listed
	return config, nil
}
