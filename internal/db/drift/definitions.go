package drift

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// when returns a text if a condition holds, and otherwise nothing.
func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// after returns a value behind its keyword, and nothing for no value.
func after(keyword, value string) string { return when(value != "", keyword+" "+value) }

func (p *planner) named(keyword, name string) string {
	return when(name != "", keyword+" "+p.Dialect.Quote(name))
}

func list(items []string, spell func(string) string) string {
	spelled := make([]string, len(items))
	for i, item := range items {
		spelled[i] = spell(item)
	}
	return "(" + strings.Join(spelled, ", ") + ")"
}

// offSQL returns the clause that keeps something out of force. The reasons in lower case have none.
func offSQL(off string) string { return when(off == strings.ToUpper(off), off) }

// columnSQL returns a column's whole definition, as CREATE TABLE, ADD COLUMN and MODIFY COLUMN take it.
func (p *planner) columnSQL(table *catalog.Table, c *catalog.Column) string {
	d, sqlType := p.Dialect, c.Type
	if d == dialect.PostgreSQL && c.Serial && c.Sequence == "" {
		sqlType = catalog.SerialType(p.typeOf(c).Canonical)
	}
	parts := []string{d.Quote(c.Name), sqlType, p.named("CHARACTER SET", c.Charset), p.named("COLLATE", c.Collation)}
	if c.Computed != "" {
		parts = append(parts, "GENERATED ALWAYS AS ("+c.Computed+")", cmp.Or(when(c.Stored, "STORED"), "VIRTUAL"))
	}
	if c.Identity != nil {
		parts = append(parts, identitySQL(c.Identity))
	}
	switch {
	case c.Computed != "" && p.MariaDB: // which takes neither
	case !c.Nullable, d == dialect.MySQL && p.InKey(table, c.Name):
		parts = append(parts, "NOT NULL", c.OnNull)
	case d == dialect.MySQL && c.Computed == "": // or a TIMESTAMP may be NOT NULL
		parts = append(parts, "NULL")
	}
	parts = append(parts, after("DEFAULT", c.Default))
	switch {
	case d == dialect.SQLite && c.Serial && p.InKey(table, c.Name):
		parts = append(parts, p.named("CONSTRAINT", table.PrimaryKey.Name), "PRIMARY KEY", table.PrimaryKey.Options, "AUTOINCREMENT")
	case d == dialect.MySQL:
		parts = append(parts, after("ON UPDATE", c.OnUpdate), when(c.Serial, "AUTO_INCREMENT"), c.Extra, when(c.Comment != "", "COMMENT "+d.Literal(c.Comment)))
		for _, check := range table.Checks {
			parts = append(parts, when(check.Column != "" && p.SameName(check.Column, c.Name), "CHECK ("+check.SQL+")"))
		}
	}
	return source.Words(parts...)
}

// indexSQL returns an index's keys and all that follows them.
func (p *planner) indexSQL(index *catalog.Index) string {
	return source.Words("("+index.KeySQL(p.Dialect)+")", index.Options, offSQL(index.Off), after("WHERE", index.Where))
}

func (p *planner) primaryKeySQL(key *catalog.Index) string {
	return source.Words(p.named("CONSTRAINT", key.Name), "PRIMARY KEY", p.indexSQL(key))
}

// inTable reports whether an index is made and dropped as a part of its table, and not by statements of its own.
func (p *planner) inTable(index *catalog.Index) bool {
	return p.Dialect == dialect.MySQL || index.Constraint || index.Exclusion
}

// tableIndexSQL returns the definition of an index that is a part of its table.
func (p *planner) tableIndexSQL(index *catalog.Index) string {
	if p.Dialect == dialect.MySQL {
		class, hash := strings.ToUpper(index.Method), index.Method == "hash"
		return source.Words(when(index.Unique, "UNIQUE"), when(!hash, class), cmp.Or(p.named("INDEX", index.Name), "INDEX"),
			p.indexSQL(index), when(hash, "USING HASH"))
	}
	rest := *index
	options, nulls := strings.CutPrefix(index.Options, catalog.NullsNotDistinct)
	rest.Options = strings.TrimSpace(options)
	return source.Words(p.named("CONSTRAINT", index.Name), "UNIQUE", when(nulls, catalog.NullsNotDistinct), p.indexSQL(&rest))
}

func (p *planner) createIndexSQL(table *catalog.Table, index *catalog.Index) string {
	return source.Words("CREATE", when(index.Unique, "UNIQUE"), cmp.Or(p.named("INDEX", index.Name), "INDEX"), "ON", table.Name.SQL(p.Dialect),
		when(p.Dialect == dialect.PostgreSQL, p.named("USING", index.Method)), p.indexSQL(index))
}

func (p *planner) checkSQL(check *catalog.Check) string {
	return source.Words(p.named("CONSTRAINT", check.Name), "CHECK ("+check.SQL+")", check.Options, offSQL(check.Off))
}

func (p *planner) foreignKeySQL(key *catalog.ForeignKey) string {
	columns := func(names []string) string {
		return when(names != nil, list(names, func(name string) string {
			return when(key.Period && name == names[len(names)-1], "PERIOD ") + p.Dialect.Quote(name)
		}))
	}
	return source.Words(p.named("CONSTRAINT", key.Name), "FOREIGN KEY", columns(key.Columns),
		"REFERENCES", key.Target.SQL(p.Dialect), columns(key.TargetColumns),
		after("MATCH", key.Match), after("ON DELETE", key.OnDelete), after("ON UPDATE", key.OnUpdate), key.Deferral, offSQL(key.Off))
}

// constraintsSQL returns the definitions of what a table has and another lacks, but for columns and separate indexes.
func (p *planner) constraintsSQL(table, other *catalog.Table) []string {
	var all []string
	inColumn := p.Dialect == dialect.SQLite && slices.ContainsFunc(table.Columns, func(c *catalog.Column) bool { return c.Serial && p.InKey(table, c.Name) })
	if table.PrimaryKey != nil && table.PrimaryKey != other.PrimaryKey && !inColumn {
		all = append(all, p.primaryKeySQL(table.PrimaryKey))
	}
	indexes := without(table.Indexes, other.Indexes)
	if p.Dialect == dialect.MySQL { // it could give an index the name that a later one has
		slices.SortStableFunc(indexes, func(a, b *catalog.Index) int { return min(len(b.Name), 1) - min(len(a.Name), 1) })
	}
	for _, index := range indexes {
		all = append(all, when(p.inTable(index), p.tableIndexSQL(index)))
	}
	for _, check := range without(table.Checks, other.Checks) {
		all = append(all, when(check.Column == "", p.checkSQL(check)))
	}
	for _, key := range without(table.ForeignKeys, other.ForeignKeys) {
		all = append(all, p.foreignKeySQL(key))
	}
	return without(all, []string{""})
}

// bodySQL returns what CREATE TABLE has in parentheses.
func (p *planner) bodySQL(table *catalog.Table) string {
	var items []string
	for _, column := range table.Columns {
		items = append(items, p.columnSQL(table, column))
	}
	return "(\n\t" + strings.Join(append(items, p.constraintsSQL(table, &catalog.Table{})...), ",\n\t") + "\n)"
}

// without returns the items that are not among some others.
func without[T comparable](items, others []T) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return slices.Contains(others, item) })
}
