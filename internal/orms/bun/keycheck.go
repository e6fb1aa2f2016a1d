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
func (v Value) lookupKey() types.Type {
	name := nameOf(v.Type)
	switch kind, wrapped := wrappedKinds[name.name]; {
	case wrapped && name.path == "database/sql":
		return types.Typ[kind]
	case v.Kind == Unknown || v.Kind == Interface || program.Unknown(v.Type) || v.hasMethod("Value", 0, 2):
		return nil
	}
	return v.Type
}

// checkKeyTypes finds a join whose two ends disagree.
func (k *link) checkKeyTypes(rec *record) {
	for _, p := range k.pairs {
		own, other := p.own.Value.lookupKey(), p.other.Value.lookupKey()
		if own == nil || other == nil || types.Identical(own, other) {
			continue
		}
		key, foreign := k.ends(p)
		var f finding.Finding
		switch {
		case k.kind == hasMany || k.kind == manyToMany:
			f = finding.Errorf(finding.ForeignKeyType, k.syntax.Name, "Bun matches the loaded rows by their Go values, and %s is %s while %s is %s, so loading the relation fails; give both one type",
				key.variable.Name(), key.typeText(), foreign.variable.Name(), foreign.typeText())
		case rec.foreignKeys && k.needsForeignKey(rec.isJunction): // the shared rule compares the SQL types
			return
		case valueOf(own).Kind != valueOf(other).Kind && !p.own.has("type") && !p.other.has("type"):
			f = finding.Warningf(finding.ForeignKeyType, k.syntax.Name, "%s is %s while %s is %s, so the join compares columns of different types; give both one type",
				key.variable.Name(), key.typeText(), foreign.variable.Name(), foreign.typeText())
		default:
			continue
		}
		f = f.See(foreign.syntax.Name, "%s is declared here", foreign.variable.Name())
		k.report(foreign.editable().WithType(f, key.Value.Type, foreign.Value.IsPointer || foreign.Value.IsNullWrapper()))
		return
	}
}

// checkForeignKey finds a belongs-to relation whose constraint is missing or rejects ordinary rows.
func (r *reader) checkForeignKey(rec *record, k *link) {
	action := k.firstOf("on_delete", "on_update")
	written := rec.foreignKeys && k.needsForeignKey(rec.isJunction)
	creates := r.calls.byModel[rec.decl.Object].creates
	switch {
	case action == nil || written:
	case rec.foreignKeys:
		k.report(finding.Warningf(finding.MissingForeignKey, action.Span, "Bun writes no foreign key from a column of the primary key, so %s has no effect; add the constraint with ForeignKey", action.Key.S).FromWorkspace())
		return
	case r.configuredKeys(rec) == nil && len(creates) > 0 && !r.calls.blindCreate && len(rec.model.Table.Notes) == 0:
		k.report(finding.Warningf(finding.MissingForeignKey, action.Span, "the table is created without WithForeignKeys, so it has no foreign key and %s has no effect", action.Key.S).
			See(creates[0].Span, "the table is created here").FromWorkspace())
		return
	}
	if !written && action == nil {
		return
	}
	required := slices.IndexFunc(k.pairs, func(p pair) bool { return p.own.NotNull })
	for _, name := range []string{"on_delete", "on_update"} {
		if required >= 0 && !written && strings.EqualFold(k.text(name), "SET NULL") { // else the shared rule has the key
			own := k.pairs[required].own
			f := finding.Errorf(finding.SetNullNotNull, k.tag.Span(name), "SET NULL fails, because the column %q is NOT NULL", own.column).See(own.syntax.Name, "%s is declared here", own.variable.Name())
			if notNull := own.tag.Option("notnull"); notNull != nil && !own.PrimaryKey {
				f = f.WithFix("Make "+own.column+" nullable", own.tag.Remove(notNull))
			}
			k.report(f)
		}
	}
	optional := k.target == k.owner || strings.EqualFold(k.text("on_delete"), "SET NULL")
	if own := k.pairs[0].own; optional && len(k.pairs) == 1 && required < 0 && own.writesZero() && !own.has("default") {
		k.report(finding.Warningf(finding.NullabilityMismatch, own.syntax.Name, "a row without a %s writes Go's zero value to %q, which the foreign key rejects; add nullzero or use a pointer", k.variable.Name(), own.column).
			See(k.syntax.Name, "the relation is declared here").WithFix("Add nullzero", own.editable().AddOption("nullzero")))
	}
}

// writesZero reports whether an unset field is certain to reach the database as something else than NULL.
func (m *member) writesZero() bool {
	plain := m.Value.Kind == Integer || m.Value.Kind == String || m.Value.Kind == Array
	return plain && !m.Value.IsPointer && !m.NullZero && !m.Damaged && (m.Value.Kind == Array || !m.Value.Writes())
}
