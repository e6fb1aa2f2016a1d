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
func (l *link) checkGuess(g guess, primary []*field, keys, references []tag.Text) {
	switch first := l.pairs[0]; {
	case len(l.pairs) < len(primary) && len(keys) == 0:
		l.reportPartialKey(g, primary)
	case len(l.pairs) < len(primary):
		l.report(finding.Warningf(finding.RelationshipJoin, l.field.at("REFERENCES"), "references names %s and foreignKey %s, so GORM drops the rest; name as many in each",
			countFields(len(primary)), countFields(len(l.pairs))))
	case len(l.pairs) == 1 && first.foreign == first.primary && l.own.soleKey(first.primary):
		l.report(finding.Warningf(finding.RelationshipJoin, l.field.at("FOREIGNKEY"), "this joins %s to itself, so %s is the row that holds it; name the field that holds the other row's key",
			first.primary.name(), l.field.name()))
	case g.kind == has && !l.collection() && !l.self():
		l.checkFlip(keys, references)
	}
	if len(l.findings) == 0 && g.kind == has && len(keys) == 1 && l.target.soleKey(l.pairs[0].foreign) && l.own.soleKey(l.pairs[0].primary) {
		l.checkKeyToKey(g)
	}
}

// checkKeyToKey finds a relation that equates two primary keys, where the rows do not share one.
func (l *link) checkKeyToKey(g guess) {
	first := l.pairs[0]
	meant := l.conventionalKey(g, first.primary, true)
	if meant == first.foreign || meant == nil && !l.collection() {
		return
	}
	f := finding.Warningf(finding.RelationshipJoin, l.field.at("FOREIGNKEY"), "%s is the primary key of %s, so this loads the one row that has the same %s; name the field of %[2]s that refers to %[4]s",
		first.foreign.name(), l.target.name, first.primary.name(), l.own.name).See(first.foreign.Syntax.Name, "GORM takes this for the foreign key")
	if option := l.field.own.find("FOREIGNKEY"); option != nil && meant != nil {
		f = l.field.withReplacement(f, option, "foreignKey:"+meant.name())
	}
	l.report(f)
}

func countFields(n int) string {
	if n == 1 {
		return "1 field"
	}
	return strconv.Itoa(n) + " fields"
}

func (l *link) reportPartialKey(g guess, primary []*field) {
	var foreign, referred, missing []string
	for _, key := range primary {
		found := l.conventionalKey(g, key, false)
		if found == nil {
			missing = append(missing, g.stem+key.name())
			if found = g.foreign.lookup(key.name()); found == nil || found == g.foreign.mainKey {
				continue
			}
		}
		foreign, referred = append(foreign, found.name()), append(referred, key.name())
	}
	first := l.pairs[0]
	f := finding.Errorf(finding.RelationshipJoin, l.field.Syntax.Name, "%s has no %s, so GORM joins on a part of the key of %s and pairs %s with %s; name all its fields with foreignKey and references",
		g.foreign.name, strings.Join(missing, " or "), g.primary.name, first.foreign.name(), first.primary.name()).See(first.foreign.Syntax.Name, "the only part that it finds")
	if len(foreign) == len(primary) && !l.field.settings.has("REFERENCES") {
		f = l.field.WithOption(f, "foreignKey:"+strings.Join(foreign, ",")+";references:"+strings.Join(referred, ","))
	} else if l.conventionalKey(g, first.primary, false) == first.foreign && g.primary.identifies(first.primary) {
		// The part is right, and is enough to tell the row.
		f.Severity = finding.Hint
	}
	l.report(f)
}

// identifies reports whether no two rows have one value in f, be it only a part of the key.
func (s *shape) identifies(f *field) bool { return f.autoIncrement || s.uniqueAlone(f) }

