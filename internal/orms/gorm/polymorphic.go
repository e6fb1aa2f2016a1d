package gorm

import "strings"

func (rel *relationshipDecl) resolvePolymorphic() {
	options := rel.field.settings
	rel.typeField = rel.polymorphicField("POLYMORPHICTYPE", "Type")
	id := rel.polymorphicField("POLYMORPHICID", "ID")
	key := rel.own.mainKey
	switch keys := options.list("FOREIGNKEY"); {
	case rel.typeField == nil || id == nil:
		rel.explainPolymorphic(id)
		return
	case len(keys) > 1:
		rel.reportPolymorphicKeys()
		return
	case len(keys) == 1:
		if key = rel.own.lookup(keys[0].S); key == nil {
			rel.reportMissing(keys[0], "; with polymorphic, foreignKey names the owner's field", rel.own)
			return
		}
		rel.refer(keys[0], key)
	case key == nil:
		rel.reportKeyless(rel.own, "foreignKey")
		return
	}
	rel.kind, rel.pairs = has, []pair{{id, key}}
	rel.checkPolymorphic()
}

func (rel *relationshipDecl) polymorphicField(key, suffix string) *field {
	found := rel.target.byName[rel.polymorphicName(key, suffix)]
	if found != nil && rel.field.settings.has(key) {
		rel.refer(rel.field.settings.find(key).option.Value.TrimSpace(), found)
	} else if found != nil && suffix == "ID" {
		rel.refer(rel.field.settings.find("POLYMORPHIC").option.Value, found)
	}
	return found
}

func (rel *relationshipDecl) polymorphicName(key, suffix string) string {
	if named := rel.field.settings.find(key); named != nil {
		return strings.TrimSpace(named.value)
	}
	return rel.field.settings.get("POLYMORPHIC") + suffix
}

// typeValue returns what a polymorphic relation stores in the target's type field.
func (rel *relationshipDecl) typeValue(table string) string {
	if value := rel.field.settings.find("POLYMORPHICVALUE"); value != nil {
		return strings.TrimSpace(value.value)
	}
	return table
}
