package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "selectable-join",
	Severity: finding.Error,
	Title:    "A join has no foreign key, or several, and no condition",
	Explanation: "Without `on`, `orm.Join` and `orm.OuterJoin` use the one foreign key between their sides. The option goes in " +
		"the tag of the embedded join, so a join that needs it is declared as a struct of its own. A table can be in " +
		"a join only once; to join it to itself, put one side in an `orm.Select`.",
	Before: `type Ports struct {
	orm.Table[orm.Base] 'orm:"table:port"'
	ID                  orm.Column 'orm:"type:Integer;primary_key"'
}

type Routes struct {
	orm.Table[orm.Base] 'orm:"table:route"'
	FromID              orm.Column 'orm:"foreign_key:port.id;primary_key"'
	ToID                orm.Column 'orm:"foreign_key:port.id;primary_key"'
}

type Departures struct {
	orm.Join[Ports, Routes]
}`,
	After: `type Ports struct {
	orm.Table[orm.Base] 'orm:"table:port"'
	ID                  orm.Column 'orm:"type:Integer;primary_key"'
}

type Routes struct {
	orm.Table[orm.Base] 'orm:"table:route"'
	FromID              orm.Column 'orm:"foreign_key:port.id;primary_key"'
	ToID                orm.Column 'orm:"foreign_key:port.id;primary_key"'
}

type Departures struct {
	orm.Join[Ports, Routes] 'orm:"on:port.id = route.from_id"'
}`,
})
