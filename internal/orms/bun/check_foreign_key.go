package bun

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source/finding"
)

// wrappedKinds holds the Go type that each of database/sql's wrappers hands to the driver.
var wrappedKinds = map[string]types.BasicKind{
	"NullString": types.String, "NullInt64": types.Int64, "NullInt32": types.Int64, "NullInt16": types.Int64, "NullByte": types.Int64,
}

// lookupKey returns the Go type by which Bun matches loaded rows with their owners, or nil when it cannot be known.
func (v fieldType) lookupKey() types.Type {
	name := nameOf(v.goType)
	switch kind, wrapped := wrappedKinds[name.name]; {
	case wrapped && name.path == "database/sql":
		return types.Typ[kind]
	case v.kind == unknownKind || v.kind == interfaceKind || program.Unknown(v.goType) || v.hasMethod("Value", 0, 2):
		return nil
	}
	return v.goType
}

// checkKeyTypes finds a join whose two ends disagree.
func (rel *relationship) checkKeyTypes(m *model) {
	for _, p := range rel.pairs {
		own, other := p.own.holds.lookupKey(), p.other.holds.lookupKey()
		if own == nil || other == nil || types.Identical(own, other) {
			continue
		}
		key, foreign := rel.ends(p)
		var f finding.Finding
		switch {
		case rel.kind == hasMany || rel.kind == manyToMany:
			f = finding.Errorf(finding.ForeignKeyType, rel.syntax.Name,
				"Bun matches the loaded rows by their Go values, and %s is %s while %s is %s, so loading the relation fails; give both one type",
				key.variable.Name(), key.typeText(), foreign.variable.Name(), foreign.typeText())
		case m.foreignKeys && rel.needsForeignKey(m.isJunction): // the shared rule compares the SQL types
			return
		case fieldTypeOf(own).kind != fieldTypeOf(other).kind && !p.own.has("type") && !p.other.has("type"):
			f = finding.Warningf(finding.ForeignKeyType, rel.syntax.Name,
				"%s is %s while %s is %s, so the join compares columns of different types; give both one type",
				key.variable.Name(), key.typeText(), foreign.variable.Name(), foreign.typeText())
		default:
			continue
		}
		f = f.See(foreign.syntax.Name, "%s is declared here", foreign.variable.Name())
		rel.report(foreign.editable().WithType(f, key.holds.goType, foreign.holds.isPointer || foreign.holds.isNullWrapper()))
		return
	}
}

// checkForeignKey finds a belongs-to relation whose constraint is missing or rejects ordinary rows.
func (r *reader) checkForeignKey(m *model, rel *relationship) {
	action := rel.firstOf("on_delete", "on_update")
	written := m.foreignKeys && rel.needsForeignKey(m.isJunction)
	creates := r.creates(m)
	switch {
	case action == nil || written:
	case m.foreignKeys:
		rel.report(finding.Warningf(finding.MissingForeignKey, action.Span, "Bun writes no foreign key from a column of the primary key, "+
			"so %s has no effect; add the constraint with ForeignKey", action.Key.S).FromWorkspace())
		return
	case r.configuredKeys(m) == nil && len(creates) > 0 && !r.createsBlindly("NewCreateTable") && len(m.out.Table.Notes) == 0:
		rel.report(finding.Warningf(finding.MissingForeignKey, action.Span,
			"the table is created without WithForeignKeys, so it has no foreign key and %s has no effect", action.Key.S).
			See(creates[0].Call, "the table is created here").FromWorkspace())
		return
	}
	if !written && action == nil {
		return
	}
	required := slices.IndexFunc(rel.pairs, func(p pair) bool { return p.own.notNull })
	for _, name := range []string{"on_delete", "on_update"} {
		if required >= 0 && !written && strings.EqualFold(rel.tag.ValueOf(name), "SET NULL") { // else the shared rule has the key
			own := rel.pairs[required].own
			f := finding.Errorf(finding.SetNullNotNull, rel.tag.Span(name), "SET NULL fails, because the column %q is NOT NULL", own.column).
				See(own.syntax.Name, "%s is declared here", own.variable.Name())
			if notNull := own.tag.Option("notnull"); notNull != nil && !own.primaryKey {
				f = f.WithFix("Make "+own.column+" nullable", own.tag.Remove(notNull))
			}
			rel.report(f)
		}
	}
	optional := rel.target == rel.owner || strings.EqualFold(rel.tag.ValueOf("on_delete"), "SET NULL")
	if own := rel.pairs[0].own; optional && len(rel.pairs) == 1 && required < 0 && own.writesZero() && !own.has("default") {
		rel.report(finding.Warningf(finding.NullabilityMismatch, own.syntax.Name, "a row without a %s writes Go's zero value to %q, "+
			"which the foreign key rejects; add nullzero or use a pointer", rel.variable.Name(), own.column).
			See(rel.syntax.Name, "the relation is declared here").WithFix("Add nullzero", own.editable().AddOption("nullzero")))
	}
}

// writesZero reports whether an unset field is certain to reach the database as something else than NULL.
func (d *fieldDecl) writesZero() bool {
	plain := d.holds.kind == integerKind || d.holds.kind == stringKind || d.holds.kind == arrayKind
	return plain && !d.holds.isPointer && !d.nullZero && !d.damaged && (d.holds.kind == arrayKind || !d.holds.writes())
}
