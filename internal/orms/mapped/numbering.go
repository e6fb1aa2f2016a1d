package mapped

import (
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// numbered reports whether the database numbers a column: as in SQLAlchemy, an integer that is the
// whole primary key and has no other source of values, or a part of the key that asks for it.
func (c *column) numbered() bool {
	if c.Identity != nil {
		return true
	}
	if asked, given := c.options.truth("autoincrement"); given {
		return asked && c.PrimaryKey && c.isInteger()
	}
	return c.isWholeKey() && c.takesNumbers()
}

func (c *column) isInteger() bool {
	t := sqltype.Of(c.Type, dialect.Generic)
	return t != nil && t.Family() == sqltype.Integer
}

// takesNumbers reports whether a column is an integer with no other source of values.
func (c *column) takesNumbers() bool {
	return c.isInteger() && !c.refers && c.Default == "" && c.Computed == nil && !c.options.has("default") && !c.FetchedOnInsert
}

func (c *column) isWholeKey() bool {
	return c.PrimaryKey && c.Table.PrimaryKey != nil && len(c.Table.PrimaryKey.Columns) == 1
}

// makeRowID makes a numbered key INTEGER on SQLite, which numbers no other type and keeps 64 bits in it.
func (c *column) makeRowID() {
	declared, _ := c.Type.(*sqltype.Column)
	if declared == nil || declared.Default == nil || declared.Variants[dialect.SQLite] != nil || !c.isWholeKey() ||
		declared.Default.Family() != sqltype.Integer || declared.Default.SQL(dialect.SQLite) == "INTEGER" {
		return
	}
	variants := map[dialect.Dialect]*sqltype.Type{dialect.SQLite: {Name: "Integer"}}
	maps.Copy(variants, declared.Variants)
	c.Type, c.inheritedType = &sqltype.Column{Default: declared.Default, Variants: variants}, declared
}

// leadWithNumbered puts the numbered column first in a key whose order no orm.PrimaryKey gives, as MySQL needs
// and SQLAlchemy does. The model's identity keeps the order of its fields.
func (r *reader) leadWithNumbered(m *model) {
	for _, c := range m.columns {
		if key := m.table.PrimaryKey; c.AutoIncrement && c.Identity == nil && len(key.Columns) > 1 && !m.table.keyOrdered &&
			!key.Columns[0].AutoIncrement {
			others := slices.DeleteFunc(slices.Clone(key.Columns), func(other *schema.Column) bool { return other == &c.Column })
			key.Columns = append([]*schema.Column{&c.Column}, others...)
		}
	}
}
