package engine

import (
	"fmt"
	"slices"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/source"
)

// unreadORMs are the ORMs that look like one which is read, by the paths of their modules without a major version.
var unreadORMs = []struct{ module, title, successor string }{
	{"github.com/jinzhu/gorm", "GORM version 1", "gorm.io/gorm"},
	{"github.com/go-pg/pg", "go-pg", "github.com/uptrace/bun"},
}

// unreadNotices says which of those the modules require.
func unreadNotices(modules []loader.Module) (notices []string) {
	for _, orm := range unreadORMs {
		requires := func(m loader.Module) bool {
			return slices.ContainsFunc(m.Direct, func(path string) bool { return source.Within(path, orm.module) })
		}
		if slices.ContainsFunc(modules, requires) {
			notices = append(notices, fmt.Sprintf("the models of %s (%s) are not read, only those of %s", orm.title, orm.module, orm.successor))
		}
	}
	return notices
}
