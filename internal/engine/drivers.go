package engine

import (
	"strings"

	"golang.org/x/mod/module"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// driverModules are keyed by module path, without a major version.
var driverModules = map[string]dialect.Dialect{
	"github.com/jackc/pgx":                         dialect.PostgreSQL,
	"github.com/lib/pq":                            dialect.PostgreSQL,
	"gorm.io/driver/postgres":                      dialect.PostgreSQL,
	"github.com/uptrace/bun/dialect/pgdialect":     dialect.PostgreSQL,
	"github.com/uptrace/bun/driver/pgdriver":       dialect.PostgreSQL,
	"github.com/go-sql-driver/mysql":               dialect.MySQL,
	"gorm.io/driver/mysql":                         dialect.MySQL,
	"github.com/uptrace/bun/dialect/mysqldialect":  dialect.MySQL,
	"github.com/mattn/go-sqlite3":                  dialect.SQLite,
	"github.com/ncruces/go-sqlite3":                dialect.SQLite,
	"github.com/glebarez/sqlite":                   dialect.SQLite,
	"github.com/glebarez/go-sqlite":                dialect.SQLite,
	"modernc.org/sqlite":                           dialect.SQLite,
	"gorm.io/driver/sqlite":                        dialect.SQLite,
	"github.com/uptrace/bun/dialect/sqlitedialect": dialect.SQLite,
	"github.com/uptrace/bun/driver/sqliteshim":     dialect.SQLite,
	"github.com/microsoft/go-mssqldb":              dialect.MSSQL,
	"github.com/denisenkom/go-mssqldb":             dialect.MSSQL,
	"gorm.io/driver/sqlserver":                     dialect.MSSQL,
	"github.com/uptrace/bun/dialect/mssqldialect":  dialect.MSSQL,
}

func drivers(modules []loader.Module) Drivers {
	found := make(Drivers, len(modules))
	for _, m := range modules {
		found[m.Dir] = DriverDialect(m.Direct)
	}
	return found
}

// DriverDialect returns the dialect of the drivers among some modules, if they all have the same.
func DriverDialect(required []string) dialect.Dialect {
	only := dialect.Unknown
	for _, path := range required {
		prefix, _, _ := module.SplitPathVersion(path)
		switch d := driverModules[strings.TrimSuffix(prefix, "/")]; {
		case d == dialect.Unknown:
		case only == dialect.Unknown:
			only = d
		case d != only:
			return dialect.Unknown
		}
	}
	return only
}
