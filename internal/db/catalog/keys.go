package catalog

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// Supports reports whether MySQL can use an index for a foreign key, each of which needs one.
func (s Server) Supports(index *Index, key *ForeignKey) bool {
	return index != nil && index.Method != "fulltext" && len(index.Keys) >= len(key.Columns) &&
		s.SameNames(index.Columns()[:len(key.Columns)], key.Columns)
}

// Implicit reports whether MySQL made an index of its own accord, for one of some foreign keys.
func (s Server) Implicit(index *Index, keys []*ForeignKey) bool {
	return s.Dialect == dialect.MySQL && !index.Unique && slices.ContainsFunc(keys, func(key *ForeignKey) bool {
		return s.SameNames(index.Columns(), key.Columns) && (index.Name == key.Name || Numbered(index.Name, key.Columns[0]))
	})
}

// Numbered reports whether a name is a stem, alone or with a number that a database has added.
func Numbered(name, stem string) bool {
	suffix, ok := strings.CutPrefix(name, stem)
	return ok && strings.Trim(strings.TrimPrefix(suffix, "_"), "0123456789") == ""
}

// InKey reports whether a column is a part of its table's primary key.
func (s Server) InKey(table *Table, column string) bool {
	return table.PrimaryKey != nil && s.Contains(table.PrimaryKey.Columns(), column)
}

// Contains reports whether a column is among some.
func (s Server) Contains(columns []string, column string) bool {
	return slices.ContainsFunc(columns, func(other string) bool { return s.SameName(other, column) })
}

// Refers reports whether a column is a part of one of its table's foreign keys.
func (s Server) Refers(table *Table, column string) bool {
	return slices.ContainsFunc(table.ForeignKeys, func(key *ForeignKey) bool { return s.Contains(key.Columns, column) })
}

// Undeclarable says what kind of index it is, if orm has no declaration for that kind.
func (x *Index) Undeclarable() string {
	switch {
	case x.Exclusion:
		return "exclusion constraint"
	case x.Method == "fulltext", x.Method == "spatial", x.Method == "vector":
		return x.Method + " index"
	case x.Off != "":
		return x.Off + " index"
	}
	return ""
}

// Undeclarable says what kind of foreign key it is, if orm has no declaration for that kind.
func (k *ForeignKey) Undeclarable() string {
	switch {
	case k.Period:
		return "temporal foreign key"
	case k.Off != "":
		return k.Off + " foreign key"
	}
	return ""
}

// AllIndexes returns the primary key, if there is one, and the other indexes.
func (t *Table) AllIndexes() []*Index {
	if t.PrimaryKey == nil {
		return t.Indexes
	}
	return append([]*Index{t.PrimaryKey}, t.Indexes...)
}

// LeadsKey reports whether a column is the first of the primary key or of a unique constraint, as
// MySQL wants of one that CREATE TABLE makes AUTO_INCREMENT.
func (s Server) LeadsKey(table *Table, column string) bool {
	return slices.ContainsFunc(table.AllIndexes(), func(index *Index) bool {
		return index.Constraint && len(index.Keys) > 0 && s.SameName(index.Keys[0].Column, column)
	})
}

// Plain reports whether the index is over whole columns in ascending order.
func (x *Index) Plain() bool {
	return !slices.ContainsFunc(x.Keys, func(key Key) bool { return key.Column == "" || key != Key{Column: key.Column} })
}
