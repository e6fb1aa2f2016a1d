package diagnostics

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkBunCodecs finds the fields that Bun cannot write, or cannot read back.
func checkBunCodecs(p *pass) {
	for c := range p.bunColumns() {
		var f finding.Finding
		switch value := c.Value; {
		case value.Kind != bun.Unsupported && value.Kind != bun.Array && value.Kind != bun.Struct, c.has("msgpack"):
			continue
		case value.Kind == bun.Unsupported && !value.Writes():
			f = finding.Errorf(finding.UnmappedType, c.TypeSpan, "Bun panics when it writes a value of type %s; tag the field `bun:\"-\"`", c.goType())
		case value.Kind == bun.Array && !value.Scans() && !c.has("array") && !c.has("json_use_number") && !strings.HasSuffix(c.written(), "[]"):
			f = finding.Errorf(finding.UnmappedType, c.TypeSpan, "Bun cannot scan into the array %s, so every SELECT fails; use a slice, or a type with a Scan method", c.goType())
		case value.Kind == bun.Struct && encodesAsEmptyJSON(value):
			f = finding.Warningf(finding.UnmappedType, c.TypeSpan, "Bun stores %s as JSON, and it has no exported field, so the column only ever holds {}; give the type Value and Scan methods", c.goType())
		default:
			continue
		}
		leaveOut := c.Tag.Add("-")
		if c.Tag.Present {
			leaveOut = c.Tag.Replace(c.Tag.Value.Span(), "-")
		} else {
			leaveOut.Text = strings.Replace(leaveOut.Text, ",-", "-", 1)
		}
		p.report(f.WithFix("Leave the field out", leaveOut))
	}
}

func encodesAsEmptyJSON(value bun.Value) bool {
	fields, _ := value.Type.Underlying().(*types.Struct)
	for field := range fields.Fields() {
		if field.Exported() || field.Embedded() {
			return false
		}
	}
	return fields.NumFields() > 0 && !value.Writes() && program.Method(value.Type, "MarshalJSON") == nil && program.Method(value.Type, "MarshalText") == nil
}
