package gorm

import (
	"slices"
	"strconv"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkGuess finds a relation that GORM resolves to something else than was meant.
func (rel *relationshipDecl) checkGuess(g guess, primary []*field, keys, references []tag.Text) {
	switch first := rel.pairs[0]; {
	case len(rel.pairs) < len(primary) && len(keys) == 0:
		rel.reportPartialKey(g, primary)
	case len(rel.pairs) < len(primary):
		rel.report(finding.Warningf(finding.RelationshipJoin, rel.field.at("REFERENCES"),
			"references names %s and foreignKey %s, so GORM drops the rest; name as many in each",
			countFields(len(primary)), countFields(len(rel.pairs))))
	case len(rel.pairs) == 1 && first.foreign == first.primary && rel.own.soleKey(first.primary):
		rel.report(finding.Warningf(finding.RelationshipJoin, rel.field.at("FOREIGNKEY"),
			"this joins %s to itself, so %s is the row that holds it; name the field that holds the other row's key",
			first.primary.name(), rel.field.name()))
	case g.kind == has && !rel.collection() && !rel.self():
		rel.checkFlip(keys, references)
	}
	if len(rel.findings) == 0 && g.kind == has && len(keys) == 1 && rel.target.soleKey(rel.pairs[0].foreign) && rel.own.soleKey(rel.pairs[0].primary) {
		rel.checkKeyToKey(g)
	}
}

// checkKeyToKey finds a relation that equates two primary keys, where the rows do not share one.
func (rel *relationshipDecl) checkKeyToKey(g guess) {
	first := rel.pairs[0]
	meant := rel.conventionalKey(g, first.primary, true)
	if meant == first.foreign || meant == nil && !rel.collection() {
		return
	}
	f := finding.Warningf(finding.RelationshipJoin, rel.field.at("FOREIGNKEY"),
		"%s is the primary key of %s, so this loads the one row that has the same %s; name the field of %[2]s that refers to %[4]s",
		first.foreign.name(), rel.target.name, first.primary.name(), rel.own.name).See(first.foreign.Syntax.Name, "GORM takes this for the foreign key")
	if option := rel.field.own.find("FOREIGNKEY"); option != nil && meant != nil {
		f = rel.field.withReplacement(f, option, "foreignKey:"+meant.name())
	}
	rel.report(f)
}

func countFields(n int) string {
	if n == 1 {
		return "1 field"
	}
	return strconv.Itoa(n) + " fields"
}

func (rel *relationshipDecl) reportPartialKey(g guess, primary []*field) {
	var foreign, referred, missing []string
	for _, key := range primary {
		found := rel.conventionalKey(g, key, false)
		if found == nil {
			missing = append(missing, g.stem+key.name())
			if found = g.foreign.lookup(key.name()); found == nil || found == g.foreign.mainKey {
				continue
			}
		}
		foreign, referred = append(foreign, found.name()), append(referred, key.name())
	}
	first := rel.pairs[0]
	f := finding.Errorf(finding.RelationshipJoin, rel.field.Syntax.Name,
		"%s has no %s, so GORM joins on a part of the key of %s and pairs %s with %s; name all its fields with foreignKey and references",
		g.foreign.name, strings.Join(missing, " or "), g.primary.name, first.foreign.name(), first.primary.name()).
		See(first.foreign.Syntax.Name, "the only part that it finds")
	if len(foreign) == len(primary) && !rel.field.settings.has("REFERENCES") {
		f = rel.field.WithOption(f, "foreignKey:"+strings.Join(foreign, ",")+";references:"+strings.Join(referred, ","))
	} else if rel.conventionalKey(g, first.primary, false) == first.foreign && g.primary.identifies(first.primary) {
		// The part is right, and is enough to tell the row.
		f.Severity = finding.Hint
	}
	rel.report(f)
}

// identifies reports whether no two rows have one value in f, be it only a part of the key.
func (s *flatStruct) identifies(f *field) bool { return f.autoIncrement || s.uniqueAlone(f) }

// checkFlip finds a belongs-to that GORM reads as has-one, which it tries first.
func (rel *relationshipDecl) checkFlip(keys, references []tag.Text) {
	first := rel.pairs[0]
	foreign, primary := rel.try(guess{belongsTo, rel.own, rel.target, rel.field.name()}, keys, references)
	if len(keys) > 0 && foreign == nil && rel.target.soleKey(first.foreign) && rel.own.soleKey(first.primary) {
		foreign, primary = rel.try(guess{belongsTo, rel.own, rel.target, rel.field.name()}, nil, nil)
	}
	if len(keys) > 0 && foreign != nil && foreign[0] == first.primary {
		if !rel.own.soleKey(first.primary) {
			return // either way the same two columns are joined
		}
		foreign, primary = rel.try(guess{belongsTo, rel.own, rel.target, rel.field.name()}, nil, nil)
	}
	if len(foreign) == 0 || len(primary) == 0 || foreign[0] == first.primary || len(keys) > 0 && strings.HasPrefix(first.foreign.name(), rel.own.name) {
		return
	}
	f := finding.Warningf(finding.RelationshipJoin, rel.field.at("FOREIGNKEY"),
		"%s has a field %s, so GORM reads %s as has-one and joins %[1]s.%[2]s to %[4]s.%[5]s, not %[4]s.%[6]s to %[1]s.%[7]s",
		rel.target.name, first.foreign.name(), rel.field.name(), rel.own.name, first.primary.name(), foreign[0].name(), primary[0].name()).
		See(first.foreign.Syntax.Name, "GORM takes this for the key")
	if option := rel.field.own.find("FOREIGNKEY"); option != nil && rel.own.lookup(keys[0].S) != foreign[0] {
		f.Message += "; name " + foreign[0].name()
		rel.report(rel.field.withReplacement(f, option, "foreignKey:"+foreign[0].name()))
		return
	}
	f.Message += "; add belongsTo"
	rel.report(rel.field.WithOption(f, "belongsTo"))
}

// checkKeyFields finds a key that has no column, or whose two ends hold different things.
func (rel *relationshipDecl) checkKeyFields() {
	for _, p := range slices.Concat(rel.pairs, rel.targetKeys) {
		for _, f := range []*field{p.foreign, p.primary, rel.typeField} {
			if f != nil && f.column == "" && !f.unknown {
				rel.report(finding.Errorf(finding.RelationshipJoin, rel.field.at("FOREIGNKEY"),
					"GORM joins %s over %s, which has no column, so queries on it fail", rel.field.name(), f.name()).
					See(f.Syntax.Name, "%s is declared here", f.name()))
				return
			}
		}
		if rel.kind != manyToMany && keysDisagree(p.foreign, p.primary) && !rel.reversed() {
			f := finding.Warningf(finding.ForeignKeyType, p.foreign.Syntax.Type,
				"%s is %s, but holds the key %s, which is %s, and GORM gives its column that key's type",
				p.foreign.name(), p.foreign.typeName(), p.primary.name(), p.primary.typeName()).
				See(rel.field.Syntax.Name, "the relation").See(p.primary.Syntax.Name, "the key")
			rel.report(p.foreign.WithType(f, p.primary.goType, isPointer(p.foreign.Var.Type())))
		}
	}
}

// reversed reports whether a has-one takes the target's own key for the foreign one.
func (rel *relationshipDecl) reversed() bool {
	first := rel.pairs[0]
	return rel.kind == has && !rel.collection() && len(rel.pairs) == 1 && rel.typeField == nil &&
		rel.target.uniqueAlone(first.foreign) && !rel.own.identifies(first.primary)
}

// keysDisagree reports whether one field is certainly a number and the other certainly is not.
func keysDisagree(a, b *field) bool {
	certain := func(f *field) bool {
		return f.guessed == "" && !f.unknown && f.serializer == "" && !f.declares && f.kind != "" && f.kind != gormschema.Float
	}
	return certain(a) && certain(b) && isInteger(a.kind) != isInteger(b.kind)
}

// checkOptions finds the options that this kind of relation does not read.
func (rel *relationshipDecl) checkOptions() {
	rel.findings = append(rel.findings, rel.field.relationshipFindings...)
	ignore := func(reason string, keys ...string) {
		for _, key := range keys {
			if option := rel.field.own.find(key); option != nil && option.option.HasValue {
				rel.report(rel.field.withRemoval(finding.Warningf(finding.IneffectiveOption, option.option.Span,
					"GORM ignores %s %s", option.option.Key.S, reason), key))
			}
		}
	}
	if rel.kind != manyToMany {
		ignore("without many2many", "JOINFOREIGNKEY", "JOINREFERENCES")
	}
	if rel.typeField == nil {
		ignore("unless the relation has polymorphic, or both polymorphicType and polymorphicId", "POLYMORPHICVALUE", "POLYMORPHICTYPE", "POLYMORPHICID")
		return
	}
	ignore("on a polymorphic relation", "MANY2MANY")
	if named := rel.field.settings.list("REFERENCES"); len(named) > 0 && rel.own.lookup(named[0].S) != rel.pairs[0].primary {
		ignore("on a polymorphic relation, where foreignKey names the owner's field", "REFERENCES")
	}
}
