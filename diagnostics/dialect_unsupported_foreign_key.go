package diagnostics

import (
	"slices"

	"github.com/ormls/ormls/internal/dialect"
	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/schema"
)

func (c *tableCheck) checkForeignKeys() {
	for _, key := range c.table.ForeignKeys {
		if key.Target == nil || len(key.Columns) == 0 || slices.Contains(key.TargetColumns, nil) || !c.sound(key.Columns...) {
			continue
		}
		for _, a := range actionsOf(key) {
			c.checkAction(key, a)
		}
		if c.d == dialect.MySQL && len(key.Columns) > 1 && c.isUnique(key.Target, key.TargetColumns) && !leadsIndex(key.Target, key.TargetColumns) {
			c.reject(unsupported(key.Span, "MySQL needs the columns %s in the order that the key of %q has them; reorder both lists",
				joinColumnNames(key.TargetColumns), key.Target.Name), key.Columns...)
		}
	}
}

func (c *tableCheck) checkAction(key *schema.ForeignKey, a keyAction) {
	cascades := a.action == "CASCADE" || a.action == "SET NULL" || a.action == "SET DEFAULT"
	switch {
	case refusesAction(key, a.action) != nil: // set-null-not-null says more
	case c.d == dialect.MSSQL && a.action == "RESTRICT":
		f := unsupported(a.span, "SQL Server has no %s RESTRICT; write NO ACTION", a.event)
		c.reject(f.WithFix("Change to NO ACTION", finding.Edit{Span: spanOfText(a.span, "RESTRICT"), Text: "NO ACTION"}), key.Columns...)
	case c.d == dialect.MSSQL && cascades && key.Target == c.table:
		c.reject(unsupported(a.span, "SQL Server takes no %s %s from a table to itself; write NO ACTION, and change the rows in Go", a.event, a.action), key.Columns...)
	case c.d == dialect.MySQL && a.action == "SET DEFAULT":
		c.reject(partlyUnsupported(a.span, "InnoDB does not carry out %s SET DEFAULT, and refuses the change instead; write SET NULL, CASCADE or RESTRICT", a.event), key.Columns...)
	}
}
