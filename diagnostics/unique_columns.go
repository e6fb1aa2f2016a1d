package diagnostics

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source"
)

// A columnList is the columns of a key or of an index over plain columns and all rows.
type columnList struct {
	columns []*schema.Column
	unique  bool
}

func columnLists(table *schema.Table) []columnList {
	var lists []columnList
	if table.PrimaryKey != nil {
		lists = append(lists, columnList{table.PrimaryKey.Columns, true})
	}
	for _, key := range table.Uniques {
		lists = append(lists, columnList{key.Columns, true})
	}
	for _, index := range table.Indexes {
		list := columnList{unique: index.Unique}
		for _, part := range index.Parts {
			if part.Expression == "" {
				list.columns = append(list.columns, part.Column)
			}
		}
		if len(list.columns) == len(index.Parts) && index.Where == "" {
			lists = append(lists, list)
		}
	}
	return lists
}

func isUnique(p *check.Pass, table *schema.Table, columns []*schema.Column) bool {
	if table.PrimaryKey != nil && slices.Equal(table.PrimaryKey.Columns, columns) {
		return true
	}
	if len(columns) == 1 { // the text of a type may hold a constraint
		if t := p.TypeOf(columns[0], p.DialectOf(table)); t != nil && (t.Mentions("unique") || t.Mentions("primary", "key")) {
			return true
		}
	}
	return slices.ContainsFunc(columnLists(table), func(list columnList) bool {
		return list.unique && len(list.columns) == len(columns) &&
			!slices.ContainsFunc(list.columns, func(c *schema.Column) bool { return !slices.Contains(columns, c) })
	})
}

// leadsIndex reports whether some columns are, in this order, the first of a key or an index.
func leadsIndex(table *schema.Table, columns []*schema.Column) bool {
	return slices.ContainsFunc(columnLists(table), func(list columnList) bool {
		return len(list.columns) >= len(columns) && slices.Equal(list.columns[:len(columns)], columns)
	})
}

// A uniqueKey is a primary key, a unique constraint or a unique index over plain columns.
type uniqueKey struct {
	columns             []*schema.Column
	where               string
	primary, nullsEqual bool
	span                source.Span
}

func uniqueKeys(table *schema.Table) (keys []uniqueKey) {
	if key := table.PrimaryKey; key != nil {
		keys = append(keys, uniqueKey{columns: key.Columns, primary: true, span: key.Span})
	}
	for _, key := range table.Uniques {
		keys = append(keys, uniqueKey{columns: key.Columns, span: key.Span})
	}
	for _, index := range table.Indexes {
		key := uniqueKey{where: index.Where, nullsEqual: index.NullsEqual, span: index.Span}
		for _, part := range index.Parts {
			if part.Expression == "" {
				key.columns = append(key.columns, part.Column)
			}
		}
		if index.Unique && len(key.columns) == len(index.Parts) {
			keys = append(keys, key)
		}
	}
	return keys
}
