package diagnostics

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// checkCondition checks a CHECK constraint, given the table's numbered column if it has one.
func (c *tableCheck) checkCondition(constraint *schema.Check, numbered *schema.Column) {
	at, tokens := constraint.Span.Or(c.table.Span), sqltext.Tokens(constraint.SQL)
	if slices.ContainsFunc(tokens, func(t sqltext.Token) bool { return t.Is("select") }) {
		c.reject(unsupported(at, "%s takes no subquery in a CHECK; use a foreign key or a trigger", c.d.Title()))
	}
	if c.d != dialect.MySQL {
		return
	}
	named := c.columnsIn(constraint.SQL)
	other := slices.IndexFunc(named, func(column *schema.Column) bool { return column != constraint.Column })
	switch call, changed := coltype.ChangingCall(constraint.SQL), c.changedByKey(named, "SET NULL", "ON UPDATE CASCADE"); {
	case slices.Contains(named, numbered):
		c.reject(unsupported(at, "MySQL takes no CHECK on column %q, which it numbers; leave that column out", numbered.Name))
	case call != "":
		c.reject(unsupported(at, "MySQL takes no %s in a CHECK, as its result changes; check the value in Go or in a trigger", call))
	case constraint.Column != nil && other >= 0:
		c.reject(partlyUnsupported(at, "MySQL lets the CHECK of a column name no other, such as %q, though MariaDB does; make it a check of the table",
			named[other].Name))
	case changed != nil:
		c.reject(partlyUnsupported(at, "MySQL takes no CHECK on column %q, which the action of a foreign key changes; drop one of the two", changed.Name))
	case len(tokens) == 1 && len(named) == 1:
		c.reject(partlyUnsupported(at, "MySQL needs a comparison in a CHECK, though MariaDB does not; write %s <> 0", tokens[0].Text))
	}
}

// checkExpression checks what a computed column is computed from.
func (c *tableCheck) checkExpression(column *schema.Column) {
	computed := column.Computed
	if c.table.ORM == schema.GORM && c.d != dialect.PostgreSQL || c.d == dialect.MSSQL {
		return
	}
	at, named, stored := computed.Span.Or(column.Span()), c.columnsIn(computed.SQL), computed.Persisted != nil && *computed.Persisted
	switch call := coltype.ChangingCall(computed.SQL); {
	case call != "" && c.d == dialect.MySQL && !stored:
		c.reject(partlyUnsupported(at, "MySQL computes no column from %s, as its result changes, though MariaDB does; use a default", call), column)
	case call != "":
		c.reject(unsupported(at, "%s computes no column from %s, as its result changes; use a default", c.d.Title(), call), column)
	case c.d != dialect.MySQL:
	case slices.ContainsFunc(named, c.isNumbered):
		c.reject(partlyUnsupported(at, "MySQL computes no column from one that it numbers, though MariaDB does; compute it in the query"), column)
	case stored && c.changedByKey(named, "SET NULL", "CASCADE") != nil:
		c.reject(partlyUnsupported(at,
			"MySQL stores no column that is computed from one whose foreign key has CASCADE or SET NULL; do not persist it"), column)
	}
}

// columnsIn returns the columns of the table that some SQL names.
func (c *tableCheck) columnsIn(sql string) (named []*schema.Column) {
	for _, mention := range sqlnames.Columns(sql) {
		if i := slices.IndexFunc(c.table.Columns, func(column *schema.Column) bool { return mention.Name.Names(column.Name) }); i >= 0 {
			named = append(named, c.table.Columns[i])
		}
	}
	return named
}

// changedByKey returns the first of some columns whose foreign key has an action that ends in one of some ways, or nil.
func (c *tableCheck) changedByKey(columns []*schema.Column, endings ...string) *schema.Column {
	for _, key := range c.table.CertainForeignKeys() {
		for _, a := range actionsOf(key) {
			acts := slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(a.event+" "+a.action, ending) })
			if i := slices.IndexFunc(columns, func(column *schema.Column) bool { return slices.Contains(key.Columns, column) }); acts && i >= 0 {
				return columns[i]
			}
		}
	}
	return nil
}
