package gorm

import (
	"go/types"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// explainPolymorphic reports that the target lacks the type field, the key field or both.
func (rel *relationshipDecl) explainPolymorphic(id *field) {
	idName, kindName := rel.polymorphicName("POLYMORPHICID", "ID"), rel.polymorphicName("POLYMORPHICTYPE", "Type")
	at := rel.field.at("POLYMORPHIC", "POLYMORPHICTYPE")
	if rel.own.byName[idName] != nil && rel.own.byName[kindName] != nil && id == nil && rel.typeField == nil {
		rel.report(finding.Errorf(finding.PolymorphicAssociation, at,
			"GORM has no polymorphic belongs-to: it looks for %s and %s in %s, and fails; declare the relation in %[3]s instead",
			idName, kindName, rel.target.name))
		return
	}
	var missing []string
	var additions []fix.Code
	if id == nil {
		key := types.Type(types.Typ[types.Uint])
		if rel.own.mainKey != nil {
			key = rel.own.mainKey.goType
		}
		missing, additions = append(missing, idName), append(additions, rel.target.newField(idName, key))
		at = rel.field.at("POLYMORPHICID", "POLYMORPHIC")
	}
	if rel.typeField == nil {
		missing, additions = append(missing, kindName), append(additions, rel.target.newField(kindName, types.Typ[types.String]))
		at = rel.field.at("POLYMORPHICTYPE", "POLYMORPHIC")
	}
	f := finding.Errorf(finding.PolymorphicAssociation, at,
		"%s has no field %s, so GORM fails on this polymorphic relation", rel.target.name, strings.Join(missing, " or ")).
		See(rel.target.decl.Name, "%s is declared here", rel.target.name)
	if given := rel.field.own.find("POLYMORPHIC"); given != nil && given.option.HasValue && len(missing) == 2 {
		if stem, ok := spell.Nearest(given.value, rel.target.polymorphicStems()); ok {
			f = f.WithFix("Change to polymorphic:"+stem, rel.field.Tag.Replace(given.option.Value.Span(), stem))
		}
	}
	// These two names are the only ones that GORM does not also try in another spelling.
	if near := rel.target.lookup(idName); id == nil && near != nil && rel.typeField != nil && !rel.field.own.has("POLYMORPHICID") {
		rel.report(f.WithFix("Add polymorphicId:"+near.name(), rel.field.Tag.Add("polymorphicId:"+near.name())))
		return
	}
	rel.report(f.WithFix("Add "+strings.Join(missing, " and ")+" to "+rel.target.name, fix.AddField(rel.target.decl, additions...)))
}

// polymorphicStems returns each X for which the struct has the fields XID and XType.
func (s *flatStruct) polymorphicStems() []string {
	var stems []string
	for _, f := range s.fields {
		if stem, ok := strings.CutSuffix(f.name(), "Type"); ok && s.byName[stem+"ID"] != nil {
			stems = append(stems, stem)
		}
	}
	return stems
}

func (rel *relationshipDecl) checkPolymorphic() {
	kind := rel.typeField
	if kind.initial.portable == gormschema.String || !isBasic(kind.goType) || kind.valuer != nil || rel.field.settings.has("POLYMORPHICVALUE") {
		return
	}
	rel.report(finding.Errorf(finding.PolymorphicAssociation, rel.field.at("POLYMORPHICTYPE", "POLYMORPHIC"),
		"GORM stores the owner's table name in %s, which is %s; make it a string, or give a polymorphicValue that it can hold",
		kind.name(), kind.typeName()).
		See(kind.Syntax.Name, "%s is declared here", kind.name()))
}

// An ownerKind is one value of a polymorphic type field.
type ownerKind struct {
	field *field
	value string
}

// checkOwner compares a polymorphic relation with the others that lead to its target.
func (r *reader) checkOwner(rel *relationship) {
	m, value := rel.from, rel.typeValue(rel.from.table)
	at, id := rel.field.at("POLYMORPHICVALUE", "POLYMORPHIC", "POLYMORPHICTYPE"), rel.to.counterpart(rel.pairs[0].foreign)
	if m.source == byRunning && !rel.field.settings.has("POLYMORPHICVALUE") {
		value = m.name
	} else if size := rel.typeField.initial.size; rel.typeField.initial.dataType == gormschema.String && size > 0 && size < len([]rune(value)) {
		m.report(finding.Errorf(finding.PolymorphicAssociation, at,
			"%q does not fit in %s, whose size is %d; widen it, or give a shorter polymorphicValue", value, rel.typeField.name(), size).
			See(rel.typeField.at("SIZE"), "the size is given here"))
	}
	if first := r.keyOwners[id]; first == nil {
		r.keyOwners[id] = rel
	} else if a, b := first.pairs[0].primary, rel.pairs[0].primary; keysDisagree(a, b) {
		m.report(finding.Warningf(finding.PolymorphicAssociation, at,
			"%s.%s must hold both this model's %s key and the %s key of %s, and its column gets the type of whichever GORM reads last",
			rel.to.name, id.name(), b.typeName(), a.typeName(), first.from.name).See(first.field.Syntax.Name, "the other relation"))
	}
	key := ownerKind{rel.to.counterpart(rel.typeField), value}
	first := r.kindOwners[key]
	if first == nil {
		r.kindOwners[key] = rel
		return
	}
	if first.from.table != m.table && first.field.fieldDecl == rel.field.fieldDecl {
		at = rel.field.outermost().Syntax.Name
	} else if first.from != m && first.from.table == m.table || first.pairs[0].foreign.name() != id.name() {
		return
	}
	f := finding.Warningf(finding.PolymorphicAssociation, at,
		"%s.%s has the polymorphic value %q too, so each loads the other's rows; give them different values",
		first.from.name, first.field.name(), value).See(first.field.Syntax.Name, "the other relation")
	if distinct := m.namer.ColumnName("", m.name+rel.field.name()); !rel.field.settings.has("POLYMORPHICVALUE") {
		f = f.WithFix("Add polymorphicValue:"+distinct, rel.field.Tag.Add("polymorphicValue:"+distinct))
	}
	m.report(f)
}

func (rel *relationshipDecl) reportPolymorphicKeys() {
	rel.report(finding.Errorf(finding.PolymorphicAssociation, rel.field.at("FOREIGNKEY"),
		"a polymorphic relation has one key, so GORM fails on this list; name one field of %s", rel.own.name))
}
