package diagnostics

import (
	"cmp"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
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
