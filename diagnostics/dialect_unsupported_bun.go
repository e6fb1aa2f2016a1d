package diagnostics

import (
	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkBunUntyped finds a column for which Bun has no SQL type, which only SQLite accepts.
func checkBunUntyped(p *pass) {
	for c := range p.bunColumns() {
		table := c.column().Table
		d := p.dialectOf(table)
		if !d.Real() || d == dialect.SQLite || table.Frozen || bun.CreatedElsewhere(table) || c.Value.Kind == bun.Unsupported || p.troubledField(c.Field) {
			continue
		}
		if definition, known := c.Definition(d); !known || definition != "" && definition != "[]" {
			continue
		}
		f := finding.Errorf(finding.DialectUnsupported, c.TypeSpan, "Bun has no SQL type for %s on %s and writes the column without one, so CREATE TABLE fails; add a type", c.goType(), d.Title())
		if sqlType := bunTypeFor(c, d); sqlType != "" {
			f = f.WithFix("Add type:"+sqlType, c.Tag.Add("type:"+sqlType))
		}
		p.report(f)
	}
}

// bunTypeFor returns a type that holds what Bun writes for a field, or "".
func bunTypeFor(c bunColumn, d dialect.Dialect) string {
	switch {
	case c.Value.Kind == bun.Interface:
		return "json"
	case c.Value.Kind != bun.Array || !c.Value.IsUUID():
		return ""
	case d == dialect.MSSQL:
		return "uniqueidentifier"
	}
	return "char(36)"
}
