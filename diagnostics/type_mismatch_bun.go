package diagnostics

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkBunContainers finds an array or an hstore that the Go type or the column does not fit.
func checkBunContainers(p *pass) {
	for c := range p.bunColumns() {
		array, written := c.Tag.Option("array"), strings.ToLower(c.written())
		if array == nil && written == "" && !c.has("hstore") || c.Value.Kind == bun.Unknown {
			continue
		}
		if d := p.dialectOf(c.column().Table); d != dialect.Unknown && d != dialect.PostgreSQL {
			continue // the other dialects ignore these options
		}
		_, sequence := c.Value.Element()
		switch {
		case array != nil && !sequence:
			p.report(finding.Errorf(finding.TypeMismatch, array.Span, "array needs a slice, and %s is %s, so Bun cannot write it", c.Name, c.goType()).
				WithFix("Remove array", c.Tag.Remove(array)))
		case strings.HasSuffix(written, "[]") && !sequence:
			p.report(finding.Errorf(finding.TypeMismatch, c.Tag.Span("type"), "a type that ends in [] needs a slice, and %s is %s, so Bun cannot write it", c.Name, c.goType()))
		case array != nil && (written == "json" || written == "jsonb"):
			p.report(finding.Warningf(finding.TypeMismatch, array.Span, "array makes Bun write a PostgreSQL array, which is not valid %s", c.written()).
				WithFix("Remove array", c.Tag.Remove(array)))
		case array == nil && c.Value.Kind == bun.Slice && spellsArrayOtherwise(written) && !c.Value.Writes():
			p.report(finding.Warningf(finding.TypeMismatch, c.Tag.Span("type"), "Bun knows an array only by a type that ends in [], so it writes JSON, which the column rejects; add array").
				WithSafeFix("Add array", c.Tag.Add("array")))
		case array == nil && (written == "" && c.has("hstore") || c.written() == "HSTORE") && !mapsStrings(c.Value.Type):
			p.report(finding.Errorf(finding.TypeMismatch, c.Tag.Span("hstore").Or(c.Tag.Span("type")), "Bun's hstore takes only a map[string]string, and %s is %s", c.Name, c.goType()))
		case written == "hstore" && c.written() != "HSTORE" && c.Value.Kind == bun.Map && !c.Value.Writes():
			p.report(finding.Warningf(finding.TypeMismatch, c.Tag.Span("type"), "Bun knows the type only as HSTORE, in capitals, so it writes JSON, which the column rejects").
				WithSafeFix("Change to type:HSTORE", c.Tag.Replace(c.Tag.Span("type"), "type:HSTORE")))
		}
	}
}

func spellsArrayOtherwise(sqlType string) bool {
	return !strings.HasSuffix(sqlType, "[]") && (strings.Contains(sqlType, "[") || strings.HasSuffix(sqlType, " array"))
}

func mapsStrings(t types.Type) bool {
	m, ok := t.Underlying().(*types.Map)
	return ok && types.Identical(m.Key(), types.Typ[types.String]) && types.Identical(m.Elem(), types.Typ[types.String])
}

// bunMisfits are common types that Bun does not know, so that their columns get the type of any
// struct or array.
var bunMisfits = []struct {
	path, name string
	sqlType    string
	rejected   bool // PostgreSQL rejects the values
}{
	{"database/sql", "NullInt32", "INTEGER", true},
	{"database/sql", "NullInt16", "SMALLINT", true},
	{"database/sql", "NullByte", "SMALLINT", true},
	{"database/sql", "Null", "", true},
	{"net/netip", "Addr", "inet", true},
	{"net/netip", "Prefix", "cidr", true},
	{"github.com/google/uuid", "NullUUID", "uuid", true},
	{"github.com/google/uuid", "UUID", "uuid", false},
	{"github.com/gofrs/uuid", "UUID", "uuid", false},
	{"github.com/gofrs/uuid/v5", "UUID", "uuid", false},
	{"github.com/shopspring/decimal", "Decimal", "numeric", false},
}

// checkBunDerivedTypes finds a column to which Bun gives a PostgreSQL type that does not suit its values.
func checkBunDerivedTypes(p *pass) {
	for c := range p.bunColumns() {
		if c.Value.Kind != bun.Struct && c.Value.Kind != bun.Array || c.has("type") || c.has("composite") || p.dialectOf(c.column().Table) != dialect.PostgreSQL {
			continue
		}
		for _, misfit := range bunMisfits {
			if !c.Value.Is(misfit.path, misfit.name) {
				continue
			}
			derived, _ := c.Definition(dialect.PostgreSQL)
			f := finding.Hintf(finding.TypeMismatch, c.TypeSpan, "Bun does not know %s and would create the column as %s; add a type", c.goType(), derived)
			if misfit.rejected && !bun.CreatedElsewhere(c.column().Table) {
				f = finding.Warningf(finding.TypeMismatch, c.TypeSpan, "Bun does not know %s and would create the column as %s, which rejects its values; add a type", c.goType(), derived)
			}
			if misfit.sqlType != "" {
				f = f.WithFix("Add type:"+misfit.sqlType, c.Tag.Add("type:"+misfit.sqlType))
			}
			p.report(f)
		}
	}
}
