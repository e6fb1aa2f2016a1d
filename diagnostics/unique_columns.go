package diagnostics

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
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
