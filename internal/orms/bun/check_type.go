package bun

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkContainer finds an array or an hstore that the Go type or the column does not fit.
func checkContainer(p *check.Pass, d *fieldDecl, column *schema.Column) {
	array, written := d.tag.Option("array"), strings.ToLower(d.tag.ValueOf("type"))
	if array == nil && written == "" && !d.has("hstore") || d.holds.kind == unknownKind {
		return
	}
	if in := p.DialectOf(column.Table); in != dialect.Unknown && in != dialect.PostgreSQL {
		return // the other dialects ignore these options
	}
	element, sequence := d.holds.element()
	switch {
	case array != nil && !sequence:
		p.Report(finding.Errorf(finding.TypeMismatch, array.Span,
			"array needs a slice, and %s is %s, so Bun cannot write it", column.Field.Name, d.typeText()).
			WithFix("Remove array", d.tag.Remove(array)))
	case strings.HasSuffix(written, "[]") && !sequence:
		p.Report(finding.Errorf(finding.TypeMismatch, d.tag.Span("type"),
			"a type that ends in [] needs a slice, and %s is %s, so Bun cannot write it", column.Field.Name, d.typeText()))
	case array != nil && (written == "json" || written == "jsonb"):
		p.Report(finding.Warningf(finding.TypeMismatch, array.Span,
			"array makes Bun write a PostgreSQL array, which is not valid %s", d.tag.ValueOf("type")).
			WithFix("Remove array", d.tag.Remove(array)))
	case (array != nil || strings.HasSuffix(written, "[]")) && element.isJSON() && !d.has("msgpack"):
		f := finding.Errorf(finding.TypeMismatch, d.tag.Span("array").Or(d.tag.Span("type")),
			"Bun quotes each element of %s inside the array's own quotes, so every INSERT fails; "+
				"store the slice as JSON, or give the element a Value method", d.typeText())
		if array == nil || written == "" {
			f = f.WithFix("Store it as JSON", d.tag.Replace(f.Span, "type:jsonb"))
		}
		p.Report(f)
	case array == nil && d.holds.kind == sliceKind && spellsArrayOtherwise(written) && !d.holds.writes():
		p.Report(finding.Warningf(finding.TypeMismatch, d.tag.Span("type"),
			"Bun knows an array only by a type that ends in [], so it writes JSON, which the column rejects; add array").
			WithSafeFix("Add array", d.tag.Add("array")))
	case array == nil && (written == "" && d.has("hstore") || d.tag.ValueOf("type") == "HSTORE") && !mapsStrings(d.holds.goType):
		p.Report(finding.Errorf(finding.TypeMismatch, d.tag.Span("hstore").Or(d.tag.Span("type")),
			"Bun's hstore takes only a map[string]string, and %s is %s", column.Field.Name, d.typeText()))
	case written == "hstore" && d.tag.ValueOf("type") != "HSTORE" && d.holds.kind == mapKind && !d.holds.writes():
		p.Report(finding.Warningf(finding.TypeMismatch, d.tag.Span("type"),
			"Bun knows the type only as HSTORE, in capitals, so it writes JSON, which the column rejects").
			WithSafeFix("Change to type:HSTORE", d.tag.Replace(d.tag.Span("type"), "type:HSTORE")))
	}
}

func spellsArrayOtherwise(sqlType string) bool {
	return !strings.HasSuffix(sqlType, "[]") && (strings.Contains(sqlType, "[") || strings.HasSuffix(sqlType, " array"))
}

func mapsStrings(t types.Type) bool {
	m, ok := t.Underlying().(*types.Map)
	return ok && types.Identical(m.Key(), types.Typ[types.String]) && types.Identical(m.Elem(), types.Typ[types.String])
}

