// Package dialect names the databases and holds what differs between them.
package dialect

import (
	"fmt"
	"strings"
)

// A Dialect is one database's SQL.
type Dialect uint8

// The dialects. Unknown means that nobody chose one; no finding may then depend on the dialect.
const (
	Unknown Dialect = iota
	Generic
	PostgreSQL
	MySQL
	SQLite
	MSSQL
)

// All lists the dialects that can be chosen.
var All = []Dialect{Generic, PostgreSQL, MySQL, SQLite, MSSQL}

var names = [...]string{"", "generic", "postgresql", "mysql", "sqlite", "mssql"}

var titles = [...]string{"", "generic SQL", "PostgreSQL", "MySQL", "SQLite", "SQL Server"}

var aliases = map[string]Dialect{"postgres": PostgreSQL, "mariadb": MySQL, "sqlite3": SQLite, "sqlserver": MSSQL}

// String returns the name that flags, tags and settings use.
func (d Dialect) String() string { return names[d] }

// Title returns the name that prose uses.
func (d Dialect) Title() string { return titles[d] }

// Real reports whether d is a database, which can reject a statement.
func (d Dialect) Real() bool { return d > Generic }

// Names lists the name of each dialect in All.
func Names() []string { return append([]string(nil), names[Generic:]...) }

// Parse returns the dialect with a name or an alias, in any letter case.
func Parse(name string) (Dialect, error) {
	lower := strings.ToLower(strings.TrimSpace(name))
	for _, d := range All {
		if names[d] == lower {
			return d, nil
		}
	}
	if d, ok := aliases[lower]; ok {
		return d, nil
	}
	return Unknown, fmt.Errorf("unknown dialect %q; use one of %s", name, strings.Join(Names(), ", "))
}
