package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "unmapped-type",
	Severity: finding.Error,
	Title:    "There is no SQL type for a Go type",
	Explanation: `Slices, maps, structs and unions have no SQL type of their own. In an orm model, give the field a
` + "`type`" + ` option or the registry an ` + "`orm.TypeMap`" + ` entry. For GORM, add a serializer, or implement
` + "`sql.Scanner`" + ` and ` + "`driver.Valuer`" + `.`,
	Before: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Tags     orm.Mapped[[]string]
}`,
	After: `type User struct {
	orm.Base 'orm:"table:users"'
	ID       orm.Mapped[int] 'orm:"primary_key"'
	Tags     orm.Mapped[[]string] 'orm:"type:JSON"'
}`,
})
