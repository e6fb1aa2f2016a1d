package ide

import (
	"github.com/ormls/ormls/internal/engine"
)

// Preview returns the DDL of some groups as a script and, if asked, their queries after it.
func Preview(groups []*engine.Group, queries bool) string {
	return engine.Script(groups, func(group *engine.Group) string {
		return engine.SQLText(group.DDL())
	})
}