// misfits are common types that Bun does not know, so that their columns get the type of any
// struct or array.
var misfits = []struct {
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

// checkDerivedType finds a column to which Bun gives a PostgreSQL type that does not suit its values.
func checkDerivedType(p *check.Pass, d *fieldDecl, column *schema.Column) {
	if d.holds.kind != structKind && d.holds.kind != arrayKind || d.has("type") || d.has("composite") || p.DialectOf(column.Table) != dialect.PostgreSQL {
		return
	}
	for _, misfit := range misfits {
		if !d.holds.is(misfit.path, misfit.name) {
			continue
		}
		derived, _ := d.definition(dialect.PostgreSQL)
		f := finding.Hintf(finding.TypeMismatch, d.syntax.Type,
			"Bun does not know %s and would create the column as %s; add a type", d.typeText(), derived)
		if misfit.rejected && !column.Table.External {
			f = finding.Warningf(finding.TypeMismatch, d.syntax.Type,
				"Bun does not know %s and would create the column as %s, which rejects its values; add a type", d.typeText(), derived)
		}
		if misfit.sqlType != "" {
			f = f.WithFix("Add type:"+misfit.sqlType, d.tag.Add("type:"+misfit.sqlType))
		}
		p.Report(f)
	}
}

// checkCodec finds the fields that Bun cannot write, or cannot read back.
func checkCodec(p *check.Pass, d *fieldDecl, column *schema.Column) {
	var f finding.Finding
	switch value := d.holds; {
	case value.kind != unsupportedKind && value.kind != arrayKind && value.kind != structKind, d.has("msgpack"):
		return
	case value.kind == unsupportedKind && !value.writes():
		f = finding.Errorf(finding.UnmappedType, d.syntax.Type, "Bun panics when it writes a value of type %s; tag the field `bun:\"-\"`", d.typeText())
	case value.kind == arrayKind && !value.scans() && !d.has("array") && !d.has("json_use_number") && !strings.HasSuffix(d.tag.ValueOf("type"), "[]"):
		f = finding.Errorf(finding.UnmappedType, d.syntax.Type,
			"Bun cannot scan into the array %s, so every SELECT fails; use a slice, or a type with a Scan method", d.typeText())
	case value.kind == structKind && encodesAsEmptyJSON(value):
		f = finding.Warningf(finding.UnmappedType, d.syntax.Type, "Bun stores %s as JSON, and it has no exported field, "+
			"so the column only ever holds {}; give the type Value and Scan methods", d.typeText())
	default:
		return
	}
	leaveOut := d.tag.Add("-")
	if d.tag.Present {
		leaveOut = d.tag.Replace(d.tag.Value.Span(), "-")
	} else {
		leaveOut.Text = strings.Replace(leaveOut.Text, ",-", "-", 1)
	}
	p.Report(f.WithFix("Leave the field out", leaveOut))
}

func encodesAsEmptyJSON(value fieldType) bool {
	fields, _ := value.goType.Underlying().(*types.Struct)
	for field := range fields.Fields() {
		if field.Exported() || field.Embedded() {
			return false
		}
	}
	return fields.NumFields() > 0 && !value.writes() &&
		program.Method(value.goType, "MarshalJSON") == nil && program.Method(value.goType, "MarshalText") == nil
}

// checkNullZero finds a NOT NULL column to which nullzero writes an ordinary value as NULL. For
// strings, keys and enumerations the pair is a usual way to reject a value that was never set.
func checkNullZero(p *check.Pass, d *fieldDecl, column *schema.Column) {
	if !d.notNull || !d.nullZero || d.primaryKey || d.holds.isPointer || column.AutoIncrement || d.identity || d.has("default") {
		return
	}
	_, plain := d.holds.goType.(*types.Basic)
	zero := "0"
	switch {
	case d.holds.kind == boolKind:
		zero = "false"
	case d.holds.kind != integerKind && d.holds.kind != floatKind, !plain, d.has("unique"), strings.HasSuffix(strings.ToLower(column.Field.Name), "id"):
		return
	}
	nullZero := d.tag.Option("nullzero")
	f := finding.Warningf(finding.NullabilityMismatch, nullZero.Span,
		"nullzero writes %s as NULL, which notnull rejects, so %s can never be %[1]s; remove nullzero", zero, column.Field.Name)
	if d.holds.kind != boolKind && requiresStrings(column.Table) {
		f.Severity = finding.Hint
	}
	p.Report(f.WithFix("Remove nullzero", d.tag.Remove(nullZero)))
}

// requiresStrings reports whether a table uses the pair on a string, which shows that its author
// means it to reject zero values.
func requiresStrings(table *schema.Table) bool {
	return slices.ContainsFunc(table.Columns, func(column *schema.Column) bool {
		a := declOf(column)
		return a.holds.kind == stringKind && a.notNull && a.nullZero && !a.primaryKey && column.Default == ""
	})
}

func checkSoftDelete(p *check.Pass, d *fieldDecl, column *schema.Column) {
	option := d.tag.Option("soft_delete")
	if option == nil {
		return
	}
	columns := column.Table.Columns
	switch first := columns[slices.IndexFunc(columns, func(c *schema.Column) bool { return declOf(c).has("soft_delete") })].Field; {
	case first != column.Field:
		p.Report(finding.Warningf(finding.SoftDelete, option.Span, "Bun uses only the last soft_delete field, so %s is never set", first.Name).
			See(first.Span(), "%s is declared here", first.Name).WithFix("Remove soft_delete", d.tag.Remove(option)))
	case holdsNoTime(d.holds):
		p.Report(finding.Errorf(finding.SoftDelete, option.Span,
			"Bun writes a time to the column and compares it with one, which %s cannot hold; use *time.Time", d.typeText()).
			WithFix("Make "+column.Field.Name+" a *time.Time", fix.SetType(column.Field, fix.Named("time", "Time").Prefixed("*"))))
	case column.SoftDelete == schema.ZeroUntilDeleted && d.holds.isNullWrapper() && column.Default == "":
		p.Report(finding.Errorf(finding.SoftDelete, option.Span,
			"%s stores NULL, but without nullzero Bun looks for the zero time, so queries find no row", d.typeText()).
			WithSafeFix("Add nullzero", d.tag.Add("nullzero")))
	}
}
