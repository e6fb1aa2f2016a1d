package ide

import (
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/query"
)

// Preview returns the DDL of some groups as a script and, if asked, their queries after it.
func Preview(groups []*engine.Group, queries bool) string {
	return engine.Script(groups, func(group *engine.Group) string {
		statements := group.DDL()
		if queries {
			statements = append(statements, query.Annotated(group.Models, group.Dialect)...)
		}
		return engine.SQLText(statements)
	})
}