// checkFlip finds a belongs-to that GORM reads as has-one, which it tries first.
func (l *link) checkFlip(keys, references []tag.Text) {
	first := l.pairs[0]
	foreign, primary := l.try(guess{belongsTo, l.own, l.target, l.field.name()}, keys, references)
	if len(keys) > 0 && foreign == nil && l.target.soleKey(first.foreign) && l.own.soleKey(first.primary) {
		foreign, primary = l.try(guess{belongsTo, l.own, l.target, l.field.name()}, nil, nil)
	}
	if len(keys) > 0 && foreign != nil && foreign[0] == first.primary {
		if !l.own.soleKey(first.primary) {
			return // either way the same two columns are joined
		}
		foreign, primary = l.try(guess{belongsTo, l.own, l.target, l.field.name()}, nil, nil)
	}
	if len(foreign) == 0 || len(primary) == 0 || foreign[0] == first.primary || len(keys) > 0 && strings.HasPrefix(first.foreign.name(), l.own.name) {
		return
	}
	f := finding.Warningf(finding.RelationshipJoin, l.field.at("FOREIGNKEY"), "%s has a field %s too, so GORM reads %s as has-one and joins %[1]s.%[2]s to %[4]s.%[5]s, not %[4]s.%[6]s to %[1]s.%[7]s",
		l.target.name, first.foreign.name(), l.field.name(), l.own.name, first.primary.name(), foreign[0].name(), primary[0].name()).
		See(first.foreign.Syntax.Name, "GORM takes this for the key")
	if len(keys) == 0 {
		f.Message = strings.Replace(f.Message, " too,", ",", 1)
	}
	if option := l.field.own.find("FOREIGNKEY"); option != nil && l.own.lookup(keys[0].S) != foreign[0] {
		f.Message += "; name " + foreign[0].name()
		l.report(l.field.withReplacement(f, option, "foreignKey:"+foreign[0].name()))
		return
	}
	f.Message += "; add belongsTo"
	l.report(l.field.WithOption(f, "belongsTo"))
}

// checkKeyFields finds a key that has no column, or whose two ends hold different things.
func (l *link) checkKeyFields() {
	for _, p := range slices.Concat(l.pairs, l.targetKeys) {
		for _, f := range []*field{p.foreign, p.primary, l.typeField} {
			if f != nil && f.column == "" && !f.unknown {
				l.report(finding.Errorf(finding.RelationshipJoin, l.field.at("FOREIGNKEY"), "GORM joins %s over %s, which has no column, so queries on it fail", l.field.name(), f.name()).
					See(f.Syntax.Name, "%s is declared here", f.name()))
				return
			}
		}
		if l.kind != manyToMany && keysDisagree(p.foreign, p.primary) && !l.reversed() {
			f := finding.Warningf(finding.ForeignKeyType, p.foreign.Syntax.Type, "%s is %s, but holds the key %s, which is %s, and GORM gives its column that key's type",
				p.foreign.name(), p.foreign.typeName(), p.primary.name(), p.primary.typeName()).
				See(l.field.Syntax.Name, "the relation").See(p.primary.Syntax.Name, "the key")
			l.report(p.foreign.WithType(f, p.primary.goType, isPointer(p.foreign.Var.Type())))
		}
	}
}

// reversed reports whether a has-one takes the target's own key for the foreign one.
func (l *link) reversed() bool {
	first := l.pairs[0]
	return l.kind == has && !l.collection() && len(l.pairs) == 1 && l.typeField == nil && l.target.uniqueAlone(first.foreign) && !l.own.identifies(first.primary)
}

// keysDisagree reports whether one field is certainly a number and the other certainly is not.
func keysDisagree(a, b *field) bool {
	certain := func(f *field) bool {
		return f.guessed == "" && !f.unknown && f.serializer == "" && !f.declares && f.kind != "" && f.kind != gormschema.Float
	}
	return certain(a) && certain(b) && isInteger(a.kind) != isInteger(b.kind)
}

// checkOptions finds the options that this kind of relation does not read.
func (l *link) checkOptions() {
	l.findings = append(l.findings, l.field.relationFindings...)
	ignore := func(reason string, keys ...string) {
		for _, key := range keys {
			if option := l.field.own.find(key); option != nil && option.option.HasValue {
				l.report(l.field.withRemoval(finding.Warningf(finding.IneffectiveOption, option.option.Span, "GORM ignores %s %s", option.option.Key.S, reason), key))
			}
		}
	}
	if l.kind != manyToMany {
		ignore("without many2many", "JOINFOREIGNKEY", "JOINREFERENCES")
	}
	if l.typeField == nil {
		ignore("unless the relation has polymorphic, or both polymorphicType and polymorphicId", "POLYMORPHICVALUE", "POLYMORPHICTYPE", "POLYMORPHICID")
		return
	}
	ignore("on a polymorphic relation", "MANY2MANY")
	if named := l.field.settings.list("REFERENCES"); len(named) > 0 && l.own.lookup(named[0].S) != l.pairs[0].primary {
		ignore("on a polymorphic relation, where foreignKey names the owner's field", "REFERENCES")
	}
}
