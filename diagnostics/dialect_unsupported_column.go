package diagnostics

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

func (c *tableCheck) checkColumns() {
	var numbered *schema.Column
	for _, column := range c.table.Columns {
		if column.System {
			continue
		}
		c.checkType(column)
		if column.Default != "" {
			c.checkDefault(column)
		}
		if column.Computed != nil {
			c.checkComputed(column)
			c.checkExpression(column)
		}
		if c.isNumbered(column) {
			c.checkNumbering(column, numbered)
			numbered = cmp.Or(numbered, column)
		}
	}
	for _, check := range c.table.Checks {
		c.checkCondition(check, numbered)
	}
}

func (c *tableCheck) checkType(column *schema.Column) {
	f, ok := c.typeRejection(column)
	switch {
	case !ok:
	case c.takesTargetsType(column):
		c.rejected = append(c.rejected, column) // the target has the finding
	default:
		c.reject(f, column)
	}
}

func (c *tableCheck) typeRejection(column *schema.Column) (finding.Finding, bool) {
	var r coltype.Rejection
	switch declared := sqltype.Of(column.Type, c.d); {
	case declared != nil && declared.Name != "":
		r.Reason = declared.Unsupported(c.d)
		if r.Substitute = advisedType(r.Reason, declared); r.Reason == "" && declared.Family() == sqltype.Float {
			r, _ = c.typeOf(column).Rejection(c.d)
		}
	default:
		if r, _ = c.typeOf(column).Rejection(c.d); declared != nil && r.Substitute != "" {
			r.Substitute = dialect.Generic.Literal(r.Substitute)
		}
	}
	if r.Reason == "" {
		return finding.Finding{}, false
	}
	f, field := fromRejection(spanOfType(column, c.d), r), column.Field
	option := typeOptionOf(field, c.d)
	if option == nil && c.table.ORM == schema.Mapped {
		// A type map entry or a template is one mistake for all its columns.
		if decider := c.FieldAt(column.TypeReason.Span); typeOptionOf(decider, c.d) != nil {
			field, option = decider, typeOptionOf(decider, c.d)
			f.Span = option.Span
		}
	}
	switch {
	case r.Substitute == "":
	case option != nil:
		f = fix.WithRewrite(f, field.Tag, option.Value.Span(), r.Substitute, false)
	case c.table.ORM == schema.Mapped && field != nil && field.Kind == schema.ColumnField:
		f = f.WithFix("Add type:"+r.Substitute, field.Tag.Add("type:"+r.Substitute))
	}
	return f, true
}

// advisedType returns the type that a reason from sqltype says to use instead of one, if any.
func advisedType(reason string, declared *sqltype.Type) string {
	if _, advice, found := strings.Cut(reason, "; write type:"); found && declared.Element == nil {
		return advice
	}
	if _, advice, found := strings.Cut(reason, " has no type "+declared.Name+"; use "); found && declared.Enum == nil {
		advice, _, _ = strings.Cut(advice, ",")
		return advice
	}
	return ""
}

// takesTargetsType reports whether a column has its type only because it refers to another.
func (c *tableCheck) takesTargetsType(column *schema.Column) bool {
	if c.table.Generated {
		return true
	}
	return typeOptionOf(column.Field, c.d) == nil && slices.ContainsFunc(c.table.ForeignKeys, func(key *schema.ForeignKey) bool {
		i := slices.Index(key.Columns, column)
		if i < 0 || key.Target == nil || i >= len(key.TargetColumns) || key.TargetColumns[i] == nil {
			return i >= 0
		}
		target := key.TargetColumns[i]
		return target != column && (c.table.ORM == schema.Mapped || c.typeOf(target) == c.typeOf(column))
	})
}

func (c *tableCheck) checkDefault(column *schema.Column) {
	text := column.Default
	if spell := c.orm.Default; spell != nil {
		text = spell(column, c.d)
	}
	value := c.ParsedDefault(text)
	// GORM writes a truth value as its driver does.
	if c.table.ORM == schema.GORM && value.Form == coltype.Truth && c.d == dialect.MSSQL {
		return
	}
	if c.d == dialect.MySQL && column.PrimaryKey && value.Form == coltype.Null && !column.AutoIncrement {
		f := partlyUnsupported(column.DefaultSpan.Or(column.Span()), "MySQL takes no default of NULL in a primary key, though MariaDB does; remove it")
		c.reject(withoutDefault(f, column), column)
	}
	r, ok := c.typeOf(column).DefaultRejection(value, c.d)
	if !ok {
		return
	}
	if _, misfit := defaultMisfit(c.Pass, column, c.d); !misfit {
		f := fromRejection(column.DefaultSpan.Or(column.Span()), r)
		c.reject(withoutDefault(withDefault(f, column, r.Substitute, false), column), column)
	}
}

