package diagnostics

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkSoftDelete finds a column that marks deleted rows, and cannot hold what the other rows need.
func checkSoftDelete(p *check.Pass) {
	for column := range p.OwnColumns() {
		if column.SoftDelete == schema.NoSoftDelete {
			continue
		}
		t, needsNull := column.Field.Tag, column.SoftDelete == schema.NullUntilDeleted
		notNull := cmp.Or(t.Option("not null"), t.Option("notnull"))
		switch form := p.ParsedDefault(column.Default).Form; {
		case form == coltype.Clock || needsNull && column.Default != "" && form != coltype.Null:
			f := finding.Warningf(finding.SoftDelete, column.DefaultSpan.Or(column.Span()), "this default marks each new row as deleted; remove it")
			p.ReportIn(column.Table, withoutDefault(f, column))
		case needsNull && notNull != nil && !column.Nullable:
			f := finding.Errorf(finding.SoftDelete, notNull.Span,
				"a row that is not deleted has NULL in %s, which %s rejects; remove it", column.Name, notNull.Spec.Name)
			p.ReportIn(column.Table, fix.WithRemoval(f, t, notNull))
		}
	}
}

// checkSoftDeleteKeys finds the unique keys that do not do among the live rows what they would without soft delete.
func checkSoftDeleteKeys(p *check.Pass) {
	for mark := range p.OwnColumns() {
		table := mark.Table
		if mark.SoftDelete == schema.NoSoftDelete || table.External || table.Frozen || p.TroubledColumns(mark) {
			continue
		}
		keys := uniqueKeys(table)
		for _, key := range keys {
			others := slices.DeleteFunc(slices.Clone(key.columns), func(c *schema.Column) bool { return c == mark })
			// A key that is unique without the mark is as strict as this one was meant to be.
			covered := slices.ContainsFunc(keys, func(other uniqueKey) bool {
				return other.span != key.span && !slices.ContainsFunc(other.columns, func(c *schema.Column) bool { return !slices.Contains(others, c) })
			})
			switch {
			case len(others) == 0 || covered || key.primary || p.TroubledColumns(others...):
			case len(others) < len(key.columns):
				checkKeyWithMark(p, key, mark, others)
			case key.where == "":
				p.Report(finding.Hintf(finding.SoftDelete, key.span,
					"a deleted row keeps its %s, so no new row can have the same; if it should, %s",
					schema.ColumnNames(others), liveRowsOnly(mark, p.DialectOf(table))).See(mark.Span(), "rows are marked as deleted here"))
			}
		}
	}
}

func checkKeyWithMark(p *check.Pass, key uniqueKey, mark *schema.Column, others []*schema.Column) {
	d := p.DialectOf(mark.Table)
	// SQL Server takes NULLs for equal, as PostgreSQL does when it is told to.
	if mark.SoftDelete != schema.NullUntilDeleted || !mark.Nullable || d == dialect.MSSQL ||
		key.nullsEqual || strings.Contains(strings.ToLower(key.where), "not null") {
		return
	}
	p.Report(finding.Warningf(finding.SoftDelete, spanInModel(key.span, mark),
		"%s is NULL in every row that is not deleted, and NULLs never clash, so this key lets rows with the same %s in; leave %[1]s out and %[3]s",
		mark.Name, schema.ColumnNames(others), liveRowsOnly(mark, d)).See(mark.Span(), "rows are marked as deleted here"))
}

// spanInModel returns a place if it is in the model of a column, and else that column's field there.
func spanInModel(span source.Span, column *schema.Column) source.Span {
	if column.Table.Model.Decl.Span.Contains(span) {
		return span
	}
	return column.Field.Outermost().Span()
}

// liveRowsOnly says how to make a key hold among the rows that are not deleted.
func liveRowsOnly(mark *schema.Column, d dialect.Dialect) string {
	switch {
	case mark.SoftDelete == schema.ZeroUntilDeleted:
		return "add " + mark.Name + " to the key"
	case d == dialect.MySQL:
		return "add a column to the key that is 0 until the row is deleted"
	case mark.Table.ORM == schema.GORM:
		return "write uniqueIndex:,where:" + mark.Name + " IS NULL"
	}
	return "create a unique index WHERE " + mark.Name + " IS NULL instead"
}
