package diagnostics

import (
	"fmt"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func (c *tableCheck) checkForeignKeys() {
	if c.d == dialect.MySQL && !c.table.NameGuessed && !c.d.NameTooLong(c.table.Name) {
		c.checkGeneratedKeyNames()
	}
	for _, key := range c.table.CertainForeignKeys() {
		if key.Target == nil || len(key.Columns) == 0 || slices.Contains(key.TargetColumns, nil) || !c.sound(key.Columns...) {
			continue
		}
		for _, a := range actionsOf(key) {
			c.checkAction(key, a)
		}
		if c.d == dialect.MySQL && len(key.Columns) > 1 && isUnique(c.Pass, key.Target, key.TargetColumns) && !leadsIndex(key.Target, key.TargetColumns) {
			c.reject(unsupported(key.Span, "MySQL needs the columns %s in the order that the key of %q has them; reorder both lists",
				schema.ColumnNames(key.TargetColumns), key.Target.Name), key.Columns...)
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
		c.reject(unsupported(a.span, "SQL Server takes no %s %s from a table to itself; write NO ACTION, and change the rows in Go",
			a.event, a.action), key.Columns...)
	case c.d == dialect.MySQL && a.action == "SET DEFAULT":
		c.reject(partlyUnsupported(a.span, "InnoDB does not carry out %s SET DEFAULT, "+
			"and refuses the change instead; write SET NULL, CASCADE or RESTRICT", a.event), key.Columns...)
	}
}

// checkGeneratedKeyNames checks the names that InnoDB makes for foreign keys that have none.
func (c *tableCheck) checkGeneratedKeyNames() {
	unnamed := 0
	for _, key := range c.table.CertainForeignKeys() {
		if key.Name != "" {
			continue
		}
		unnamed++
		name := fmt.Sprintf("%s_ibfk_%d", c.table.Name, unnamed)
		if c.d.NameTooLong(name + "_") { // MariaDB allows one character fewer than in other names
			f := unsupported(key.Span,
				"MySQL names this foreign key %q, which is too long; shorten the table's name, or give the key a name of its own", name)
			if !c.d.NameTooLong(name) {
				f = partlyUnsupported(key.Span,
					"MariaDB names this foreign key %q, which is too long; shorten the table's name, or give the key a name of its own", name)
			}
			c.reject(f.See(c.table.Span, "the table's name"))
			return
		}
	}
}
