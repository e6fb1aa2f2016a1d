package diagnostics

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkBunNullZero finds a NOT NULL column to which nullzero writes an ordinary value as NULL. For
// strings, keys and enumerations the pair is a usual way to reject a value that was never set.
func checkBunNullZero(p *pass) {
	for c := range p.bunColumns() {
		if !c.NotNull || !c.NullZero || c.PrimaryKey || c.Value.IsPointer || c.column().AutoIncrement || c.Identity || c.has("default") {
			continue
		}
		_, plain := c.Value.Type.(*types.Basic)
		zero := "0"
		switch {
		case c.Value.Kind == bun.Bool:
			zero = "false"
		case c.Value.Kind != bun.Integer && c.Value.Kind != bun.Float, !plain, c.has("unique"), strings.HasSuffix(strings.ToLower(c.Name), "id"):
			continue
		}
		nullZero := c.Tag.Option("nullzero")
		f := finding.Warningf(finding.NullabilityMismatch, nullZero.Span, "nullzero writes %s as NULL, which notnull rejects, so %s can never be %[1]s; remove nullzero", zero, c.Name)
		if c.Value.Kind != bun.Bool && requiresStrings(c.column().Table) {
			f.Severity = finding.Hint
		}
		p.report(f.WithFix("Remove nullzero", c.Tag.Remove(nullZero)))
	}
}

// requiresStrings reports whether a table uses the pair on a string, which shows that its author
// means it to reject zero values.
func requiresStrings(table *schema.Table) bool {
	return slices.ContainsFunc(table.Columns, func(column *schema.Column) bool {
		a := bun.AttributeOf(column.Field)
		return a.Value.Kind == bun.String && a.NotNull && a.NullZero && !a.PrimaryKey && column.Default == ""
	})
}
