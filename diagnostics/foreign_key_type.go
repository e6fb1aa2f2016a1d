package diagnostics

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func checkKeyTypes(p *check.Pass) {
	for table := range p.OwnTables() {
		for _, key := range table.CertainForeignKeys() {
			if table.External || len(key.Columns) != len(key.TargetColumns) ||
				slices.Contains(key.TargetColumns, nil) || slices.Contains(key.Columns, nil) {
				continue
			}
			for i, column := range key.Columns {
				checkKeyType(p, key, column, key.TargetColumns[i], p.DialectOf(table))
			}
		}
	}
}

func checkKeyType(p *check.Pass, key *schema.ForeignKey, column, target *schema.Column, d dialect.Dialect) {
	own, other := p.TypeOf(column, d), p.TypeOf(target, d)
	if own == nil || other == nil || own == other {
		return
	}
	if column.Table.ORM == schema.GORM && own.Large && other.Length() > 0 && (d == dialect.MySQL || d == dialect.MSSQL) {
		return // GORM's own check knows the cause
	}
	outcome := keyTypeProblem(own, other, d, key.Target.ORM == schema.Mapped)
	// A key that is not unique was probably meant for another column.
	if outcome == "" || p.Troubled(key.Span) || p.TroubledColumns(column, target) || !isUnique(p, key.Target, key.TargetColumns) {
		return
	}
	f := finding.Warningf(finding.ForeignKeyType, spanOfType(column, d),
		"column %q is %s but refers to %s.%s, which is %s, so %s; give both the same type",
		column.Name, own.Text, key.Target.Name, target.Name, other.Text, outcome).See(spanOfType(target, d), "the column referred to")
	p.Report(withTargetType(f, column.Field, target.Field, d))
}

// keyTypeProblem says what follows from a key between two types, or nothing when it works. With
// strict, a difference that only some databases mind counts on all.
func keyTypeProblem(own, target *coltype.Type, d dialect.Dialect, strict bool) string {
	rejects, exact := "the database may reject the key or fail to match its values", d == dialect.MySQL || d == dialect.MSSQL
	if d.Real() && d != dialect.SQLite {
		rejects = d.Title() + " rejects the key"
	}
	vague := func(t *coltype.Type) bool { return t.Family == coltype.Unknown || t.Family == coltype.Other }
	switch {
	case vague(own) || vague(target):
	case own.Family.Numeric() && target.Family.Numeric():
		sameSize := own.Canonical == target.Canonical && own.Unsigned == target.Unsigned
		switch {
		case sameSize || d == dialect.SQLite && own.Family == target.Family:
		case exact || own.Family != coltype.Integer && target.Family == coltype.Integer:
			return rejects
		case own.Bits < target.Bits || own.Family != target.Family:
			return "not every value of the target fits"
		case strict:
			return "MySQL and SQL Server would reject the key"
		}
	case own.Family != target.Family:
		// Without a dialect, the types of GORM and Bun are only assumed.
		if strict || d.Real() || own.Family.Numeric() != target.Family.Numeric() {
			return rejects
		}
	case d == dialect.MSSQL && (own.Canonical != target.Canonical || own.Length() != target.Length()),
		d == dialect.MySQL && own.Large && !target.Large,
		d == dialect.MySQL && own.Charset != target.Charset && own.Charset != "" && target.Charset != "":
		return rejects
	case d != dialect.SQLite && own.Length() > 0 && own.Length() < target.Length():
		return "not every value of the target fits"
	case own.Family == coltype.Temporal && own.Canonical != target.Canonical:
		return "the database may reject the key or fail to match its values"
	}
	return ""
}

// withTargetType adds the fix that makes a key's field like the one it refers to.
func withTargetType(f finding.Finding, field, target *schema.Field, d dialect.Dialect) finding.Finding {
	if field == nil || target == nil || field.Kind != schema.ColumnField || target.Kind != schema.ColumnField {
		return f
	}
	own, other := typeOptionOf(field, d), typeOptionOf(target, d)
	var edits []finding.Edit
	switch {
	case own != nil && (other == nil || field.Model.ORM != schema.Bun): // orm and GORM then take the target's
		edits = append(edits, fix.RemoveOption(field.Tag, own))
	case own != nil:
		edits = append(edits, field.Tag.Replace(own.Span, other.Text()))
	case other != nil && field.Model.ORM == schema.Bun:
		edits = append(edits, field.Tag.Add(other.Text()))
	}
	if size := field.Tag.Option("size"); size != nil && own == nil { // GORM then takes the target's
		edits = append(edits, fix.RemoveOption(field.Tag, size))
	}
	if field.Type != nil && target.Type != nil && !types.Identical(valueType(field.Type), valueType(target.Type)) {
		code := fix.Type(valueType(target.Type), field.Model.Decl.Object.Pkg())
		if field.Optional {
			code = code.Prefixed("*")
		}
		edits = append(edits, fix.SetType(field, code))
	}
	return f.WithFix("Use the type of "+describeField(target), edits...)
}
