package diagnostics

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A tableCheck holds one table against the database that was chosen for it.
type tableCheck struct {
	*check.Pass
	table *schema.Table
	orm   *check.ORM
	d     dialect.Dialect

	columnTypes map[*schema.Column]*coltype.Type
	rejected    []*schema.Column // each column gets one finding
}

func checkDialects(p *check.Pass) {
	types := map[*schema.Column]*coltype.Type{}
	for table := range p.OwnTables() {
		if d := p.DialectOf(table); d.Real() && !table.External {
			clear(types)
			c := &tableCheck{Pass: p, table: table, orm: p.ORMs[table.ORM], d: d, columnTypes: types}
			c.checkColumns()
			c.checkNames()
			c.checkKeys()
			c.checkForeignKeys()
			c.checkSize()
		}
	}
}

// unsupported returns a finding for something that the database rejects.
func unsupported(at source.Span, format string, args ...any) finding.Finding {
	return finding.Errorf(finding.DialectUnsupported, at, format, args...)
}

// partlyUnsupported returns one for something that only MySQL or only MariaDB rejects, or that the
// database takes and then changes.
func partlyUnsupported(at source.Span, format string, args ...any) finding.Finding {
	return finding.Warningf(finding.DialectUnsupported, at, format, args...)
}

func fromRejection(at source.Span, r coltype.Rejection) finding.Finding {
	if r.Partial {
		return partlyUnsupported(at, "%s", r.Reason)
	}
	return unsupported(at, "%s", r.Reason)
}

// sound reports whether some columns have no finding that a further one might follow from.
func (c *tableCheck) sound(columns ...*schema.Column) bool {
	return !c.TroubledColumns(columns...) && !slices.ContainsFunc(columns, func(column *schema.Column) bool { return slices.Contains(c.rejected, column) })
}

// reject reports a finding about some columns, if they are sound.
func (c *tableCheck) reject(f finding.Finding, columns ...*schema.Column) {
	if c.sound(columns...) && !c.Troubled(f.Span) {
		c.rejected = append(c.rejected, columns...)
		if model := c.table.Model; !model.Decl.Span.Contains(f.Span) {
			f = f.See(model.Decl.Name, "in the table of this model")
		}
		c.Report(f)
	}
}

// typeOf is the pass's, in this dialect. A type that is not known has no family and no length.
func (c *tableCheck) typeOf(column *schema.Column) *coltype.Type {
	t := c.columnTypes[column]
	if t == nil {
		if t = c.TypeOf(column, c.d); t == nil {
			t = c.Classify("", c.d)
		}
		c.columnTypes[column] = t
	}
	return t
}

// columnLimits has the most columns that a table may have.
var columnLimits = map[dialect.Dialect]int{dialect.PostgreSQL: 1600, dialect.MySQL: 1017, dialect.SQLite: 2000, dialect.MSSQL: 1024}

const mysqlRowLimit = 65535

func (c *tableCheck) checkSize() {
	table, name := c.table, c.table.Model.Decl.Name
	switch count := len(table.Columns); {
	case count > columnLimits[c.d]:
		c.reject(unsupported(name, "table %q has %d columns, and %s allows %d; split it", table.Name, count, c.d.Title(), columnLimits[c.d]))
	case count == 0 && c.d != dialect.PostgreSQL && table.Model.Role == schema.RoleTable && !table.Incomplete && !c.Troubled(table.Model.Decl.Span):
		c.reject(unsupported(name, "%s takes no table without columns; add one", c.d.Title()))
	case c.d == dialect.MySQL && len(c.rejected) == 0:
		var widest *schema.Column
		total, most := 0, 0
		for _, column := range table.Columns {
			size := c.mysqlBytes(column, 0)
			if total += size; size >= most {
				widest, most = column, size
			}
		}
		if total > mysqlRowLimit {
			c.reject(unsupported(spanOfType(widest, c.d),
				"a row of table %q may take %d bytes, and MySQL allows %d outside TEXT and BLOB columns; make %q shorter, or TEXT",
				table.Name, total, mysqlRowLimit, widest.Name), widest)
		}
	}
}
