package gorm

import (
	"go/types"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

func (l *link) resolvePolymorphic() {
	options := l.field.settings
	l.typeField = l.polymorphicField("POLYMORPHICTYPE", "Type")
	id := l.polymorphicField("POLYMORPHICID", "ID")
	key := l.own.mainKey
	switch keys := options.list("FOREIGNKEY"); {
	case l.typeField == nil || id == nil:
		l.explainPolymorphic(id)
		return
	case len(keys) > 1:
		l.report(finding.Errorf(finding.PolymorphicAssociation, l.field.at("FOREIGNKEY"), "a polymorphic relation has one key, so GORM fails on this list; name one field of %s", l.own.name))
		return
	case len(keys) == 1:
		if key = l.own.lookup(keys[0].S); key == nil {
			l.reportMissing(keys[0], "; with polymorphic, foreignKey names the owner's field", l.own)
			return
		}
		l.refer(keys[0], key)
	case key == nil:
		l.reportKeyless(l.own, "foreignKey")
		return
	}
	l.kind, l.pairs = has, []pair{{id, key}}
	l.checkPolymorphic()
}

func (l *link) polymorphicField(key, suffix string) *field {
	found := l.target.byName[l.polymorphicName(key, suffix)]
	if found != nil && l.field.settings.has(key) {
		l.refer(l.field.settings.find(key).option.Value.TrimSpace(), found)
	} else if found != nil && suffix == "ID" {
		l.refer(l.field.settings.find("POLYMORPHIC").option.Value, found)
	}
	return found
}

func (l *link) polymorphicName(key, suffix string) string {
	if named := l.field.settings.find(key); named != nil {
		return strings.TrimSpace(named.value)
	}
	return l.field.settings.get("POLYMORPHIC") + suffix
}

// typeValue returns what a polymorphic relation stores in the target's type field.
func (l *link) typeValue(table string) string {
	if value := l.field.settings.find("POLYMORPHICVALUE"); value != nil {
		return strings.TrimSpace(value.value)
	}
	return table
}

// explainPolymorphic reports that the target lacks the type field, the key field or both.
func (l *link) explainPolymorphic(id *field) {
	idName, kindName := l.polymorphicName("POLYMORPHICID", "ID"), l.polymorphicName("POLYMORPHICTYPE", "Type")
	at := l.field.at("POLYMORPHIC", "POLYMORPHICTYPE")
	if l.own.byName[idName] != nil && l.own.byName[kindName] != nil && id == nil && l.typeField == nil {
		l.report(finding.Errorf(finding.PolymorphicAssociation, at, "GORM has no polymorphic belongs-to: it looks for %s and %s in %s, and fails; declare the relation in %[3]s instead",
			idName, kindName, l.target.name))
		return
	}
	var missing []string
	var additions []fix.Code
	if id == nil {
		key := types.Type(types.Typ[types.Uint])
		if l.own.mainKey != nil {
			key = l.own.mainKey.goType
		}
		missing, additions = append(missing, idName), append(additions, l.target.newField(idName, key))
		at = l.field.at("POLYMORPHICID", "POLYMORPHIC")
	}
	if l.typeField == nil {
		missing, additions = append(missing, kindName), append(additions, l.target.newField(kindName, types.Typ[types.String]))
		at = l.field.at("POLYMORPHICTYPE", "POLYMORPHIC")
	}
	f := finding.Errorf(finding.PolymorphicAssociation, at, "%s has no field %s, so GORM fails on this polymorphic relation", l.target.name, strings.Join(missing, " or ")).
		See(l.target.decl.Name, "%s is declared here", l.target.name)
	if given := l.field.own.find("POLYMORPHIC"); given != nil && given.option.HasValue && len(missing) == 2 {
		if stem, ok := spell.Nearest(given.value, l.target.polymorphicStems()); ok {
			f = f.WithFix("Change to polymorphic:"+stem, l.field.Tag.Replace(given.option.Value.Span(), stem))
		}
	}
	// These two names are the only ones that GORM does not also try in another spelling.
	if near := l.target.lookup(idName); id == nil && near != nil && l.typeField != nil && !l.field.own.has("POLYMORPHICID") {
		l.report(f.WithFix("Add polymorphicId:"+near.name(), l.field.Tag.Add("polymorphicId:"+near.name())))
		return
	}
	l.report(f.WithFix("Add "+strings.Join(missing, " and ")+" to "+l.target.name, fix.AddField(l.target.decl, additions...)))
}

// polymorphicStems returns each X for which the struct has the fields XID and XType.
func (s *shape) polymorphicStems() []string {
	var stems []string
	for _, f := range s.fields {
		if stem, ok := strings.CutSuffix(f.name(), "Type"); ok && s.byName[stem+"ID"] != nil {
			stems = append(stems, stem)
		}
	}
	return stems
}

func (l *link) checkPolymorphic() {
	kind := l.typeField
	if kind.initial.portable == gormschema.String || !isBasic(kind.goType) || kind.valuer != nil || l.field.settings.has("POLYMORPHICVALUE") {
		return
	}
	l.report(finding.Errorf(finding.PolymorphicAssociation, l.field.at("POLYMORPHICTYPE", "POLYMORPHIC"),
		"GORM stores the owner's table name in %s, which is %s; make it a string, or give a polymorphicValue that it can hold", kind.name(), kind.typeName()).
		See(kind.Syntax.Name, "%s is declared here", kind.name()))
}

// An ownerKind is one value of a polymorphic type field.
type ownerKind struct {
	field *field
	value string
}

// checkOwner compares a polymorphic relation with the others that lead to its target.
func (r *reading) checkOwner(rel *relation) {
	n, value := rel.from, rel.typeValue(rel.from.table)
	at, id := rel.field.at("POLYMORPHICVALUE", "POLYMORPHIC", "POLYMORPHICTYPE"), rel.to.counterpart(rel.pairs[0].foreign)
	if n.source == byRunning && !rel.field.settings.has("POLYMORPHICVALUE") {
		value = n.name
	} else if size := rel.typeField.initial.size; rel.typeField.initial.dataType == gormschema.String && size > 0 && size < len([]rune(value)) {
		n.report(finding.Errorf(finding.PolymorphicAssociation, at, "%q does not fit in %s, whose size is %d; widen it, or give a shorter polymorphicValue", value, rel.typeField.name(), size).
			See(rel.typeField.at("SIZE"), "the size is given here"))
	}
	if first := r.keyOwners[id]; first == nil {
		r.keyOwners[id] = rel
	} else if a, b := first.pairs[0].primary, rel.pairs[0].primary; keysDisagree(a, b) {
		n.report(finding.Warningf(finding.PolymorphicAssociation, at, "%s.%s must hold both this model's %s key and the %s key of %s, and its column gets the type of whichever GORM reads last",
			rel.to.name, id.name(), b.typeName(), a.typeName(), first.from.name).See(first.field.Syntax.Name, "the other relation"))
	}
	key := ownerKind{rel.to.counterpart(rel.typeField), value}
	first := r.kindOwners[key]
	if first == nil {
		r.kindOwners[key] = rel
		return
	}
	if first.from.table != n.table && first.field.declaration == rel.field.declaration {
		at = rel.field.outermost().Syntax.Name
	} else if first.from != n && first.from.table == n.table || first.pairs[0].foreign.name() != id.name() {
		return
	}
	f := finding.Warningf(finding.PolymorphicAssociation, at, "%s.%s has the polymorphic value %q too, so each loads the other's rows; give them different values",
		first.from.name, first.field.name(), value).See(first.field.Syntax.Name, "the other relation")
	if distinct := n.namer.ColumnName("", n.name+rel.field.name()); !rel.field.settings.has("POLYMORPHICVALUE") {
		f = f.WithFix("Add polymorphicValue:"+distinct, rel.field.Tag.Add("polymorphicValue:"+distinct))
	}
	n.report(f)
}