func (c *tableCheck) checkComputed(column *schema.Column) {
	at, persisted := column.Computed.Span.Or(column.Span()), column.Computed.Persisted
	switch stored := persisted != nil && *persisted; {
	case c.table.ORM != schema.Mapped:
	case column.Default != "" && c.d != dialect.MSSQL:
		c.reject(withoutDefault(unsupported(column.DefaultSpan.Or(at),
			"%s takes no default for a computed column; remove it", c.d.Title()), column), column)
	case c.d == dialect.PostgreSQL && persisted != nil && !stored:
		f := partlyUnsupported(column.OptionSpan("persisted"),
			"PostgreSQL has computed columns that are not stored only from version 18; remove persisted:false")
		c.reject(fix.WithoutOption(f, column.Field.Tag, "persisted"), column)
	case column.PrimaryKey && c.d == dialect.MySQL && stored:
		c.reject(partlyUnsupported(at, "MariaDB takes no computed column in a primary key, though MySQL does; use a unique constraint"), column)
	case column.PrimaryKey && (c.d == dialect.SQLite || c.d != dialect.PostgreSQL && !stored):
		c.reject(unsupported(at, "%s takes no computed column like %q in a primary key; use a unique constraint", c.d.Title(), column.Name), column)
	}
}

// isNumbered reports whether the DDL has the database number a column.
func (c *tableCheck) isNumbered(column *schema.Column) bool {
	if c.orm.Numbered == nil {
		return column.AutoIncrement
	}
	return (column.AutoIncrement || column.Identity != nil) && c.orm.Numbered(column, c.d)
}

// checkNumbering checks a column that the database numbers, given the table's first such column before it.
func (c *tableCheck) checkNumbering(column, earlier *schema.Column) {
	at, t := column.OptionSpan("autoIncrement", "autoincrement", "identity", "identity_always"), c.typeOf(column)
	onlyOne := c.d == dialect.MySQL || c.d == dialect.MSSQL
	integer := t.Family.Numeric() && (t.Family == coltype.Integer || c.d != dialect.PostgreSQL) || t.Family == coltype.Unknown || t.Family == coltype.Other
	// GORM and Bun write the numbering only for some types.
	written := c.table.ORM == schema.Mapped || c.table.ORM == schema.Bun && onlyOne ||
		t.Family == coltype.Integer && typeOptionOf(column.Field, c.d) == nil
	switch {
	case !written || c.d == dialect.SQLite:
	case !integer:
		c.reject(unsupported(at, "%s numbers only integer columns, and %q is %s; remove the option, or change the type",
			c.d.Title(), column.Name, t.Text), column)
	case earlier != nil && onlyOne:
		f := unsupported(at, "%s numbers only one column of a table, and %q has that already; turn it off for one", c.d.Title(), earlier.Name)
		c.reject(f.See(earlier.Span(), "the first numbered column"), column)
	case c.d == dialect.MySQL && !c.table.Incomplete && !leadsIndex(c.table, []*schema.Column{column}) && !c.leadsForeignKey(column):
		c.reject(unsupported(at, "MySQL numbers only a column that is the first of a key or an index, "+
			"and %q is not; put it first, or give it an index", column.Name), column)
	case column.Default != "" && c.table.ORM != schema.GORM &&
		c.ParsedDefault(column.Default).Form != coltype.Null && (onlyOne || c.table.ORM == schema.Bun):
		c.reject(withoutDefault(unsupported(column.DefaultSpan.Or(at),
			"%s takes no default for a column that it numbers; remove it", c.d.Title()), column), column)
	}
}

// leadsForeignKey reports whether MySQL makes an index that starts with a column for a foreign key.
func (c *tableCheck) leadsForeignKey(column *schema.Column) bool {
	return slices.ContainsFunc(c.table.ForeignKeys, func(key *schema.ForeignKey) bool { return slices.Index(key.Columns, column) == 0 })
}
