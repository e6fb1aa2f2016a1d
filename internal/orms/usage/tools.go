package usage

import (
	"slices"

	"github.com/ormls/ormls/internal/load/program"
)

var migrationTools = []string{
	"github.com/pressly/goose/v3", "github.com/golang-migrate/migrate/v4", "github.com/rubenv/sql-migrate",
	"github.com/jackc/tern/v2", "github.com/amacneil/dbmate/v2",
}

// HasMigrationTool reports whether a package's module requires a library that runs SQL migrations.
func HasMigrationTool(pkg *program.Package) bool {
	return pkg != nil && slices.ContainsFunc(migrationTools, func(module string) bool { return pkg.Requires[module] != "" })
}
