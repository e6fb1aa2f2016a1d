package diagnostics

import (
	"go/types"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkBunZeroDefaults finds a default that takes the place of an ordinary value, as Bun inserts
// DEFAULT for a field's zero value.
func checkBunZeroDefaults(p *pass) {
	for c := range p.bunColumns() {
		given := strings.Trim(c.column().Default, "()'")
		if given == "" || c.Value.IsPointer || c.PrimaryKey || c.AutoIncrement || c.column().Table.Frozen {
			continue
		}
		var f finding.Finding
		_, plain := c.Value.Type.(*types.Basic)
		if truth, _ := strconv.ParseBool(given); truth && c.Value.Kind == bun.Bool {
			f = finding.Warningf(finding.DefaultValue, c.Tag.Span("default"),
				"Bun puts the default in place of a zero value, so a row inserted with false is stored as true; make %s a pointer", c.Name)
		} else if number, _ := strconv.ParseFloat(given, 64); number != 0 && plain && (c.Value.Kind == bun.Integer || c.Value.Kind == bun.Float) && !c.NullZero {
			// Most numbers with a default are never meant to be 0.
			f = finding.Hintf(finding.DefaultValue, c.Tag.Span("default"), "a row inserted with 0 is stored with %s; if 0 is a valid value, make %s a pointer", given, c.Name)
		} else {
			continue
		}
		p.report(f.WithFix("Make "+c.Name+" a pointer", fix.MakeOptional(c.Field)))
	}
}
