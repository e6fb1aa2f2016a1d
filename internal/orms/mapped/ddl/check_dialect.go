package ddl

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Checks are those about the DDL of orm models.
var Checks = &check.ORM{
	List:    check.List{Late: []check.Func{check.PerPackage(checkRowID), check.PerPackage(checkSQLiteNumbering), check.PerPackage(checkDeferral)}},
	Default: Default, Numbered: Numbered, IndexName: IndexName,
}

// checkRowID checks the keys that get SQLite's AUTOINCREMENT.
func checkRowID(p *check.Pass) {
	const variant = "type.sqlite:Integer"
	for table := range p.OwnTables() {
		key := AutoincrementKey(table)
		if key == nil || p.DialectOf(table) != dialect.SQLite {
			continue
		}
		t, at := p.TypeOf(key, dialect.SQLite), table.Model.Tag.Span("sqlite_autoincrement").Or(table.Span)
		if t == nil || t.Name == "integer" || p.TroubledColumns(key) || p.Troubled(at) {
			continue
		}
		f := finding.Errorf(finding.DialectUnsupported, at,
			"SQLite takes AUTOINCREMENT only on an INTEGER key, which has 64 bits, and %q is %s; add %s to it", key.Name, t.Text, variant)
		if key.Field != nil && key.Field.Tag.Option("type.sqlite") == nil {
			f = f.WithFix("Add "+variant, key.Field.Tag.Add(variant))
		}
		p.Report(f.See(key.Span(), "the key"))
	}
}

// checkSQLiteNumbering finds autoincrement on a part of a key.
func checkSQLiteNumbering(p *check.Pass) {
	for c := range p.OwnColumns() {
		if c.Table.ORM == schema.Mapped && c.AutoIncrement && c.Identity == nil && !isSoleKey(c) &&
			p.DialectOf(c.Table) == dialect.SQLite && !p.TroubledColumns(c) {
			p.Report(finding.Errorf(finding.DialectUnsupported, c.Field.Tag.Span("autoincrement").Or(c.Span()),
				"SQLite numbers only a column that is the whole primary key, so %q gets no value; make it the key, or set it yourself", c.Name))
		}
	}
}

// checkDeferral finds a deferrable key in a database that has none.
func checkDeferral(p *check.Pass) {
	for table := range p.OwnTables() {
		for _, key := range table.ForeignKeys {
			if d := p.DialectOf(table); table.ORM == schema.Mapped && key.Deferrable && !defersKeys(d) {
				p.Report(finding.Warningf(finding.DialectUnsupported, key.Span,
					"%s checks every foreign key at once, so this one is not deferred; for a cycle, use an optional key and post_update", d.Title()))
			}
		}
	}
}
