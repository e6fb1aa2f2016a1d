package diagnostics

import (
	"strings"

	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkBunNumbering finds a column that is meant to be numbered, and that the database or Bun does not let be.
func checkBunNumbering(p *pass) {
	for c := range p.bunColumns() {
		if !c.AutoIncrement && !c.Identity && !c.NumberedByType() || c.has("default") {
			continue
		}
		d, table := p.dialectOf(c.column().Table), c.column().Table
		definition, known := c.Definition(d)
		upper := strings.ToUpper(definition)
		switch kind := c.Value.Kind; {
		case !c.AutoIncrement:
			// MySQL numbers a row that is given 0.
			if kind == bun.Integer && !c.NullZero && !c.Value.IsPointer && (d == dialect.PostgreSQL || d == dialect.Unknown && (c.Identity || strings.Contains(upper, "SERIAL"))) {
				p.report(finding.Warningf(finding.AutoIncrement, c.Tag.Span("identity").Or(c.Tag.Span("type")), "Bun inserts the field's 0 instead of letting the database number the row; add autoincrement").
					WithFix("Add autoincrement", c.Tag.Add("autoincrement")))
			}
		case c.NumberedByType() || !known || kind == bun.Unknown || bun.CreatedElsewhere(table):
		case (kind == bun.String || kind == bun.Array || kind == bun.Bytes || kind == bun.Time || kind == bun.Bool) && !strings.Contains(upper, "INT") && !strings.Contains(upper, "SERIAL"):
			p.report(finding.Warningf(finding.AutoIncrement, c.Tag.Span("autoincrement"), "a database numbers only integers, and %s is %s; use an integer, or give the column a default", c.Name, c.goType()).
				WithFix("Remove autoincrement", c.Tag.Remove(c.Tag.Option("autoincrement"))))
		case d == dialect.PostgreSQL && !c.Identity && c.has("type") && !strings.Contains(upper, "SERIAL"):
			f := finding.Warningf(finding.AutoIncrement, c.Tag.Span("type"), "Bun adds a sequence only to the types SMALLINT, INTEGER and BIGINT, in capitals, so this column has none and inserts fail")
			if meant := bunSerialSpellings[upper]; meant != "" {
				f = f.WithFix("Change to type:"+meant, c.Tag.Replace(c.Tag.Span("type"), "type:"+meant))
			}
			p.report(f)
		case d == dialect.SQLite && (upper != "INTEGER" || !c.PrimaryKey || len(table.PrimaryKey.Columns) > 1):
			p.report(finding.Warningf(finding.AutoIncrement, c.Tag.Span("autoincrement"), "SQLite numbers only an INTEGER that is the whole primary key, so %s gets no value", c.Name))
		}
	}
}

var bunSerialSpellings = map[string]string{
	"SMALLINT": "SMALLINT", "INT2": "SMALLINT", "INTEGER": "INTEGER", "INT": "INTEGER", "INT4": "INTEGER", "BIGINT": "BIGINT", "INT8": "BIGINT",
}
