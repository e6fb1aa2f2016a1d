package usage

import (
	"slices"
	"strings"
	"sync"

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

// CreatedBySQL returns a function that reports whether the workspace's SQL creates a table of some name.
// The SQL is read when it is first called.
func CreatedBySQL(prog *program.Program) func(table string) bool {
	created := sync.OnceValue(func() map[string]bool {
		names := map[string]bool{}
		for _, script := range prog.Scripts {
			for _, definition := range script.Definitions() {
				names[definition.Table] = names[definition.Table] || definition.Creates
				names[definition.Becomes] = true
			}
		}
		return names
	})
	return func(table string) bool {
		return table != "" && created()[strings.ToLower(table[strings.LastIndexByte(table, '.')+1:])]
	}
}
