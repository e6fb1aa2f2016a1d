package ddl

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// needsOwnIndex reports whether a table refers to columns of its own that only an index makes unique.
// The key cannot be added before that index exists.
func needsOwnIndex(table *schema.Table, key *schema.ForeignKey) bool {
	covers := func(columns []*schema.Column) bool {
		return len(columns) == len(key.TargetColumns) &&
			!slices.ContainsFunc(columns, func(c *schema.Column) bool { return !slices.Contains(key.TargetColumns, c) })
	}
	if key.Target != table || table.PrimaryKey != nil && covers(table.PrimaryKey.Columns) ||
		slices.ContainsFunc(table.Uniques, func(unique *schema.Key) bool { return covers(unique.Columns) }) {
		return false
	}
	return slices.ContainsFunc(table.Indexes, func(index *schema.Index) bool { return index.Unique })
}
